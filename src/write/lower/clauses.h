// Conditions with clocks, in the forms that guards and invariants must have. These refuse at `span` what has none.
#ifndef ZONESTEP_WRITE_LOWER_CLAUSES_H
#define ZONESTEP_WRITE_LOWER_CLAUSES_H

#include "write/lower/expression.h"

typedef VECTOR(expression_vector) conjunction_vector;

// A guard holds where one of the conjunctions does. Each conjunct is one clock constraint, or has no clocks.
conjunction_vector guard_alternatives(struct pool *pool, const struct expression *guard, struct span span);

struct implication {
    const struct expression *premise; // has no clocks
    expression_vector conjuncts;      // clock constraints; or if the premise is true, conjuncts as above
};

typedef VECTOR(struct implication) implication_vector;

// An invariant holds where all the implications do. The first has the premise true, and the others differ in theirs.
implication_vector invariant_implications(struct pool *pool, const struct expression *invariant, struct span span);

#endif
