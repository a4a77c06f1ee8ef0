// Where the nodes and nails of a diagram lie, in pixels, before they are scaled to the cells of a terminal.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_SKETCH_H
#define ZONESTEP_VIEW_PICTURE_GRID_SKETCH_H

#include "write/layout/diagram.h"

struct sketch {
    struct point *nodes;
    point_vector *nails; // by arc
    int32_t penalty;     // for being harder to follow than the others
};

typedef VECTOR(struct sketch) sketch_vector;

// The author's drawing; or else layers from top to bottom, from left to right, and folded into several bands.
sketch_vector sketches_of(struct pool *pool, const struct diagram *diagram);

#endif
