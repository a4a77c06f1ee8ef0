// An arc from a node to itself, as a rectangle that starts and ends in the node's box.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_LOOPS_H
#define ZONESTEP_VIEW_PICTURE_GRID_LOOPS_H

#include "view/picture/grid/grid.h"

// Sets the arc's path to the free rectangle that is most like the author's loop, if there is any.
void route_loop(struct pool *pool, struct grid *grid, uint32_t arc);

#endif
