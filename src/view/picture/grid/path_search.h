// An A* search for the cheapest path of one arc between the lines that a grid has so far. A path may leave one from the
// same node, or join one to the same node. No connected lines do both, since that would suggest arcs that do not exist.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_PATH_SEARCH_H
#define ZONESTEP_VIEW_PICTURE_GRID_PATH_SEARCH_H

#include "view/picture/grid/grid.h"

struct path_search;

struct path_search *path_search_create(struct pool *pool, struct grid *grid);

// Sets the path of an arc that is no loop, with its cells in `pool`, unless it finds none.
void path_search_route(struct path_search *search, struct pool *pool, uint32_t arc);

#endif
