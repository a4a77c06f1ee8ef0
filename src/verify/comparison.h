// Decides whether one network simulates another.
#ifndef ZONESTEP_VERIFY_COMPARISON_H
#define ZONESTEP_VERIFY_COMPARISON_H

#include "engine/relation.h"
#include "engine/result.h"

// Satisfied if the second network matches the first. If not, the findings tell a play that shows it. Fills in `result`
// whatever happens; the trace to an error is of the network that has it.
void verify_comparison(const struct network *const networks[2], const struct relation *relation,
                       struct verify_options options, struct result *result);

#endif
