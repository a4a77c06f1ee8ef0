#include "engine/proof/invariant_search.h"

static uint32_t add_state(struct induction *induction, struct interned key) {
    struct invariant_search *search = induction->context;
    struct certificate *certificate = induction->certificate;
    abstraction_load(&search->abstraction, key);
    PUSH(certificate->keys.pool, &certificate->states,
         (struct listed_state){.clocks = abstraction_clocks(&search->abstraction)});
    return interner_add(&certificate->keys, key.bytes, key.length);
}

static uint32_t find_cover(struct invariant_search *search, const struct listed_state *state, const struct dbm *zone,
                           bool equal) {
    search->work += state->zones.count;
    for (uint32_t i = state->zones.count; i-- > 0;)
        if (dbm_includes(state->zones.items[i].zone, zone) &&
            (!equal || dbm_includes(zone, state->zones.items[i].zone)))
            return i;
    return NONE;
}

// Of the loaded state.
static bool needs_equality(const struct invariant_search *search) {
    return search->covering == COVERING_EQUALITY &&
           search->induction.certificate->rankings.items[search->abstraction.part].used;
}

// A zone that is dropped stays in memory, as the search may be in the middle of following it.
static void add_zone(struct invariant_search *search, uint32_t index, const struct dbm *zone) {
    struct pool *pool = search->induction.certificate->keys.pool;
    struct listed_state *state = &search->induction.certificate->states.items[index];
    const bool equal = needs_equality(search);
    if (find_cover(search, state, zone, equal) != NONE)
        return;
    uint32_t kept = 0;
    FOR_EACH (listed, &state->zones)
        if (equal || !dbm_includes(zone, listed->zone))
            state->zones.items[kept++] = *listed;
    state->zones.count = kept;
    zone = pool_copy(pool, zone, dbm_size(zone->over));
    PUSH(pool, &state->zones, (struct listed_zone){zone, 0});
    PUSH(pool, &search->waiting, (struct obligation){.state = index, .zone = zone});
    pool_budget(pool)->stored++;
}

static const struct dbm *hull_of(struct scratch *scratch, const struct dbm *a, const struct dbm *b) {
    struct dbm *hull = dbm_create(scratch, a->over);
    for (size_t i = 0; i < (size_t)a->over->count * a->over->count; i++)
        hull->bounds[i] = max64(a->bounds[i], b->bounds[i]);
    return hull;
}

// NULL if a listed zone will do as it is; its place is then given.
static const struct dbms *widened(struct invariant_search *search, struct obligation obligation, uint32_t *place) {
    const struct certificate *certificate = search->induction.certificate;
    const struct listed_state *state = &certificate->states.items[obligation.state];
    scratch_clear(&search->abstraction.scratch);
    *place = search->covering == COVERING_EQUALITY ? NONE : find_cover(search, state, obligation.zone, false);
    if (*place != NONE)
        return NULL;
    abstraction_load(&search->abstraction, certificate->keys.keys.items[obligation.state]);
    const struct dbms *zones =
        abstraction_widen(&search->abstraction, obligation.zone, search->covering != COVERING_HULLS);
    if (search->covering != COVERING_HULLS || state->zones.count == 0)
        return zones;
    struct scratch *scratch = &search->abstraction.scratch;
    return dbms_add(scratch, NULL, hull_of(scratch, zones->first, state->zones.items[0].zone));
}

static void meet(struct induction *induction, struct obligation obligation) {
    uint32_t place = NONE;
    FOR_EACH_DBM (cell, widened(induction->context, obligation, &place))
        add_zone(induction->context, obligation.state, cell->first);
}

void invariant_search_covers(struct invariant_search *search, struct obligation obligation, index_vector *places) {
    const struct certificate *certificate = search->induction.certificate;
    uint32_t place = NONE;
    FOR_EACH_DBM (cell, widened(search, obligation, &place)) {
        const uint32_t found =
            find_cover(search, &certificate->states.items[obligation.state], cell->first, needs_equality(search));
        if (found == NONE)
            pool_fail(certificate->keys.pool, FAULT_INTERNAL, "the zones of a certificate are not closed under steps");
        PUSH(certificate->keys.pool, places, found);
    }
    if (place != NONE)
        PUSH(certificate->keys.pool, places, place);
}

void invariant_search_init(struct invariant_search *search, const struct task *task, const struct query *query,
                           struct certificate *certificate, enum covering covering) {
    *search = (struct invariant_search){.covering = covering};
    induction_init(&search->induction, task->pool, query, certificate, task->symmetry);
    search->induction.lacks = add_state;
    search->induction.oblige = meet;
    search->induction.context = search;
    abstraction_init(&search->abstraction, task, &search->induction);
    induction_start(&search->induction);
}

static bool is_listed(const struct certificate *certificate, struct obligation obligation) {
    FOR_EACH (listed, &certificate->states.items[obligation.state].zones)
        if (listed->zone == obligation.zone)
            return true;
    return false;
}

bool invariant_search_run(struct invariant_search *search, uint64_t limit) {
    const struct certificate *certificate = search->induction.certificate;
    struct budget *budget = pool_budget(certificate->keys.pool);
    for (; search->next < search->waiting.count; search->next++) {
        const struct obligation next = search->waiting.items[search->next];
        if (!is_listed(certificate, next)) {
            pool_release(certificate->keys.pool, (void *)next.zone, dbm_size(next.zone->over));
            continue;
        }
        if (search->work >= limit)
            return false;
        search->work += COMPARISONS_IN_A_VISIT;
        budget->visited++;
        induction_follow(&search->induction, next.state, next.zone);
    }
    return true;
}
