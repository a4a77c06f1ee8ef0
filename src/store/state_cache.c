#include "store/state_cache.h"

#include <string.h>

static void empty(void *argument) {
    struct census *census = argument;
    pool_destroy(census->pool);
    *census = (struct census){0};
}

struct census *census_create(struct pool *owner) {
    struct census *census = NEW(owner, struct census);
    pool_on_destroy(owner, empty, census);
    return census;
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

struct keeping {
    struct census *census;
    const struct network *network;
    const struct symmetry *symmetry;
    const state_vector *states;
};

static void copy_states(void *argument) {
    const struct keeping *keeping = argument;
    struct census *census = keeping->census;
    census->basis = basis_of(census->pool, keeping->symmetry);
    RESERVE(census->pool, &census->states, keeping->states->count);
    FOR_EACH (state, keeping->states)
        PUSH(census->pool, &census->states, COPY_ARRAY(census->pool, *state, keeping->network->state_words));
}

void census_keep(struct census *census, const struct network *network, const struct symmetry *symmetry,
                 const state_vector *states) {
    struct diagnostic fault;
    empty(census);

    pool_build(&census->pool, copy_states, &(struct keeping){census, network, symmetry, states}, &fault);
}

bool census_serves(struct pool *pool, const struct census *census, const struct symmetry *symmetry) {
    if (!census->pool)
        return false;
    index_vector basis = basis_of(pool, symmetry);
    const bool same = basis.count == census->basis.count &&
                      memcmp(basis.items, census->basis.items, basis.count * sizeof *basis.items) == 0;
    RELEASE(pool, &basis);
    return same;
}
