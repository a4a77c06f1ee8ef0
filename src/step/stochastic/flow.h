// Lets time pass in a stochastic run.
#ifndef ZONESTEP_STEP_STOCHASTIC_FLOW_H
#define ZONESTEP_STEP_STOCHASTIC_FLOW_H

#include "step/stochastic/race.h"

// Whether time passes in strides: to integrate differential equations, or to see when a polled condition changes.
static inline bool flow_has_strides(const struct race *race) {
    return race->integrated.count || race->polled.count || race->has_curved_gauges;
}

// Goes towards a later tick, no further than the first in the agenda. With strides it takes one, which ends where a
// polled contender changes, and the tick may be infinite.
void flow_towards(struct race *race, double tick);

#endif
