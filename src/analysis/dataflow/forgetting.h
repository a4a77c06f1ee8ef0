// Meta variables and doubles are no part of the state. A search may reset them after every step, unless a later step or
// the query can tell: so a model that does carry a value in one gets the verdict of an ordinary variable.
#ifndef ZONESTEP_ANALYSIS_DATAFLOW_FORGETTING_H
#define ZONESTEP_ANALYSIS_DATAFLOW_FORGETTING_H

#include "model/network.h"

// A word of the state keeps the bits in `kept`, and gets `bits`.
struct forgetting {
    uint32_t word_count;
    state_word *kept, *bits;
};

// `observed` are the terms of a query, in `program`. Returns NULL if nothing can be forgotten.
const struct forgetting *forgetting_find(struct pool *pool, const struct network *network,
                                         const struct program *program, const term_vector *observed);

// Adds to `earlier`, which may be NULL, the ordinary variables that influence neither a run nor the observed terms,
// such as counters for statistics, and appends their names. It leaves out the bits of `unread`. NULL if there are
// none. Forgetting those variables hides their overflows.
const struct forgetting *forgetting_slice(struct pool *pool, const struct network *network,
                                          const struct program *program, const term_vector *observed,
                                          const struct forgetting *earlier, const state_word *unread,
                                          name_vector *names);

// Either may be NULL.
bool forgetting_equal(const struct forgetting *a, const struct forgetting *b);

static inline void forget(const struct forgetting *forgetting, state_word *state) {
    for (uint32_t word = 0; word < forgetting->word_count; word++)
        state[word] = (state[word] & forgetting->kept[word]) | forgetting->bits[word];
}

#endif
