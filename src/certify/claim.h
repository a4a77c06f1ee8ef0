// What a certificate claims: that a formula which asks for runs is false in every initial state. Each temporal operator
// in that formula has its own part of the certificate, which lists states in which the operator is false.
#ifndef ZONESTEP_CERTIFY_CLAIM_H
#define ZONESTEP_CERTIFY_CLAIM_H

#include "model/formula.h"

// An operator of the kind FORMULA_UNTIL or FORMULA_ALWAYS.
struct claim_part {
    const struct formula *formula;
    const struct formula *allowed; // the state formula that its runs keep true; NULL for any run
    uint64_t frozen;               // bit i: it lies within the scope of the formula's i-th own clock
};

struct claim {
    const struct formula *denied;
    VECTOR(struct claim_part) parts;
};

// The claim that a query is satisfied, or that it is violated. Raises FAULT_UNSUPPORTED if that takes a run to show.
struct claim claim_of(struct pool *pool, const struct query *query, bool satisfied);

uint32_t claim_find_part(const struct claim *claim, const struct formula *formula);

#endif
