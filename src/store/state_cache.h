// The reachable discrete states of one network, kept from a complete search so that later queries need not repeat it.
#ifndef ZONESTEP_STORE_STATE_CACHE_H
#define ZONESTEP_STORE_STATE_CACHE_H

#include "analysis/dataflow/liveness.h"
#include "analysis/symmetry.h"

struct passed_list;

typedef VECTOR(const state_word *) state_vector;

state_vector states_copy(struct pool *pool, const struct network *network, const state_vector *states);

// A state space is kept if it has fewer words than the first, or its size times the second fits the memory limit.
enum { ALWAYS_CACHED_WORDS = 1 << 26, MEMORY_FOR_EACH_CACHED_BYTE = 16 };

struct state_cache {
    struct pool *owner;
    state_word *wanted;    // the variables that coming queries read; may be NULL
    bool has_met_crowding; // some exact search, complete or not, had many zones for each state

    struct pool *pool;  // a root, or NULL while nothing is kept
    index_vector basis; // describes the symmetry that the states are representatives under
    state_vector states;
    const state_word *resettable; // the variables that were reset where dead; NULL for none
    bool crowded;                 // an exact search has many zones for each
    bool by_hulls;                // so some may be unreachable

    // By state, from a search by hulls with two-sided ceilings that observe nothing; else NULL.
    const uint8_t **hulls;  // their codes
    uint32_t *parents;      // the state from which the search came to it, or NONE
    uint32_t hulls_without; // the reductions that were switched off, which the codes depend on
};

// An empty cache, which lives as long as `owner`.
struct state_cache *state_cache_create(struct pool *owner);

// Replaces the content, and clears the flags. Keeps nothing if memory is short. The symmetry and the liveness may be
// NULL, here and below.
void state_cache_keep(struct state_cache *cache, const struct network *network, const struct symmetry *symmetry,
                      const struct liveness *liveness, const state_vector *states);

// Adds the hulls of the store that the states came from, unless memory is short. That spoils the store's paths.
void state_cache_keep_hulls(struct state_cache *cache, const struct passed_list *passed);

// Whether it holds the states as a search with these reductions has them.
bool state_cache_serves(struct pool *pool, const struct state_cache *cache, const struct symmetry *symmetry,
                        const struct liveness *liveness);

#endif
