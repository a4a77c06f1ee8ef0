#include "explain/reads.h"

#include "code/arithmetic.h"
#include "trace/valuation.h"

// Terms that one evaluation may visit. What it would read beyond them is missed, which the replay of a slice notices.
enum { FUEL = 200000 };

void reads_init(struct reads *reads, struct pool *pool, const struct network *network, const struct program *program) {
    *reads = (struct reads){.listed = NEW_ARRAY(pool, bool, cell_count(network))};
    stepper_init(&reads->stepper, pool, network, program);
}

void reads_begin(struct reads *reads, const state_word *state, const struct rational *clocks) {
    stepper_load(&reads->stepper, state);
    reads->clocks = clocks;
    reads->cells.count = reads->bounds.count = 0;
}

static int32_t give_up(struct reads *reads) {
    reads->fuel = 0;
    return 0;
}

static bool is_slot(const struct reads *reads, int64_t address) {
    return reads->fuel && address >= 0 && address < reads->stepper.machine.memory.count;
}

// What the same step has written already does not come from the state before it.
static int32_t load(struct reads *reads, int64_t address, bool old) {
    const struct machine *machine = &reads->stepper.machine;
    if (!is_slot(reads, address))
        return give_up(reads);
    const uint32_t slot = (uint32_t)address;
    const struct network *network = reads->stepper.network;
    const bool in_state = machine->program->slots.items[slot].storage == STORAGE_STATE;
    if (in_state && slot < network->program.slots.count && (old || !machine->journalled.items[slot]))
        PUSH(machine->pool, &reads->cells, cell_of_slot(network, slot));
    for (uint32_t i = 0; old && i < machine->journal.count; i++)
        if (machine->journal.items[i].slot == slot)
            return machine->journal.items[i].value;
    return machine->memory.items[slot];
}

static int32_t store(struct reads *reads, int64_t address, int32_t value) {
    if (is_slot(reads, address) && reads->stepper.machine.program->slots.items[address].storage != STORAGE_CONSTANT)
        machine_write(&reads->stepper.machine, (uint32_t)address, value);
    return value;
}

// False for a clock of a formula's own.
static bool add_clock(struct reads *reads, int32_t clock) {
    const bool known = clock >= 0 && cell_is_clock(reads->stepper.network, (uint32_t)clock);
    if (known && clock > 0 && reads->fuel)
        PUSH(reads->stepper.pool, &reads->cells, (uint32_t)clock);
    return known;
}

static bool add_bound(struct reads *reads, const struct term *term, int32_t left, int32_t right, int32_t limit) {
    if (!add_clock(reads, left) || !add_clock(reads, right))
        return false;
    const struct constraint constraint =
        constraint_make((uint32_t)left, (uint32_t)right, bound_make(limit, term->value));
    PUSH(reads->stepper.pool, &reads->bounds, (struct bound_read){term, constraint});
    return valuation_satisfies(reads->stepper.pool, reads->clocks, constraint);
}

// Removes the items from `start` to before `end`.
#define CUT_OUT(vector, start, end)                                                                                    \
    (memmove((vector)->items + (start), (vector)->items + (end), ((vector)->count - (end)) * ITEM_SIZE(vector)),       \
     (void)((vector)->count -= (end) - (start)))

static int32_t follow(struct reads *reads, const struct term *term);

// An operand that the machine would skip may be invalid.
static void follow_skipped(struct reads *reads, const struct term *operand, bool deciding) {
    const uint32_t start = reads->cells.count;
    const uint32_t fuel = reads->fuel;
    if ((follow(reads, operand) != 0) != deciding || !reads->fuel)
        reads->cells.count = start;
    reads->fuel = reads->fuel ? reads->fuel : fuel / 2;
}

static int32_t follow_logic(struct reads *reads, const struct term *term) {
    const bool deciding = term->kind == TERM_OR;
    const uint32_t start = reads->cells.count;
    const uint32_t first_bound = reads->bounds.count;
    if ((follow(reads, term->a) != 0) == deciding) {
        if (reads->thorough && !term->b->effects)
            follow_skipped(reads, term->b, deciding);
        return deciding;
    }
    const uint32_t middle = reads->cells.count;
    const uint32_t middle_bound = reads->bounds.count;
    if ((follow(reads, term->b) != 0) != deciding)
        return !deciding;
    if (reads->sparing && reads->fuel && middle > start)
        CUT_OUT(&reads->cells, start, middle);
    if (reads->sparing && reads->fuel && middle_bound > first_bound)
        CUT_OUT(&reads->bounds, first_bound, middle_bound);
    return deciding;
}

