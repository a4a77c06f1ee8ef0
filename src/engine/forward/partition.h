// Which rank owns a discrete state, with all its zones.
//
// A hash of the whole state spreads any search evenly, but then most steps lead to another rank. So the owner can also
// be a sum of terms that each read one variable or location, and then only a step that changes one of those is sent.
#ifndef ZONESTEP_ENGINE_FORWARD_PARTITION_H
#define ZONESTEP_ENGINE_FORWARD_PARTITION_H

#include "model/state_words.h"

enum { TERM_VALUES = 16, MOST_PARTITION_TERMS = 24 };

struct partition_term {
    uint32_t word, shift, mask; // of its bits in the state; the mask is below TERM_VALUES
    uint16_t summands[TERM_VALUES];
};

struct partition {
    uint32_t rank, size;
    uint32_t state_words;
    uint32_t term_count; // 0 for the hash
    struct partition_term terms[MOST_PARTITION_TERMS];
};

static inline uint32_t partition_term_value(const struct partition_term *term, const state_word *state) {
    return state[term->word] >> term->shift & term->mask;
}

// The hash is mixed again, as the table of states uses its bits too.
static inline uint32_t partition_owner(const struct partition *partition, const state_word *state) {
    uint32_t sum = 0;
    if (partition->term_count == 0) {
        const uint64_t hash = state_words_hash(partition->state_words, state) * 0xC4CEB9FE1A85EC53U >> 32;
        return (uint32_t)(hash * partition->size >> 32);
    }
    for (const struct partition_term *term = partition->terms; term < partition->terms + partition->term_count; term++)
        sum += term->summands[partition_term_value(term, state)];
    return sum % partition->size;
}

#endif
