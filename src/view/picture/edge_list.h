// One process as a list of its locations and edges, with every label in full.
#ifndef ZONESTEP_VIEW_PICTURE_EDGE_LIST_H
#define ZONESTEP_VIEW_PICTURE_EDGE_LIST_H

#include "sim/session.h"
#include "view/page.h"

void draw_edges_of(struct page *page, const struct session *session, uint32_t process);

// The same for session_drawn_process().
void draw_edge_list(struct page *page, const struct session *session);

#endif
