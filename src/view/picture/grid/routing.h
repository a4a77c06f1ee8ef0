// Finds the paths of a grid's arcs. Lines cross only at right angles, and follow the author's nails where they can.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_ROUTING_H
#define ZONESTEP_VIEW_PICTURE_GRID_ROUTING_H

#include "view/picture/grid/grid.h"

// Gives a scaled grid its cells and paths. An arc is omitted if it has no way, or once a fixed effort is spent.
void route_arcs(struct pool *pool, struct grid *grid);

#endif
