#include "write/tchecker/passes.h"

static bool has_guards(const struct flat *flat, const struct flat_party *party) {
    FOR_EACH (edge, &flat->processes.items[party->process].edges)
        if (edge->event == party->event && !is_true(edge->guard))
            return true;
    return false;
}

// Returns the condition that the process is in a committed location that has got a loop.
static const struct expression *add_loops(struct flat *flat, const struct flat_party *party) {
    struct pool *pool = flat->pool;
    struct flat_process *process = &flat->processes.items[party->process];
    const struct expression *is_committed = make_constant(pool, 0);
    const uint32_t count = process->locations.count;
    flat_edge_vector loops = {NEW_ARRAY(pool, struct flat_edge, count), count, count};
    for (uint32_t i = 0; i < count; i++)
        loops.items[i] = (struct flat_edge){i, i, party->event, .guard = make_constant(pool, 1), .is_idle = true};
    FOR_EACH (edge, &process->edges) {
        struct flat_edge *loop = &loops.items[edge->source];
        if (edge->event != party->event)
            continue;
        loop->guard = make_and(pool, loop->guard, make_not(pool, edge->guard));
        loop->span = edge->span;
    }
    FOR_EACH (loop, &loops)
        if (!is_false(loop->guard) && process->locations.items[loop->source].urgency == URGENCY_COMMITTED)
            is_committed = make_or(pool, is_committed, flat_at(flat, party->process, loop->source));
    FOR_EACH (loop, &loops)
        flat_add_edge(flat, party->process, *loop);
    process->has_idle_moves = true;
    RELEASE(pool, &loops);
    return is_committed;
}

// While a process is committed, a step needs one that is. A loop that stands for not receiving must not count.
static void respect_commitment(struct flat *flat, const struct flat_sync *sync, const struct expression *loop_counts) {
    struct pool *pool = flat->pool;
    const struct expression *allowed = make_not(pool, loop_counts);
    for (uint32_t i = 1; !is_false(loop_counts) && i < sync->parties.count; i++) {
        const struct flat_party *party = &sync->parties.items[i];
        const struct flat_process *process = &flat->processes.items[party->process];
        FOR_EACH (edge, &process->edges)
            if (edge->event == party->event && !edge->is_idle &&
                process->locations.items[edge->source].urgency == URGENCY_COMMITTED)
                allowed = make_or(pool, allowed, flat_enabled(flat, party->process, edge));
    }
    const struct flat_process *sender = &flat->processes.items[sync->parties.items[0].process];
    FOR_EACH (edge, &sender->edges)
        if (edge->event == sync->parties.items[0].event &&
            sender->locations.items[edge->source].urgency != URGENCY_COMMITTED)
            edge->guard = make_and(pool, edge->guard, allowed);
}

static _Noreturn void refuse_weak_guard(const struct flat *flat, const struct flat_party *party) {
    const struct flat_edge *edge = flat->processes.items[party->process].edges.items;
    while (edge->event != party->event || is_true(edge->guard))
        edge++;
    refuse_at(flat->pool, edge->span, "remove the guard", "tck-reach allows no guard in a weak synchronisation");
}

void complete_guarded_receivers(struct flat *flat) {
    struct interner seen = {.pool = flat->pool};
    expression_vector loop_counts = {0}; // by party that was seen; NULL if it stays optional
    FOR_EACH (sync, &flat->syncs) {
        const struct expression *some_loop_counts = make_constant(flat->pool, 0);
        FOR_EACH (party, &sync->parties) {
            if (!party->optional)
                continue;
            const uint32_t index =
                interner_add(&seen, (uint32_t[]){party->process, party->event}, 2 * sizeof(uint32_t));
            if (flat->network->rendezvous.count && has_guards(flat, party))
                refuse_weak_guard(flat, party);
            while (index >= loop_counts.count)
                PUSH(flat->pool, &loop_counts, has_guards(flat, party) ? add_loops(flat, party) : NULL);
            party->optional = !loop_counts.items[index];
            if (!party->optional)
                some_loop_counts = make_or(flat->pool, some_loop_counts, loop_counts.items[index]);
        }
        if (!is_false(some_loop_counts))
            respect_commitment(flat, sync, some_loop_counts);
    }
}
