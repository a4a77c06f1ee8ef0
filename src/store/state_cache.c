#include "store/state_cache.h"

#include <string.h>

static void empty(void *argument) {
    struct state_cache *cache = argument;
    pool_destroy(cache->pool);
    *cache = (struct state_cache){cache->owner, .wanted = cache->wanted};
}

struct state_cache *state_cache_create(struct pool *owner) {
    struct state_cache *cache = NEW(owner, struct state_cache);
    cache->owner = owner;
    pool_on_destroy(owner, empty, cache);
    return cache;
}

// All that the choice of a representative depends on.
static index_vector basis_of(struct pool *pool, const struct symmetry *symmetry) {
    index_vector basis = {0};
    PUSH(pool, &basis, symmetry ? symmetry->count : 0);
    if (!symmetry)
        return basis;
    PUSH(pool, &basis, symmetry->slots.width);
    FOR_EACH (slot, &symmetry->slots.items)
        PUSH(pool, &basis, *slot);
    FOR_EACH (pointer, &symmetry->pointers) {
        PUSH(pool, &basis, pointer->slot);
        for (uint32_t member = 0; member < symmetry->count; member++)
            PUSH(pool, &basis, (uint32_t)pointer->names[member]);
    }
    return basis;
}

state_vector states_copy(struct pool *pool, const struct network *network, const state_vector *states) {
    state_vector copy = {0};
    RESERVE(pool, &copy, states->count);
    FOR_EACH (state, states)
        PUSH(pool, &copy, COPY_ARRAY(pool, *state, network->state_words));
    return copy;
}

struct keeping {
    struct state_cache *cache;
    const struct network *network;
    const struct symmetry *symmetry;
    const struct liveness *liveness;
    const state_vector *states;
};

static void copy_states(void *argument) {
    const struct keeping *keeping = argument;
    struct state_cache *cache = keeping->cache;
    cache->basis = basis_of(cache->pool, keeping->symmetry);
    if (keeping->liveness)
        cache->resettable = COPY_ARRAY(cache->pool, keeping->liveness->variables, keeping->network->state_words);
    cache->states = states_copy(cache->pool, keeping->network, keeping->states);
}

void state_cache_keep(struct state_cache *cache, const struct network *network, const struct symmetry *symmetry,
                      const struct liveness *liveness, const state_vector *states) {
    struct diagnostic fault;
    empty(cache);

    pool_build(&cache->pool, copy_states, &(struct keeping){cache, network, symmetry, liveness, states}, &fault);
}

bool state_cache_serves(struct pool *pool, const struct state_cache *cache, const struct symmetry *symmetry,
                        const struct liveness *liveness) {
    if (!cache->pool || !cache->resettable != !liveness)
        return false;
    if (liveness && !state_equal(liveness->network, cache->resettable, liveness->variables))
        return false;
    index_vector basis = basis_of(pool, symmetry);
    const bool same = basis.count == cache->basis.count &&
                      memcmp(basis.items, cache->basis.items, basis.count * sizeof *basis.items) == 0;
    RELEASE(pool, &basis);
    return same;
}
