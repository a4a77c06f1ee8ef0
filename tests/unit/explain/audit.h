// Checks the runs that an explanation offers, with the trace validator and an evaluation of the query of its own.
#ifndef ZONESTEP_TESTS_UNIT_EXPLAIN_AUDIT_H
#define ZONESTEP_TESTS_UNIT_EXPLAIN_AUDIT_H

#include "explain/explanation.h"

// These return what is wrong, or NULL, also if there is no such run.
const char *audit_slice(struct pool *pool, const struct explanation *explanation);
const char *audit_good_run(struct pool *pool, const struct explanation *explanation);

#endif
