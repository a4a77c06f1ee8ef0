// Which parts of the state a term may read, may write, and surely writes.
//
// A set of parts is a mask: the words of a discrete state, in which a variable has the bits that hold it, and then one
// bit for each clock. Padding bits mean nothing.
#ifndef ZONESTEP_ANALYSIS_DATAFLOW_ACCESSES_H
#define ZONESTEP_ANALYSIS_DATAFLOW_ACCESSES_H

#include "model/network.h"

struct accesses {
    state_word *reads; // of values from before the term
    state_word *writes;
    state_word *kills; // variables that it writes on every way through it
};

struct access_finder {
    struct pool *pool;
    const struct network *network;
    const struct program *program;
    uint32_t words;        // in a mask
    uint32_t *position;    // by slot, and one more: the first bit of the first packed slot from there on
    bool reads_old_values; // some term so far reads what a variable held before the whole step
    struct interner routines;
    VECTOR(struct accesses) summaries; // by routine
};

void access_finder_init(struct access_finder *finder, struct pool *pool, const struct network *network,
                        const struct program *program);

state_word *mask_create(const struct access_finder *finder);
void mask_add_slot(const struct access_finder *finder, state_word *mask, uint32_t slot);
void mask_add_clock(const struct access_finder *finder, state_word *mask, uint32_t clock);

struct accesses accesses_create(const struct access_finder *finder);
void accesses_clear(const struct access_finder *finder, struct accesses accesses);

// Adds those of a term, or of none for NULL, that runs after what the accesses hold already.
void accesses_add(struct access_finder *finder, struct accesses accesses, const struct term *term);

// Adds a guard's or an invariant's clock constraints too.
void accesses_add_condition(struct access_finder *finder, struct accesses accesses, const struct condition *condition);

static inline void mask_unite(uint32_t words, state_word *mask, const state_word *other) {
    for (uint32_t word = 0; word < words; word++)
        mask[word] |= other[word];
}

static inline void mask_intersect(uint32_t words, state_word *mask, const state_word *other) {
    for (uint32_t word = 0; word < words; word++)
        mask[word] &= other[word];
}

// Adds what is in `other` and not in `except`. Returns whether that changed the mask.
static inline bool mask_unite_except(uint32_t words, state_word *mask, const state_word *other,
                                     const state_word *except) {
    state_word added = 0;
    for (uint32_t word = 0; word < words; word++) {
        added |= other[word] & ~except[word] & ~mask[word];
        mask[word] |= other[word] & ~except[word];
    }
    return added != 0;
}

static inline bool masks_meet(uint32_t words, const state_word *a, const state_word *b) {
    for (uint32_t word = 0; word < words; word++)
        if (a[word] & b[word])
            return true;
    return false;
}

#endif
