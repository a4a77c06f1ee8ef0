// Plain difference bound matrices, each over a list of clocks, about which alone it says something. They never change
// once made, and are always closed. NULL is the empty set, and every operation accepts it.
//
// An operation that needs a clock outside the list raises FAULT_UNDECIDED.
#ifndef ZONESTEP_CERTIFY_DBM_H
#define ZONESTEP_CERTIFY_DBM_H

#include "code/machine.h"

// Memory that is handed back all at once. Start from {.pool = pool}.
struct loan {
    void *memory;
    size_t size;
};

struct scratch {
    struct pool *pool;
    VECTOR(struct loan) loans;
};

void *scratch_take(struct scratch *scratch, size_t size) __attribute__((returns_nonnull));
void scratch_clear(struct scratch *scratch);

struct clock_list {
    uint32_t count, total;  // how many are listed, and how many there are; both with clock 0, which is always listed
    const uint16_t *clocks; // by place
    const uint16_t *places; // by clock; 0 for one that is not listed
};

// `listed` says by clock which to take.
const struct clock_list *clock_list_make(struct scratch *scratch, const bool *listed, uint32_t total);

struct dbm {
    const struct clock_list *over;
    bound_t bounds[]; // row i and column j bound the clock at place i minus the one at place j
};

// A union.
struct dbms {
    const struct dbm *first;
    const struct dbms *rest;
};

#define FOR_EACH_DBM(cell, list) for (const struct dbms *cell = list; cell; cell = cell->rest)

static inline bound_t dbm_at(const struct dbm *dbm, uint32_t i, uint32_t j) {
    return dbm->bounds[i * dbm->over->count + j];
}

static inline size_t dbm_size(const struct clock_list *over) {
    return sizeof(struct dbm) + sizeof(bound_t) * over->count * over->count;
}

// To make one from its entries: start with all non-negative points, lower some bounds, and close it.
struct dbm *dbm_create(struct scratch *scratch, const struct clock_list *over);
const struct dbm *dbm_close(struct dbm *dbm);

const struct dbm *dbm_and(struct scratch *scratch, const struct dbm *dbm, struct constraint constraint);
const struct dbm *dbm_and_all(struct scratch *scratch, const struct dbm *dbm, const struct constraint *constraints,
                              uint32_t count);

// `stopped` says by clock which stand still, or is NULL. With such clocks, this is the least matrix around the future.
const struct dbm *dbm_future(struct scratch *scratch, const struct dbm *dbm, const bool *stopped);
const struct dbm *dbm_past(struct scratch *scratch, const struct dbm *dbm);

// By clock, the update that leaves it as it is.
struct clock_update *assignment_keeping_all(struct scratch *scratch, uint32_t total);

// Gives each clock c of `over` the value that assignment[c] says, all at once.
const struct dbm *dbm_image(struct scratch *scratch, const struct dbm *dbm, const struct clock_list *over,
                            const struct clock_update *assignment);

// The matrices of one call below are over the same clocks.
bool dbm_includes(const struct dbm *outer, const struct dbm *inner);
const struct dbms *dbms_add(struct scratch *scratch, const struct dbms *list, const struct dbm *dbm);
const struct dbms *dbms_subtract(struct scratch *scratch, const struct dbms *list, const struct dbm *dbm);

#endif
