// Where between two whole numbers a tightest bound lies.
//
// Let a formula fail with "<= c" for its sought bound and hold with "< c + 1". From one state, the time that an
// operator needs is a whole number, or a whole number less a clock's value; so most formulas then hold either with
// every bound above c or with no other bound below c + 1.
#ifndef ZONESTEP_ENGINE_BACKWARD_THRESHOLD_H
#define ZONESTEP_ENGINE_BACKWARD_THRESHOLD_H

#include "engine/backward/graph.h"

enum threshold {
    THRESHOLD_ABOVE_WHOLE, // every bound above c holds
    THRESHOLD_BELOW_NEXT,  // no "<= t" with t < c + 1 holds
    THRESHOLD_UNKNOWN,
};

// Neither holds for a network with stopwatches. The graph is one of all reachable states, for the bound "<= c + 1".
enum threshold threshold_from_form(const struct task *task, const struct formula *formula);
enum threshold threshold_from_graph(struct graph *graph, const struct formula *formula, int64_t whole);

// Replaces FORMULA_SOUGHT by a bound, which may be BOUND_INFINITY.
const struct formula *formula_with_bound(struct pool *pool, const struct formula *formula, bound_t bound);

#endif
