// Decides whether one network simulates another.
#ifndef ZONESTEP_VERIFY_COMPARISON_H
#define ZONESTEP_VERIFY_COMPARISON_H

#include "engine/result.h"
#include "model/formula.h"

struct solver;

// Satisfied if the second network matches the first. If not, the findings tell a play that shows it. Fills in `result`
// whatever happens; the trace to an error is of the network that has it.
void verify_comparison(const struct network *const networks[2], const struct relation *relation,
                       struct verify_options options, struct result *result);

// The same, but it reads the networks, which the result then owns. Unless `game` is NULL, that gets the solved game of
// a violation, which lasts as long as the result; or else NULL.
void verify_comparison_query(const struct query *query, struct verify_options options, struct result *result,
                             const struct solver **game);

#endif
