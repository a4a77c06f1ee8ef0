// Divides the processes into components that share nothing but time: no channel, and no variable or clock that one of
// them writes. Others can only take runs away from a component, by their invariants and their urgency. So what a
// component does not reach alone, it never reaches.
#ifndef ZONESTEP_ANALYSIS_DATAFLOW_COMPONENTS_H
#define ZONESTEP_ANALYSIS_DATAFLOW_COMPONENTS_H

#include "model/formula.h"

struct independent_parts {
    uint32_t count;
    uint32_t *of; // by process; component 0 has all that the goal reads
};

// Returns NULL if there is only one component, or if the network or the goal is of a kind that needs all processes.
const struct independent_parts *components_of_network(struct pool *pool, const struct network *network,
                                                      const struct program *program, const struct formula *goal);

// A copy in which the processes of other components stay where they are, and let time pass. It shares most of its
// memory with the original.
const struct network *network_of_component(struct pool *pool, const struct network *network,
                                           const struct independent_parts *parts, uint32_t component);

#endif
