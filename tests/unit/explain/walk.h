// Random runs. Unlike the verifier's shortest traces, they have many steps that a slice can leave out.
#ifndef ZONESTEP_TESTS_UNIT_EXPLAIN_WALK_H
#define ZONESTEP_TESTS_UNIT_EXPLAIN_WALK_H

#include "base/random.h"
#include "trace/trace.h"

// A run of at most `length` transitions from all clocks at zero, as a witness that the process which moved last can
// reach its location. NULL if it has no transition.
struct trace *random_witness(struct pool *pool, const struct network *network, struct random *random, uint32_t length);

#endif
