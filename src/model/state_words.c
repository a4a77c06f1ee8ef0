#include "model/state_words.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

uint32_t state_words_hash_many(uint32_t words, const state_word *state) {
    return (uint32_t)XXH3_64bits(state, words * sizeof *state);
}
