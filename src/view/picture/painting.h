// Writes the visible part of a grid as characters.
#ifndef ZONESTEP_VIEW_PICTURE_PAINTING_H
#define ZONESTEP_VIEW_PICTURE_PAINTING_H

#include "view/page.h"
#include "view/picture/grid/fitting.h"
#include "view/picture/lighting.h"

// Paints the window onto rows that `page` has already, with its top left corner at `corner`. A row with the number of
// a transition gets the command that picks it.
void paint_grid(struct page *page, struct point corner, const struct draft *draft, const struct grid *grid,
                struct rectangle window, const struct lighting *lighting);

#endif
