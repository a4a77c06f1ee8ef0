#include "step/tables/read_trie.h"

enum { FIRST_BRANCH_ROOM = 256 };

static inline struct trie_branch *find_branch(struct trie_branch *branches, uint32_t room, uint32_t test,
                                              state_word bits) {
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    for (uint32_t at = (uint32_t)(((uint64_t)bits * golden + test) * golden >> 32);; at++) {
        struct trie_branch *branch = &branches[at & (room - 1)];
        if (!branch->test || (branch->test == test + 1 && branch->bits == bits))
            return branch;
    }
}

// The test to make after this one, or NONE.
static inline uint32_t next_test(const struct read_trie *trie, uint32_t at, const state_word *state) {
    const struct bit_test *test = &trie->tests.items[at];
    const state_word bits = state[test->word] & test->mask;
    if (bits == test->bits)
        return at + 1;
    const struct trie_branch *branch = find_branch(trie->branches, trie->branch_room, at, bits);
    return branch->test ? branch->chain : NONE;
}

uint32_t read_trie_find(const struct read_trie *trie, uint32_t root, const state_word *state) {
    uint32_t at = root;
    while (at != NONE && trie->tests.items[at].mask)
        at = next_test(trie, at, state);
    return at == NONE ? NONE : trie->tests.items[at].word;
}

static void make_room(struct read_trie *trie, uint32_t reads) {
    RESERVE(trie->pool, &trie->tests, reads + 1);
    if (!trie->unkeyed)
        trie->unkeyed = NEW_ARRAY(trie->pool, state_word, trie->network->state_words);
    if (trie->branch_count < trie->branch_room / 2)
        return;
    const uint32_t room = trie->branch_room ? 2 * trie->branch_room : FIRST_BRANCH_ROOM;
    struct trie_branch *branches = NEW_ARRAY(trie->pool, struct trie_branch, room);
    for (const struct trie_branch *old = trie->branches; old && old < trie->branches + trie->branch_room; old++)
        if (old->test)
            *find_branch(branches, room, old->test - 1, old->bits) = *old;
    pool_release(trie->pool, trie->branches, trie->branch_room * sizeof *branches);
    trie->branches = branches;
    trie->branch_room = room;
}

// Follows the state to the test at which it is lost, and lets that lead to a new chain. What was tested on the way
// needs no second test.
static void branch_off(struct read_trie *trie, uint32_t root, const state_word *state) {
    uint32_t last = root;
    for (uint32_t at = root; at != NONE; at = next_test(trie, at, state)) {
        trie->unkeyed[trie->tests.items[at].word] &= ~trie->tests.items[at].mask;
        last = at;
    }
    const state_word bits = state[trie->tests.items[last].word] & trie->tests.items[last].mask;
    *find_branch(trie->branches, trie->branch_room, last, bits) =
        (struct trie_branch){last + 1, bits, trie->tests.count};
    trie->branch_count++;
}

static const struct packing *packing_of(const struct network *network, uint32_t slot) {
    const bool varies = slot < network->program.slots.count && network->packing_of[slot] != NONE;
    return varies ? &network->packings.items[network->packing_of[slot]] : NULL;
}

void read_trie_add(struct read_trie *trie, uint32_t *root, const state_word *state, const index_vector *reads,
                   uint32_t result) {
    make_room(trie, reads->count);
    FOR_EACH (slot, reads) {
        const struct packing *packing = packing_of(trie->network, *slot);
        if (packing)
            trie->unkeyed[packing->word] |= packing->mask << packing->shift;
    }
    if (*root == NONE)
        *root = trie->tests.count;
    else
        branch_off(trie, *root, state);
    FOR_EACH (slot, reads) {
        const struct packing *packing = packing_of(trie->network, *slot);
        const state_word mask = packing ? trie->unkeyed[packing->word] : 0;
        if (!mask)
            continue;
        trie->tests.items[trie->tests.count++] = (struct bit_test){packing->word, mask, state[packing->word] & mask};
        trie->unkeyed[packing->word] = 0;
    }
    trie->tests.items[trie->tests.count++] = (struct bit_test){result, 0, 0};
}

void read_trie_clear(struct read_trie *trie) {
    if (trie->branches)
        memset(trie->branches, 0, trie->branch_room * sizeof *trie->branches);
    trie->tests.count = trie->branch_count = 0;
}
