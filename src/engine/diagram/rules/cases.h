// A guard or an invariant as a list of cases: sets of discrete states, each with a conjunction of clock constraints.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_CASES_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_CASES_H

#include "engine/diagram/rules/execution.h"

struct timed_case {
    dd_t states; // never empty
    struct constraints constraints;
};

// Their union. They may overlap.
typedef VECTOR(struct timed_case) case_vector;

// Where a condition holds, and where its evaluation in the order of C is invalid.
struct truth {
    case_vector holds, fails;
};

// The results live in `pool`. These raise FAULT_UNSUPPORTED if there are too many cases, or the diagrams grow too
// large.
struct truth cases_of_condition(struct execution *execution, struct pool *pool, const struct condition *condition);
case_vector cases_complement(struct workspace space, const case_vector *cases);

// The first of them, but it returns false after so much work.
bool cases_within(struct execution *execution, struct pool *pool, const struct condition *condition, uint64_t work,
                  struct truth *truth);

// The states that are in any case.
dd_t cases_states(struct dd_manager *manager, const case_vector *cases);

static inline bool constraints_equal(struct constraints a, struct constraints b) {
    return a.count == b.count && (a.count == 0 || memcmp(a.items, b.items, a.count * sizeof *a.items) == 0);
}

#endif
