// What the searches for warnings share.
#ifndef ZONESTEP_ANALYSIS_WARNINGS_REVIEW_H
#define ZONESTEP_ANALYSIS_WARNINGS_REVIEW_H

#include "analysis/warnings/usage.h"
#include "model/network.h"

struct review {
    struct pool *pool; // for the search alone
    struct network *network;
    const struct usage *usage;
};

// Unites facts, a bit each, over all that comes from one place in the text. Start from {.places = {.pool = pool}}.
struct tally {
    struct interner places;
    index_vector facts;
    index_vector first; // the item that each place was first met with
};

void tally_add(struct tally *tally, struct span place, uint32_t item, uint32_t facts);

// names.c: variables, clocks and channels that serve nothing.
void review_names(const struct review *review);

// guards.c: guards that contradict an invariant.
void review_guards(const struct review *review);

#endif
