// Remembers the results of a computation by the bits of the state that it read. Which bits those are may depend on
// their values, as with an index or an early return. So each result is at the end of a chain of tests, one for each
// word, and a test that fails leads on to the chain for the value that it found.
#ifndef ZONESTEP_STEP_TABLES_READ_TRIE_H
#define ZONESTEP_STEP_TABLES_READ_TRIE_H

#include "model/network.h"

// With a mask of 0 it ends a chain, and has the result in `word`.
struct bit_test {
    uint32_t word;
    state_word mask, bits;
};

struct trie_branch {
    uint32_t test; // plus 1; 0 for a free place
    state_word bits;
    uint32_t chain;
};

// Start from {.pool = pool, .network = network}.
struct read_trie {
    struct pool *pool;
    const struct network *network;
    VECTOR(struct bit_test) tests;
    struct trie_branch *branches;
    uint32_t branch_count, branch_room;
    state_word *unkeyed; // by word; 0 between calls
};

// Each computation has a root, which starts as NONE. Returns NONE if no result is known for the state.
uint32_t read_trie_find(const struct read_trie *trie, uint32_t root, const state_word *state);

// For a state that was not found. `reads` has the slots that the result depends on.
void read_trie_add(struct read_trie *trie, uint32_t *root, const state_word *state, const index_vector *reads,
                   uint32_t result);

// All roots must become NONE.
void read_trie_clear(struct read_trie *trie);

#endif
