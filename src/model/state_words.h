// A discrete state is an array of words, into which the locations and variables are packed. Most have only a few, for
// which a call would take longer than the work.
#ifndef ZONESTEP_MODEL_STATE_WORDS_H
#define ZONESTEP_MODEL_STATE_WORDS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint32_t state_word;

enum { FEW_STATE_WORDS = 4 };

// The first two words, or the only one twice.
static inline uint64_t state_words_head(uint32_t words, const state_word *state) {
    return state[0] | (uint64_t)state[words > 1] << 32;
}

static inline uint64_t state_words_tail(uint32_t words, const state_word *state) {
    uint64_t tail = 0;
    memcpy(&tail, state + words - 2, sizeof tail);
    return tail;
}

static inline bool state_words_equal(uint32_t words, const state_word *a, const state_word *b) {
    if (words <= 2)
        return a[0] == b[0] && a[words - 1] == b[words - 1];
    if (words <= FEW_STATE_WORDS)
        return memcmp(a, b, 2 * sizeof *a) == 0 && state_words_tail(words, a) == state_words_tail(words, b);
    return memcmp(a, b, words * sizeof *a) == 0;
}

static inline void state_words_copy(uint32_t words, state_word *to, const state_word *from) {
    if (words <= 2) {
        to[0] = from[0];
        to[words - 1] = from[words - 1];
    } else if (words <= FEW_STATE_WORDS) {
        memcpy(to, from, 2 * sizeof *to);
        memcpy(to + words - 2, from + words - 2, 2 * sizeof *to);
    } else {
        memcpy(to, from, words * sizeof *to);
    }
}

uint32_t state_words_hash_many(uint32_t words, const state_word *state);

static inline uint32_t state_words_hash(uint32_t words, const state_word *state) {
    if (words > FEW_STATE_WORDS)
        return state_words_hash_many(words, state);
    uint64_t sum = state_words_head(words, state) * 0x9E3779B97F4A7C15U;
    if (words > 2)
        sum = (sum ^ sum >> 29) + state_words_tail(words, state) * 0xC2B2AE3D27D4EB4FU;
    return (uint32_t)((sum ^ sum >> 32) * 0xD6E8FEB86659FD93U >> 32);
}

#endif
