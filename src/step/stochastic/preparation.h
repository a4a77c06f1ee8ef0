// Makes the race model of a network.
#ifndef ZONESTEP_STEP_STOCHASTIC_PREPARATION_H
#define ZONESTEP_STEP_STOCHASTIC_PREPARATION_H

#include "step/stochastic/race_model.h"

// `program` is the network's, or a query's. `experiment` may be NULL. Raises FAULT_UNSUPPORTED for a network that has
// no stochastic meaning.
const struct race_model *race_model_create(struct pool *pool, const struct network *network,
                                           const struct program *program, const struct experiment *experiment);

#endif
