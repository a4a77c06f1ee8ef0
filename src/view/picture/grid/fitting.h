// Chooses how to show a diagram in some room: which sketch, and which form of node.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_FITTING_H
#define ZONESTEP_VIEW_PICTURE_GRID_FITTING_H

#include "view/picture/grid/grid.h"
#include "view/picture/grid/sketch.h"
#include "view/picture/grid/wording.h"

// What is the same for every room.
struct draft {
    const struct diagram *diagram;
    sketch_vector sketches;
    struct wordings wordings;
};

// The most legible grid, which is larger than the room if need be. Zoom -1 packs it tightly, -2 also turns the nodes
// into dots, and each step above 0 enlarges it. Its `cells` are NULL if it would have too many.
struct grid fit_grid(struct pool *pool, const struct draft *draft, struct point room, int32_t zoom);

// A quick estimate of the percentage of the diagram that the room can show.
int32_t visible_share(struct pool *pool, const struct draft *draft, struct point room);

#endif
