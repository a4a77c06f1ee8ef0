// Which constants each clock can still meet, from each location, before it is set again. A clock that can meet none
// is inactive: its value does not matter.
#ifndef ZONESTEP_ANALYSIS_CEILINGS_H
#define ZONESTEP_ANALYSIS_CEILINGS_H

#include "model/formula.h"
#include "zone/signature.h"

enum { MOST_DIAGONAL_CUTS = 20000 };

// The largest constants in lower and in upper bounds, as ceiling_for() gives them, or NO_CEILING.
struct ceiling {
    uint32_t clock;
    int32_t lower, upper;
};

typedef VECTOR(struct ceiling) ceiling_vector;

// Returns whether that changed the list.
bool ceiling_raise(struct pool *pool, ceiling_vector *ceilings, struct ceiling raised);

// The bounds, in ascending order, with which the difference of two clocks is compared.
struct diagonal {
    uint32_t left, right;
    VECTOR(bound_t) cuts;
};

struct ceilings {
    uint32_t clock_count;
    ceiling_vector *local;  // by location; those of a state are the largest over its processes and `global`
    ceiling_vector **modal; // by process, and then by local state if it has modes, to be used instead; else NULL
    ceiling_vector global;
    VECTOR(struct diagonal) diagonals;
    const struct term
        *stopwatch; // a rate that may stop a clock with a ceiling, so that zones over-approximate; or NULL
    bool two_sided; // L = U, so that extrapolation keeps the exact behaviour, as `deadlock` needs
};

// What must stay observable besides the network's own constraints.
struct observation {
    const struct formula *formula; // may be NULL
    uint32_t clock_count;

    bool two_sided;
    struct ceiling extra; // for clock 0, none; only that of a network's clock is made two-sided
    uint32_t extra_last;  // if above `extra.clock`, the clocks up to it get the same
    bool unguarded;       // let a ceiling depend on nothing but the location
};

// A state formula counts only in the direction that helps it become true. Raises FAULT_UNSUPPORTED if no finite
// ceilings are sound.
struct ceilings *ceilings_compute(struct pool *pool, const struct network *network, const struct program *program,
                                  struct observation observation);

// Those of a process, in the state that `memory` holds.
static inline const ceiling_vector *ceilings_of(const struct ceilings *ceilings, const struct network *network,
                                                uint32_t index, const int32_t *memory) {
    const struct process *process = &network->processes.items[index];
    if (!ceilings->modal[index])
        return &ceilings->local[memory[process->slot]];
    uint32_t state = (uint32_t)memory[process->slot] - process->first_location;
    FOR_EACH (variable, &process->modes->variables)
        state = state * variable->count + (uint32_t)(memory[variable->slot] - variable->low);
    return &ceilings->modal[index][state];
}

// The largest constant of all.
int64_t ceilings_largest(const struct ceilings *ceilings, const struct network *network);

#endif
