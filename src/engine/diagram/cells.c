#include "engine/diagram/cells.h"

#include "engine/diagram/dd/counting.h"

enum { WORK_OF_A_ZONE = 8, COMPARISONS_IN_A_STEP = 4 };

void cells_init(struct cells *cells, struct encoding *encoding, bool keeps_history) {
    struct pool *pool = encoding->manager->pool;
    *cells =
        (struct cells){pool, encoding, {.pool = pool}, {.pool = pool}, {.pool = pool}, .keeps_history = keeps_history};
}

void cells_mark(const struct cells *cells) {
    struct dd_manager *manager = cells->encoding->manager;
    FOR_EACH (cell, &cells->all) {
        dd_mark(manager, (*cell)->seen);
        dd_mark(manager, (*cell)->waiting);
    }
    FOR_EACH (record, &cells->history) {
        dd_mark(manager, record->states);
        dd_mark(manager, record->relation.pairs);
        dd_mark(manager, record->relation.written);
    }
}

static struct cell *find_cell(struct cells *cells, const struct frame *frame, const uint8_t *code) {
    const uint32_t shelf = interner_add_address(&cells->frames, frame);
    const uint32_t size = code_size(frame);
    if (shelf == cells->shelves.count)
        PUSH(cells->pool, &cells->shelves, (cell_vector){0});
    RESERVE(cells->pool, &cells->key, size + sizeof shelf);
    memcpy(cells->key.items, code, size);
    memcpy(cells->key.items + size, &shelf, sizeof shelf);
    const uint32_t number = interner_add(&cells->keys, cells->key.items, size + sizeof shelf);
    if (number == cells->all.count) {
        const struct cell cell = {frame, cells->keys.keys.items[number].bytes, .shelf = shelf};
        PUSH(cells->pool, &cells->all, pool_copy(cells->pool, &cell, sizeof cell));
    }
    return cells->all.items[number];
}

// Steps that take no time are finished first, so that their results wait together.
static void add_waiting(struct cells *cells, struct cell *cell, dd_t states) {
    cell->waiting = dd_or(cells->encoding->manager, cell->waiting, states);
    if (cell->is_queued)
        return;
    cell->is_queued = true;
    cell->next = cell->frame->delays ? NULL : cells->first;
    *(cells->first && cell->frame->delays ? &cells->last->next : &cells->first) = cell;
    cells->last = cell->next ? cells->last : cell;
}

// Returns the states that no larger zone has. If there are any, `covered` lists the places of the smaller zones on the
// shelf, the last first.
static dd_t uncovered_states(struct cells *cells, const struct cell *cell, dd_t states) {
    struct dd_manager *manager = cells->encoding->manager;
    const cell_vector *shelf = &cells->shelves.items[cell->shelf];
    uint32_t left = shelf->count;
    cells->covered.count = 0;
    while (left > 0 && states != DD_FALSE) {
        const struct cell *other = shelf->items[--left];
        const enum order order = other == cell ? ORDER_UNRELATED : code_compare(cell->frame, cell->code, other->code);
        if (order & ORDER_BELOW)
            states = dd_except(manager, states, other->seen);
        else if (order == ORDER_ABOVE)
            PUSH(cells->pool, &cells->covered, left);
    }
    dd_spend(manager, (shelf->count - left) / COMPARISONS_IN_A_STEP);
    return states;
}

// What a cell has need not wait with a smaller zone, and a smaller one that has nothing else leaves the shelf.
static void cover_smaller_zones(struct cells *cells, const struct cell *cell) {
    struct dd_manager *manager = cells->encoding->manager;
    cell_vector *shelf = &cells->shelves.items[cell->shelf];
    FOR_EACH (place, &cells->covered) {
        struct cell *other = shelf->items[*place];
        other->waiting = dd_except(manager, other->waiting, cell->seen);
        other->is_shelved = dd_meets(manager, other->seen, dd_not(cell->seen));
        if (!other->is_shelved)
            shelf->items[*place] = shelf->items[--shelf->count];
    }
}

