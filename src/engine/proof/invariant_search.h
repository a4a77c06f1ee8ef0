// Finds the zones of a certificate, by meeting one obligation after another until there is no new one.
#ifndef ZONESTEP_ENGINE_PROOF_INVARIANT_SEARCH_H
#define ZONESTEP_ENGINE_PROOF_INVARIANT_SEARCH_H

#include "engine/proof/abstraction.h"

// When a listed zone stands for a new one. A coarser way lists fewer, but may fail.
enum covering {
    COVERING_HULLS,     // each state has one zone, which grows
    COVERING_INCLUSION, // can close a cycle that no run takes
    COVERING_EQUALITY,  // in parts with a ranking; inclusion in the others
};

// About so many take as long as it does to follow one zone.
enum { COMPARISONS_IN_A_VISIT = 200 };

struct invariant_search {
    struct induction induction;
    struct abstraction abstraction;
    enum covering covering;
    VECTOR(struct obligation) waiting; // a zone that has been replaced since is skipped
    uint32_t next;
    uint64_t work; // in comparisons of zones
};

// For a certificate that has its verdict and rankings. The structure must not move afterwards.
void invariant_search_init(struct invariant_search *search, const struct task *task, const struct query *query,
                           struct certificate *certificate, enum covering covering);

// Returns false once its work has reached `limit`, and can then be run on. Raises as the checker would.
bool invariant_search_run(struct invariant_search *search, uint64_t limit);

// After that, appends the places in their state of the zones that meet an obligation.
void invariant_search_covers(struct invariant_search *search, struct obligation obligation, index_vector *places);

#endif
