#include "store/state_cache.h"

#include "store/passed_list.h"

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

struct hull_keeping {
    struct state_cache *cache;
    const struct passed_list *passed;
};

// Each node trades its parent for the number of its state, which its children then read.
static void copy_hulls(void *argument) {
    const struct hull_keeping *keeping = argument;
    struct state_cache *cache = keeping->cache;
    const struct passed_list *passed = keeping->passed;
    const uint8_t **hulls = NEW_ARRAY(cache->pool, const uint8_t *, cache->states.count);
    uint32_t *parents = NEW_ARRAY(cache->pool, uint32_t, cache->states.count);
    struct interner codes = {.pool = cache->pool};
    for (uint32_t i = 0; i < cache->states.count; i++) {
        const uint32_t record = discrete_find(&passed->records, cache->states.items[i]).record;
        struct node *node = passed_node(passed, passed_some_node(passed, record));
        const struct coded_zone hull = coded_zone_at(&passed->blobs, node->zone);
        const uint32_t code = interner_add(&codes, hull.code, code_size(hull.shape));
        hulls[i] = codes.keys.items[code].bytes;
        parents[i] = node_parent(node);
        node_link(node, i, node_status(node));
    }
    for (uint32_t i = 0; i < cache->states.count; i++)
        parents[i] = parents[i] ? node_parent(passed_node(passed, parents[i])) : NONE;
    cache->hulls = hulls;
    cache->parents = parents;
}

void state_cache_keep_hulls(struct state_cache *cache, const struct passed_list *passed) {
    struct diagnostic fault;
    if (cache->pool)
        pool_try(cache->pool, copy_hulls, &(struct hull_keeping){cache, passed}, &fault);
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
