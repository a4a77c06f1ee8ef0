// The values of expressions in a snapshot. They may have doubles, and clocks as numbers.
#ifndef ZONESTEP_SIM_STOCHASTIC_VALUES_H
#define ZONESTEP_SIM_STOCHASTIC_VALUES_H

#include "sim/stochastic/snapshot.h"

// Whether a text is an expression with one number or truth as its value.
bool is_real_expression(struct pool *pool, const struct network *network, struct span text);

// Raises for any other text, and for an invalid evaluation.
double snapshot_evaluate(struct pool *pool, const struct snapshot *snapshot, struct span text);

const char *real_text(struct pool *pool, double value);

#endif
