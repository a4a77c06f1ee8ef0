// Enumerates the ways through the disjunctions of a clock condition, by running its code once for each. A way is given
// up as soon as its constraints contradict each other, or it comes to a choice with constraints that imply those of an
// earlier way there. So a conjunction of many disjunctions takes few runs, unless it really has many alternatives.
#ifndef ZONESTEP_CODE_ALTERNATIVES_H
#define ZONESTEP_CODE_ALTERNATIVES_H

#include "base/pool.h"
#include "zone/bound.h"

enum { MOST_ALTERNATIVES = 100000 };

// How a constraint relates to the clock values that are of interest.
enum relevance { HOLDS_NOWHERE, HOLDS_SOMEWHERE, HOLDS_EVERYWHERE };

// A choice that some way came to, and the constraints that it had met by then.
struct arrival {
    uint32_t first, count; // in `recorded`
    uint32_t earlier;      // the arrival before it at the same choice, or NONE
};

struct alternatives {
    struct pool *pool;
    // If set, only the clock values that it tells of count.
    enum relevance (*judge)(const void *context, struct constraint constraint);
    const void *context;

    VECTOR(bool) choices;
    uint32_t choices_made, runs;
    constraint_vector met; // on this way, since its first choice: the tightest for each pair of clocks
    constraint_vector recorded;
    VECTOR(struct arrival) arrivals;
    index_vector last_arrivals, places; // by instruction, plus one; and the instructions that have one
};

enum fork { FORK_FIRST, FORK_SECOND, FORK_NONE };

// For the machine. FORK_NONE and false give up the present way.
enum fork alternatives_choose(struct alternatives *alternatives, uint32_t instruction);
bool alternatives_constrain(struct alternatives *alternatives, struct constraint constraint);

// Prepares the next way, or returns false after the last. Raises FAULT_UNSUPPORTED past the limit.
bool alternatives_next(struct alternatives *alternatives);

#endif
