#include "write/flat/flat.h"

uint32_t flat_add_event(struct flat *flat, const char *name) {
    PUSH(flat->pool, &flat->events, name);
    return flat->events.count - 1;
}

uint32_t flat_add_helper(struct flat *flat, const char *name, const char *purpose) {
    PUSH(flat->pool, &flat->processes, (struct flat_process){global_name(&flat->variables, name), .purpose = purpose});
    PUSH(flat->pool, &flat->copy->helpers, LAST(&flat->processes).name);
    return flat->processes.count - 1;
}

uint32_t flat_add_location(struct flat *flat, uint32_t process, const char *name, enum urgency urgency) {
    struct flat_process *owner = &flat->processes.items[process];
    PUSH(flat->pool, &owner->locations,
         (struct flat_location){name, urgency, .invariant = make_constant(flat->pool, 1)});
    return owner->locations.count - 1;
}

void flat_add_edge(struct flat *flat, uint32_t process, struct flat_edge edge) {
    static const struct update nothing;
    edge.guard = edge.guard ? edge.guard : make_constant(flat->pool, 1);
    edge.update = edge.update ? edge.update : &nothing;
    if (is_false(edge.guard))
        return;
    if (++flat->edge_count > MOST_FLAT_EDGES)
        refuse_at(flat->pool, edge.span, "make the model smaller",
                  "the copy would have more than the limit of %d edges", MOST_FLAT_EDGES);
    PUSH(flat->pool, &flat->processes.items[process].edges, edge);
}

void flat_add_party(struct flat *flat, struct flat_sync *sync, uint32_t process, uint32_t event, bool optional) {
    PUSH(flat->pool, &sync->parties, (struct flat_party){process, event, optional});
}

struct flat_sync *flat_add_sync(struct flat *flat, uint32_t process, uint32_t event) {
    struct flat_sync sync = {0};
    flat_add_party(flat, &sync, process, event, false);
    PUSH(flat->pool, &flat->syncs, sync);
    return &LAST(&flat->syncs);
}

const struct expression *flat_at(const struct flat *flat, uint32_t process, uint32_t location) {
    return make_with_number(flat->pool, TERM_EQUAL,
                            variable_value(&flat->variables, flat->variables.of_process[process], NULL),
                            (int32_t)location);
}

const struct expression *flat_enabled(const struct flat *flat, uint32_t process, const struct flat_edge *edge) {
    return make_and(flat->pool, flat_at(flat, process, edge->source), edge->guard);
}

const struct expression *flat_ready(const struct flat *flat, const struct flat_party *party) {
    const struct flat_process *process = &flat->processes.items[party->process];
    const struct expression **guards = NEW_ARRAY(flat->pool, const struct expression *, process->locations.count);
    const struct expression *ready = make_constant(flat->pool, 0);
    bool is_certain = true;
    FOR_EACH (edge, &process->edges)
        if (edge->event == party->event)
            guards[edge->source] =
                make_or(flat->pool, guards[edge->source] ? guards[edge->source] : ready, edge->guard);
    for (uint32_t i = 0; i < process->locations.count; i++) {
        is_certain &= guards[i] && is_true(guards[i]);
        if (guards[i])
            ready = make_or(flat->pool, ready, make_and(flat->pool, flat_at(flat, party->process, i), guards[i]));
    }
    pool_release(flat->pool, (void *)guards, process->locations.count * sizeof *guards);
    return is_certain ? make_constant(flat->pool, 1) : ready;
}

void flat_note_edge(const struct flat *flat, struct accesses *accesses, uint32_t process,
                    const struct flat_edge *edge) {
    note_sequence(accesses, &edge->update->code);
    if (edge->source != edge->target && process < flat->network->processes.count)
        set_add(&accesses->writes, flat->variables.of_process[process]);
}

struct accesses flat_party_accesses(const struct flat *flat, const struct flat_party *party) {
    struct accesses accesses = no_accesses(flat->pool);
    FOR_EACH (edge, &flat->processes.items[party->process].edges)
        if (edge->event == party->event)
            flat_note_edge(flat, &accesses, party->process, edge);
    return accesses;
}

static void add_pair(struct interner *pairs, uint32_t process, uint32_t event) {
    interner_add(pairs, (uint32_t[]){process, event}, 2 * sizeof(uint32_t));
}

static bool has_pair(const struct interner *pairs, uint32_t process, uint32_t event) {
    return interner_find(pairs, (uint32_t[]){process, event}, 2 * sizeof(uint32_t)) != NONE;
}

// Adds the events of a process whose edges may write the variables. Those that fire on their own get a new one.
static void find_writers(struct flat *flat, uint32_t process, const struct interner *variables,
                         struct interner *writers) {
    uint32_t own = NONE;
    FOR_EACH (edge, &flat->processes.items[process].edges) {
        struct pool *scratch = pool_child(flat->pool);
        struct accesses accesses = no_accesses(scratch);
        flat_note_edge(flat, &accesses, process, edge);
        const bool writes = sets_meet(&accesses.writes, variables);
        pool_destroy(scratch);
        if (writes && edge->event == NONE && own == NONE) {
            own = flat_add_event(flat, string_format(flat->pool, "%s_step", flat->processes.items[process].name));
            flat_add_sync(flat, process, own);
        }
        edge->event = writes && edge->event == NONE ? own : edge->event;
        if (writes)
            add_pair(writers, process, edge->event);
    }
}

void flat_attach(struct flat *flat, uint32_t helper, uint32_t event, const struct interner *variables) {
    struct interner writers = {.pool = flat->pool};
    for (uint32_t process = 0; process < helper; process++)
        find_writers(flat, process, variables, &writers);
    FOR_EACH (sync, &flat->syncs) {
        bool writes = false;
        FOR_EACH (party, &sync->parties)
            writes |= has_pair(&writers, party->process, party->event);
        if (writes)
            flat_add_party(flat, sync, helper, event, false);
    }
}

// Returns whether it can still fire.
static bool drop_absent_parties(struct flat_sync *sync, const struct interner *offered) {
    uint32_t count = 0;
    FOR_EACH (party, &sync->parties) {
        if (has_pair(offered, party->process, party->event))
            sync->parties.items[count++] = *party;
        else if (!party->optional)
            return false;
    }
    sync->parties.count = count;
    return count > 0;
}

void flat_drop_unmatched(struct flat *flat) {
    struct interner offered = {.pool = flat->pool};
    struct interner wanted = {.pool = flat->pool};
    uint32_t count = 0;
    for (uint32_t process = 0; process < flat->processes.count; process++)
        FOR_EACH (edge, &flat->processes.items[process].edges)
            add_pair(&offered, process, edge->event);
    FOR_EACH (sync, &flat->syncs) {
        if (!drop_absent_parties(sync, &offered))
            continue;
        FOR_EACH (party, &sync->parties)
            add_pair(&wanted, party->process, party->event);
        flat->syncs.items[count++] = *sync;
    }
    flat->syncs.count = count;
    for (uint32_t process = 0; process < flat->processes.count; process++) {
        flat_edge_vector *edges = &flat->processes.items[process].edges;
        count = 0;
        FOR_EACH (edge, edges)
            if (edge->event == NONE || has_pair(&wanted, process, edge->event))
                edges->items[count++] = *edge;
        edges->count = count;
    }
}
