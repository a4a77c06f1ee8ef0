// Which processes a picture of a run shows, and in which order.
#ifndef ZONESTEP_VIEW_LIFELINES_H
#define ZONESTEP_VIEW_LIFELINES_H

#include "sim/run.h"

struct lifelines {
    index_vector processes;
    uint32_t *places; // by process; NONE for one that is left out
    bool partial;     // some are left out that move
};

// If there are more processes than `room`, leaves out those that move in no step outside the folds. If more than
// `most` remain, keeps those of the steps nearest to the cursor. At least one stays.
struct lifelines lifelines_choose(struct pool *pool, const struct network *network, const struct run *run,
                                  uint32_t room, uint32_t most);

#endif