static int32_t follow_loop(struct reads *reads, const struct term *term) {
    for (bool forced = term->value; reads->fuel && !reads->returning && (forced || follow(reads, term->a));
         forced = false)
        follow(reads, term->b);
    return 0;
}

// For the kinds that evaluate each of their operands once.
static int32_t apply(struct reads *reads, const struct term *term, int32_t a, int32_t b, int32_t c) {
    int32_t result = 0;
    switch (term->kind) {
    case TERM_LOAD:
        if (term->real)
            load(reads, (int64_t)a + 1, false);
        return load(reads, a, term->value);
    case TERM_INDEX:
        return b < term->low || b > term->high ? give_up(reads) : a + (b - term->low) * term->stride;
    case TERM_NOT:
        return !a;
    case TERM_ASSIGN:
        return term->real ? 0 : store(reads, a, b);
    case TERM_COPY:
        for (int64_t i = 0; i < term->value; i++)
            store(reads, a + i, load(reads, b + i, false));
        return 0;
    case TERM_CLOCK_BOUND:
        return add_bound(reads, term, a, b, c);
    case TERM_CLOCK_SET:
        return add_clock(reads, b);
    case TERM_CLOCK_RATE:
        return 1;
    case TERM_ASSERT:
        return a ? a : give_up(reads);
    default:
        if (term->kind >= TERM_ADD && term->kind <= TERM_GREATER_EQUAL && !arithmetic_apply(term->kind, a, b, &result))
            return give_up(reads);
        return result;
    }
}

static int32_t follow(struct reads *reads, const struct term *term) {
    if (!term || !reads->fuel || reads->returning)
        return 0;
    reads->fuel--;
    switch (term->kind) {
    case TERM_CONSTANT:
        return term->value;
    case TERM_AND:
    case TERM_OR:
        return follow_logic(reads, term);
    case TERM_CONDITIONAL:
        return follow(reads, follow(reads, term->a) ? term->b : term->c);
    case TERM_SEQUENCE:
        follow(reads, term->a);
        return follow(reads, term->b);
    case TERM_LOOP:
        return follow_loop(reads, term);
    case TERM_CALL:
    case TERM_RETURN:
        follow(reads, term->kind == TERM_CALL ? term->routine->body : NULL);
        reads->returning = term->kind == TERM_RETURN;
        return 0;
    default:
        break;
    }
    const int32_t a = follow(reads, term->a);
    const int32_t b = follow(reads, term->b);
    const int32_t c = follow(reads, term->c);
    return reads->fuel ? apply(reads, term, a, b, c) : 0;
}

static bool add_term(struct reads *reads, const struct term *term, bool sparing) {
    reads->fuel = FUEL;
    reads->sparing = sparing;
    reads->returning = false;
    return !term || follow(reads, term) || !reads->fuel;
}

bool reads_add_condition(struct reads *reads, const struct term *term) {
    return add_term(reads, term, true);
}

void reads_add_transition(struct reads *reads, const uint32_t *edges, uint32_t count) {
    const struct network *network = reads->stepper.network;
    for (uint32_t i = 0; i < count; i++) {
        const struct edge *edge = &network->edges.items[edges[i]];
        PUSH(reads->stepper.pool, &reads->cells, cell_of_slot(network, network->processes.items[edge->process].slot));
        add_term(reads, edge->guard.term, true);
        add_term(reads, edge->channel, false);
    }
    for (uint32_t i = 0; i < count; i++)
        add_term(reads, network->edges.items[edges[i]].update, false);
    machine_undo(&reads->stepper.machine);
}

index_vector reads_take(struct reads *reads, struct pool *pool) {
    index_vector cells = {0};
    FOR_EACH (cell, &reads->cells) {
        if (!reads->listed[*cell])
            PUSH(pool, &cells, *cell);
        reads->listed[*cell] = true;
    }
    FOR_EACH (cell, &cells)
        reads->listed[*cell] = false;
    return cells;
}
