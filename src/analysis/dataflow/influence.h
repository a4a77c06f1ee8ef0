// Which variables can influence a run or a query, whatever the order of the assignments.
#ifndef ZONESTEP_ANALYSIS_DATAFLOW_INFLUENCE_H
#define ZONESTEP_ANALYSIS_DATAFLOW_INFLUENCE_H

#include "model/network.h"

// `matters` is by block, and says at first which matter in themselves. Adds those that a guard, an invariant, a
// channel, a clock, an observed term or a block that matters may depend on.
void influence_spread(struct pool *pool, const struct network *network, const struct program *program,
                      const term_vector *observed, bool *matters);

#endif
