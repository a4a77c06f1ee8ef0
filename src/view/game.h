// What the views show while a game is open.
#ifndef ZONESTEP_VIEW_GAME_H
#define ZONESTEP_VIEW_GAME_H

#include "sim/session.h"
#include "view/page.h"

void draw_play(struct page *page, const struct session *session);
void draw_answers(struct page *page, const struct session *session);

// A view of one model, for each of the two.
void draw_side_by_side(struct page *page, const struct session *session,
                       void (*draw)(struct page *, const struct session *));

#endif