// A cell that has only seen covered states covers nothing that another does not, so it stays off its shelf.
static void add_to_cell(struct cells *cells, struct cell *cell, struct arrival_record record) {
    struct dd_manager *manager = cells->encoding->manager;
    const dd_t unseen = dd_except(manager, record.states, cell->seen);
    record.states = uncovered_states(cells, cell, unseen);
    cell->seen = dd_or(manager, cell->seen, unseen);
    if (record.states == DD_FALSE)
        return;
    cover_smaller_zones(cells, cell);
    if (!cell->is_shelved) {
        PUSH(cells->pool, &cells->shelves.items[cell->shelf], cell);
        pool_budget(cells->pool)->stored++;
    }
    cell->is_shelved = true;
    add_waiting(cells, cell, record.states);
    if (cells->keeps_history) {
        PUSH(cells->pool, &cell->arrivals, cells->history.count);
        PUSH(cells->pool, &cells->history, record);
    }
}

void cells_add(struct cells *cells, dd_t states, const struct frame *frame, const struct zone *zone,
               const struct frontier *source, struct dd_relation relation) {
    dd_spend(cells->encoding->manager, WORK_OF_A_ZONE + frame->dimension);
    encoder_run(&cells->encoder, frame, zone);
    for (uint32_t at = 0; at < cells->encoder.codes.count; at += code_size(frame))
        add_to_cell(cells, find_cell(cells, frame, cells->encoder.codes.items + at),
                    (struct arrival_record){states, relation, source->first_arrival, source->cell});
}

bool cells_take(struct cells *cells, struct frontier *frontier) {
    while (cells->first) {
        struct cell *cell = cells->first;
        cells->first = cell->next;
        *frontier = (struct frontier){cell, cell->first_waiting, cell->waiting};
        cell->is_queued = false;
        cell->first_waiting = cell->arrivals.count;
        cell->waiting = DD_FALSE;
        if (frontier->states != DD_FALSE)
            return true;
    }
    return false;
}

void cells_put_back(struct cells *cells, const struct frontier *frontier) {
    frontier->cell->first_waiting = frontier->first_arrival;
    add_waiting(cells, frontier->cell, frontier->states);
}

dd_t cells_states(const struct cells *cells) {
    dd_t states = DD_FALSE;
    FOR_EACH (shelf, &cells->shelves) {
        dd_t own = DD_FALSE;
        FOR_EACH (cell, shelf)
            own = dd_or(cells->encoding->manager, own, (*cell)->seen);
        states = dd_or(cells->encoding->manager, states, own);
    }
    return states;
}

double cells_estimate(const struct cells *cells) {
    dd_vector sets = {0};
    FOR_EACH (shelf, &cells->shelves)
        FOR_EACH (cell, shelf)
            PUSH(cells->pool, &sets, (*cell)->seen);
    const double estimate = dd_estimate(cells->encoding->manager, &sets, cells->encoding->bits);
    RELEASE(cells->pool, &sets);
    return estimate;
}

// The earliest arrival that has one of the states. It is earlier than any that it led to.
static const struct arrival_record *find_arrival(const struct cells *cells, const struct cell *cell, uint32_t first,
                                                 dd_t states) {
    for (uint32_t i = first; i < cell->arrivals.count; i++) {
        const struct arrival_record *record = &cells->history.items[cell->arrivals.items[i]];
        if (dd_meets(cells->encoding->manager, record->states, states))
            return record;
    }
    pool_fail(cells->pool, FAULT_INTERNAL, "a state in a decision diagram has no predecessor");
}

state_vector cells_path(const struct cells *cells, const struct frontier *frontier, dd_t states) {
    struct encoding *encoding = cells->encoding;
    state_vector path = {0};
    const struct cell *cell = frontier->cell;
    for (uint32_t first = frontier->first_arrival; cell;) {
        const struct arrival_record *record = find_arrival(cells, cell, first, states);
        encoding_pick(encoding, dd_and(encoding->manager, record->states, states));
        PUSH(cells->pool, &path, encoding_point_state(encoding, cells->pool));
        states = dd_preimage(encoding->manager, encoding_point_set(encoding), record->relation);
        cell = record->source;
        first = record->first_arrival;
    }
    for (uint32_t i = 0; i < path.count / 2; i++) {
        const state_word *early = path.items[path.count - 1 - i];
        path.items[path.count - 1 - i] = path.items[i];
        path.items[i] = early;
    }
    return path;
}
