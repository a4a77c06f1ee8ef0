// Finds the paths of a grid's arcs. Lines cross only at right angles, and follow the author's nails where they can.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_ROUTING_H
#define ZONESTEP_VIEW_PICTURE_GRID_ROUTING_H

#include "view/picture/grid/grid.h"

// An arc is routed round those before it, so the order matters, and none is always the best.
enum routing_order { ROUTING_ORDER_SHORT_FIRST, ROUTING_ORDER_LONG_FIRST, ROUTING_ORDER_WRITTEN, ROUTING_ORDER_COUNT };

// Gives a scaled grid its cells and paths. An arc is omitted if it has no way, or once a fixed effort is spent.
void route_arcs(struct pool *pool, struct grid *grid, enum routing_order order);

#endif
