// Which processes a picture of a run shows, and in which order.
#ifndef ZONESTEP_VIEW_LIFELINES_H
#define ZONESTEP_VIEW_LIFELINES_H

#include "sim/run.h"

struct lifelines {
    index_vector processes;
    uint32_t *places; // by process
};

// If there are more processes than `room`, leaves out those that never move. At least one stays.
struct lifelines lifelines_choose(struct pool *pool, const struct network *network, const struct run *run,
                                  uint32_t room);

#endif
