// A plan is a move that has been fired: its guard and all that it does, ready to apply without running any code. Plans
// lie one after another in a vector of words.
#ifndef ZONESTEP_STEP_PLAN_H
#define ZONESTEP_STEP_PLAN_H

#include "step/stepper.h"

// Word `word` of the state keeps the bits in `kept`, and gets `bits`.
struct word_change {
    uint32_t word;
    state_word kept, bits;
};

// The guard, the changes, the clock updates and the edges follow, and then the fault if it is faulty.
struct plan {
    uint32_t words; // with this header
    uint32_t guard_count, change_count, update_count;
    uint32_t edge_count : 31, faulty : 1;

    // Numbers from 1 on, or 0 if it has none. Plans with one `constants` have the same bounds in their guards,
    // whatever the clocks. With one `timing`, they differ in their changes only.
    uint32_t constants, timing;
};

// So many plans, one after another.
struct plan_run {
    const struct plan *first;
    uint32_t count;
};

struct plan_copy {
    const struct plan *first;
    size_t size;
};

// A vector of plans, which owns some of them. Start from zero.
struct plan_list {
    const struct plan **items;
    uint32_t count, capacity;
    VECTOR(struct plan_copy) copies;
};

// Fires each of the stepper's moves and appends its plan, unless its update disables it. Returns whether all are
// free of faults. `timings` gives them their numbers, and may be NULL.
bool plans_add(struct stepper *stepper, struct interner *timings, index_vector *plans);

uint32_t plans_count(const index_vector *plans);

void plan_list_add_copies(struct plan_list *list, struct pool *pool, const index_vector *plans);
void plan_list_clear(struct plan_list *list, struct pool *pool);

static inline const struct plan *plan_after(const struct plan *plan) {
    return (const struct plan *)((const uint32_t *)plan + plan->words);
}

static inline const struct plan *plan_at(const index_vector *plans, uint32_t offset) {
    return (const struct plan *)(plans->items + offset);
}

static inline struct constraints plan_guard(const struct plan *plan) {
    return (struct constraints){(const struct constraint *)(plan + 1), plan->guard_count};
}

static inline const struct word_change *plan_changes(const struct plan *plan) {
    return (const struct word_change *)(plan_guard(plan).items + plan->guard_count);
}

static inline const struct clock_update *plan_updates(const struct plan *plan) {
    return (const struct clock_update *)(plan_changes(plan) + plan->change_count);
}

static inline const uint32_t *plan_edges(const struct plan *plan) {
    return (const uint32_t *)(plan_updates(plan) + plan->update_count);
}

static inline const struct evaluation_fault *plan_fault(const struct plan *plan) {
    return (const struct evaluation_fault *)(plan_edges(plan) + plan->edge_count);
}

static inline void plan_apply(const struct plan *plan, state_word *state) {
    const struct word_change *changes = plan_changes(plan);
    for (uint32_t i = 0; i < plan->change_count; i++)
        state[changes[i].word] = (state[changes[i].word] & changes[i].kept) | changes[i].bits;
}

#endif
