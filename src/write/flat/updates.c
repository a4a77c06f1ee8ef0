#include "write/flat/updates.h"

#include "code/combination.h"
#include "write/lower/lower.h"

enum { MOST_COMBINATIONS = 10000 };

static bool is_simultaneous(const struct term *term) {
    if (term && term->kind == TERM_SEQUENCE)
        return is_simultaneous(term->a) || is_simultaneous(term->b);
    return term && (term->kind == TERM_ASSIGN || term->kind == TERM_CLOCK_SET) && term->value;
}

static bool affects(const struct accesses *first, const struct accesses *second) {
    return sets_meet(&first->writes, &second->reads) || sets_meet(&first->writes, &second->writes);
}

// In the model an update sees the locations from before the step.
static bool needs_joining(const struct flat *flat, const struct flat_sync *sync, const struct accesses *accesses,
                          bool are_simultaneous) {
    const struct flat_party *parties = sync->parties.items;
    for (uint32_t i = 0; i < sync->parties.count; i++) {
        for (uint32_t j = 0; j < sync->parties.count; j++) {
            const bool is_reordered = flat->variables.language != COPY_TCHECKER && i > 0 && j > 0 &&
                                      (i < j) != (parties[i].process < parties[j].process);
            if (i != j && (set_has(&accesses[j].reads, flat->variables.of_process[parties[i].process]) ||
                           ((are_simultaneous || is_reordered) && affects(&accesses[i], &accesses[j]))))
                return true;
        }
    }
    return false;
}

// `chosen` has an edge for each party, or -1 for one that is left out.
static void add_combination(struct flat *flat, const struct flat_sync *sync, const flat_edge_vector *edges,
                            const int32_t *chosen) {
    struct pool *pool = flat->pool;
    const struct expression *others_cannot = make_constant(pool, 1);
    struct flat_sync joined = {0};
    term_vector terms = {0};
    for (uint32_t i = 0; i < sync->parties.count; i++) {
        if (chosen[i] < 0)
            others_cannot = make_and(pool, others_cannot, make_not(pool, flat_ready(flat, &sync->parties.items[i])));
        else if (edges[i].items[chosen[i]].source_update)
            PUSH(pool, &terms, edges[i].items[chosen[i]].source_update);
    }
    const uint32_t event = flat_add_event(flat, flat->events.items[sync->parties.items[0].event]);
    for (uint32_t i = 0; i < sync->parties.count; i++) {
        if (chosen[i] < 0)
            continue;
        struct flat_edge edge = edges[i].items[chosen[i]];
        const bool leads = joined.parties.count == 0;
        edge.event = event;
        edge.guard = leads ? make_and(pool, edge.guard, others_cannot) : edge.guard;
        edge.update = leads ? lower_update(&flat->variables, term_join(pool, edge.span, TERM_SEQUENCE, &terms)) : NULL;
        flat_add_edge(flat, sync->parties.items[i].process, edge);
        flat_add_party(flat, &joined, sync->parties.items[i].process, event, false);
    }
    PUSH(pool, &flat->syncs, joined);
}

static void join_updates(struct flat *flat, const struct flat_sync *sync) {
    struct pool *pool = flat->pool;
    const uint32_t count = sync->parties.count;
    flat_edge_vector *edges = NEW_ARRAY(pool, flat_edge_vector, count);
    struct range *choices = NEW_ARRAY(pool, struct range, count);
    int32_t *chosen = NEW_ARRAY(pool, int32_t, count);
    int64_t combinations = 1;
    for (uint32_t i = 0; i < count; i++) {
        const struct flat_party *party = &sync->parties.items[i];
        FOR_EACH (edge, &flat->processes.items[party->process].edges)
            if (edge->event == party->event)
                PUSH(pool, &edges[i], *edge);
        choices[i] = (struct range){party->optional ? -1 : 0, (int32_t)edges[i].count - 1};
        chosen[i] = choices[i].low;
        combinations *= edges[i].count + party->optional;
        if (combinations > MOST_COMBINATIONS)
            refuse_at(pool, edges[i].items[0].span, "let only one of the edges use the variables that they share",
                      "the order of the updates on '%s' can be kept only with more than the limit of %d edges",
                      flat->events.items[party->event], MOST_COMBINATIONS);
    }
    do
        add_combination(flat, sync, edges, chosen);
    while (next_combination(chosen, choices, count));
}

void updates_join_where_needed(struct flat *flat) {
    bool are_simultaneous = false;
    FOR_EACH (edge, &flat->network->edges)
        are_simultaneous |= is_simultaneous(edge->update);
    for (uint32_t index = flat->network->rendezvous.count ? flat->syncs.count : 0; index-- > 0;) {
        const struct flat_sync sync = flat->syncs.items[index];
        struct accesses *accesses = NEW_ARRAY(flat->pool, struct accesses, sync.parties.count);
        for (uint32_t i = 0; i < sync.parties.count; i++)
            accesses[i] = flat_party_accesses(flat, &sync.parties.items[i]);
        if (!needs_joining(flat, &sync, accesses, are_simultaneous))
            continue;
        flat->syncs.items[index].parties.count = 0;
        join_updates(flat, &sync);
    }
    flat_drop_unmatched(flat);
}
