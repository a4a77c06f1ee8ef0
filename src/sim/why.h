// Why an edge can or cannot be taken from a zone.
#ifndef ZONESTEP_SIM_WHY_H
#define ZONESTEP_SIM_WHY_H

#include "step/describe.h"
#include "step/frame.h"

struct inquiry {
    struct pool *pool;
    struct program program; // extended with the parts of guards
    struct stepper stepper;
    const struct zone *zone; // over all clocks
};

void inquiry_init(struct inquiry *inquiry, struct pool *pool, const struct network *network, const state_word *state,
                  const struct zone *zone);

// What blocks the edge, in a sentence; NULL if nothing does.
const char *inquiry_obstacle(struct inquiry *inquiry, uint32_t edge);

#endif
