// Where in a zone of the loaded state a state formula holds.
#ifndef ZONESTEP_CERTIFY_TRUTH_H
#define ZONESTEP_CERTIFY_TRUTH_H

#include "certify/situation.h"
#include "model/formula.h"

// Two unions that share no point.
struct truth {
    const struct dbms *where[2]; // it is false, and true
};

// The zone must satisfy the invariant. A right operand is evaluated only where the left one leaves the answer open.
struct truth truth_in(struct situation *situation, const struct formula *formula, const struct dbm *zone);

#endif
