#include "analysis/symbolic/executor.h"

#include "analysis/ranges.h"

#include <string.h>

enum { DEEPEST_EXECUTION = 1000 };

static uint32_t *filled_with_none(struct pool *pool, size_t count) {
    return memset(pool_take(pool, count * sizeof(uint32_t)), 0xFF, count * sizeof(uint32_t));
}

void executor_init(struct executor *executor, struct normals *normals, const struct network *network,
                   const struct program *program) {
    const size_t cells = (size_t)program->slots.count + network->clocks.count;
    *executor = (struct executor){normals,
                                  network,
                                  program,
                                  .values = filled_with_none(normals->pool, cells),
                                  .owners = filled_with_none(normals->pool, program->slots.count),
                                  .marked = NEW_ARRAY(normals->pool, bool, cells)};
    for (uint32_t process = 0; process < network->processes.count; process++)
        executor->owners[network->processes.items[process].slot] = process;
}

static void roll_back(struct executor *executor, uint32_t length) {
    for (; executor->log.count > length; executor->log.count--)
        executor->values[LAST(&executor->log).cell] = LAST(&executor->log).value;
    executor->ended = false;
}

void executor_reset(struct executor *executor) {
    roll_back(executor, 0);
    executor->faults.count = executor->refusals.count = executor->reads.count = 0;
    executor->simultaneous = false;
}

_Noreturn static void give_up(const struct executor *executor) {
    pool_fail(executor->normals->pool, FAULT_UNSUPPORTED, "a term has no normal form");
}

uint32_t executor_atom(struct executor *executor, uint32_t cell) {
    const struct program *program = executor->program;
    if (cell >= program->slots.count)
        return normal_atom(executor->normals, NORMAL_CLOCK, cell - program->slots.count);
    return normal_make(executor->normals, NORMAL_SLOT, (int32_t)cell, NULL, 0, range_of_slot(program, cell));
}

static uint32_t location_of(struct executor *executor, uint32_t index) {
    struct normals *normals = executor->normals;
    const struct process *process = &executor->network->processes.items[index];
    const uint32_t atom = normal_atom(normals, NORMAL_PROCESS, index);
    const struct range range = {0, (int32_t)process->location_count - 1};
    const uint32_t own = range.high ? normal_make(normals, NORMAL_LIST, TAG_LOCATION, &atom, 1, range) : NORMAL_FALSE;
    uint32_t fails = NORMAL_FALSE;
    return normal_operation(normals, TERM_ADD, own, normal_constant(normals, (int32_t)process->first_location), &fails);
}

static uint32_t unchanged_value(struct executor *executor, uint32_t cell) {
    const struct program *program = executor->program;
    if (cell < program->slots.count) {
        const struct slot *slot = &program->slots.items[cell];
        if (executor->owners[cell] != NONE)
            return location_of(executor, executor->owners[cell]);
        if (slot->storage != STORAGE_STATE || executor->network->packing_of[cell] == NONE)
            return normal_constant(executor->normals, slot->storage == STORAGE_SCRATCH ? 0 : slot->initial);
    }
    PUSH(executor->normals->pool, &executor->reads, cell);
    return executor_atom(executor, cell);
}

uint32_t executor_read(struct executor *executor, uint32_t cell) {
    return executor->values[cell] == NONE ? unchanged_value(executor, cell) : executor->values[cell];
}

static void executor_write(struct executor *executor, uint32_t cell, uint32_t value) {
    PUSH(executor->normals->pool, &executor->log, (struct change){cell, executor->values[cell]});
    executor->values[cell] = value;
}

void executor_assume(struct executor *executor, uint32_t slot, int32_t value) {
    executor_write(executor, slot, normal_constant(executor->normals, value));
}

static void mark_cells(struct executor *executor, const change_vector *changes, bool mark) {
    FOR_EACH (change, changes)
        executor->marked[change->cell] = mark;
}

change_vector executor_changes(struct executor *executor, uint32_t since) {
    change_vector changes = {0};
    normals_spend(executor->normals, executor->log.count - since);
    for (uint32_t i = since; i < executor->log.count; i++) {
        const uint32_t cell = executor->log.items[i].cell;
        if (!executor->marked[cell])
            PUSH(executor->normals->pool, &changes, (struct change){cell, executor->values[cell]});
        executor->marked[cell] = true;
    }
    mark_cells(executor, &changes, false);
    return changes;
}

// Both `taken` and what the log holds from `since` on are changes to one earlier state. The result has the first where
// the condition holds, and the second elsewhere.
static void merge(struct executor *executor, uint32_t since, uint32_t condition, change_vector taken) {
    struct normals *normals = executor->normals;
    change_vector others = executor_changes(executor, since);
    const bool only_taken = executor->ended;
    FOR_EACH (change, &taken)
        if (!only_taken)
            change->value = normal_choice(normals, condition, change->value, executor_read(executor, change->cell));
    roll_back(executor, since);
    mark_cells(executor, &taken, true);
    FOR_EACH (change, &others)
        if (!only_taken && !executor->marked[change->cell])
            executor_write(executor, change->cell,
                           normal_choice(normals, condition, executor_read(executor, change->cell), change->value));
    mark_cells(executor, &taken, false);
    FOR_EACH (change, &taken)
        executor_write(executor, change->cell, change->value);
    RELEASE(normals->pool, &taken);
    RELEASE(normals->pool, &others);
}

static void note_failure(struct executor *executor, uint32_t condition, bool refuses) {
    struct normals *normals = executor->normals;
    if (condition == NORMAL_FALSE)
        return;
    executor->ended |= condition == NORMAL_TRUE;
    condition = normal_and(normals, condition,
                           normal_join(normals, NORMAL_AND, executor->conditions.items, executor->conditions.count));
    FOR_EACH (departure, &executor->departures)
        condition = normal_and(normals, condition, normal_not(normals, departure->condition));
    for (uint32_t i = 0; !refuses && i < executor->refusals.count; i++)
        condition = normal_and(normals, condition, normal_not(normals, executor->refusals.items[i]));
    index_vector *failures = refuses ? &executor->refusals : &executor->faults;
    PUSH(normals->pool, failures, condition);
}

static uint32_t truth_of(struct executor *executor, const struct term *term) {
    return normal_truth(executor->normals, executor_run(executor, term));
}

// One side of a branch: a function to apply to a term, or else a known value.
struct side {
    uint32_t (*run)(struct executor *executor, const struct term *term);
    const struct term *term;
    uint32_t value;
};

static uint32_t run_side(struct executor *executor, uint32_t condition, struct side side) {
    PUSH(executor->normals->pool, &executor->conditions, condition);
    const uint32_t value = side.term ? side.run(executor, side.term) : side.value;
    executor->conditions.count--;
    return value;
}

static uint32_t branch(struct executor *executor, uint32_t condition, struct side then, struct side otherwise) {
    if (executor->ended)
        return NORMAL_FALSE;
    if (condition <= NORMAL_TRUE)
        return run_side(executor, NORMAL_TRUE, condition ? then : otherwise);
    const uint32_t since = executor->log.count;
    const uint32_t first = run_side(executor, condition, then);
    const bool first_ended = executor->ended;
    const change_vector taken = executor_changes(executor, since);
    roll_back(executor, since);
    const uint32_t second = run_side(executor, normal_not(executor->normals, condition), otherwise);
    if (first_ended)
        return second;
    const uint32_t value = executor->ended ? first : normal_choice(executor->normals, condition, first, second);
    merge(executor, since, condition, taken);
    return value;
}

static uint32_t run_loop(struct executor *executor, const struct term *loop);

static uint32_t run_round(struct executor *executor, const struct term *loop) {
    if (++executor->depth > DEEPEST_EXECUTION)
        give_up(executor);
    executor_run(executor, loop->b);
    run_loop(executor, loop);
    executor->depth--;
    return NORMAL_FALSE;
}

static uint32_t run_loop(struct executor *executor, const struct term *loop) {
    uint32_t condition = truth_of(executor, loop->a);
    for (; condition == NORMAL_TRUE && !executor->ended; condition = truth_of(executor, loop->a))
        executor_run(executor, loop->b);
    return branch(executor, condition, (struct side){run_round, loop, 0}, (struct side){0});
}

static uint32_t run_return(struct executor *executor) {
    const uint32_t first = executor->call_conditions;
    const struct departure departure = {executor->conditions.count == first
                                            ? NORMAL_TRUE
                                            : normal_join(executor->normals, NORMAL_AND,
                                                          executor->conditions.items + first,
                                                          executor->conditions.count - first),
                                        executor_changes(executor, executor->call_log)};
    PUSH(executor->normals->pool, &executor->departures, departure);
    executor->ended = true;
    return NORMAL_FALSE;
}

// The first return whose condition holds is the one taken, so they are merged from the last.
static uint32_t run_call(struct executor *executor, const struct routine *routine) {
    const uint32_t outer[] = {executor->call_conditions, executor->call_log};
    const uint32_t first = executor->departures.count;
    executor->call_conditions = executor->conditions.count;
    executor->call_log = executor->log.count;
    executor_run(executor, routine->body);
    if (routine->returns_value && !executor->ended)
        note_failure(executor, NORMAL_TRUE, false);
    for (; executor->departures.count > first; executor->departures.count--)
        merge(executor, executor->call_log, LAST(&executor->departures).condition, LAST(&executor->departures).changes);
    executor->call_conditions = outer[0];
    executor->call_log = outer[1];
    return NORMAL_FALSE;
}

// The cells at `offset` from an address. After a failure an address can be any number, and is dropped.
static alternative_vector cells_at(struct executor *executor, uint32_t address, uint32_t offset, uint32_t end) {
    alternative_vector cells = normal_alternatives(executor->normals, address);
    uint32_t kept = 0;
    FOR_EACH (cell, &cells)
        if (cell->value + offset < end)
            cells.items[kept++] = (struct alternative){cell->condition, cell->value + offset};
    cells.count = kept;
    return cells;
}

static uint32_t old_value(struct executor *executor, uint32_t cell) {
    const uint32_t value = unchanged_value(executor, cell);
    return normal_is_constant(executor->normals, value)
               ? value
               : normal_make(executor->normals, NORMAL_OLD, 0, &value, 1, executor->normals->ranges.items[value]);
}

static uint32_t load(struct executor *executor, alternative_vector cells, bool old) {
    FOR_EACH (cell, &cells)
        cell->value = old ? old_value(executor, cell->value) : executor_read(executor, cell->value);
    const uint32_t value = normal_cases(executor->normals, &cells);
    RELEASE(executor->normals->pool, &cells);
    return value;
}

static void store(struct executor *executor, alternative_vector cells, uint32_t value, bool simultaneous) {
    struct normals *normals = executor->normals;
    const struct program *program = executor->program;
    executor->simultaneous |= simultaneous;
    FOR_EACH (cell, &cells) {
        const bool is_slot = cell->value < program->slots.count;
        const bool is_plain = cells.count == 1 && !executor->conditions.count && executor->values[cell->value] == NONE;
        if ((simultaneous && !is_plain) || (is_slot && executor->owners[cell->value] != NONE))
            give_up(executor);
        const uint32_t outside =
            is_slot ? normal_outside(normals, value, program->slots.items[cell->value].range) : NORMAL_FALSE;
        note_failure(executor, normal_and(normals, cell->condition, outside), program->range_disables);
        executor_write(executor, cell->value,
                       cells.count == 1
                           ? value
                           : normal_choice(normals, cell->condition, value, executor_read(executor, cell->value)));
    }
    RELEASE(normals->pool, &cells);
}

static uint32_t run_memory(struct executor *executor, const struct term *term) {
    const uint32_t end = executor->program->slots.count;
    const uint32_t address = executor_run(executor, term->a);
    if (term->kind == TERM_LOAD)
        return load(executor, cells_at(executor, address, 0, end), term->value);
    const uint32_t value = executor_run(executor, term->b);
    if (term->kind == TERM_ASSIGN)
        store(executor, cells_at(executor, address, 0, end), value, term->value);
    for (uint32_t i = 0; term->kind == TERM_COPY && i < (uint32_t)term->value; i++)
        store(executor, cells_at(executor, address, i, end), load(executor, cells_at(executor, value, i, end), false),
              false);
    return value;
}

static uint32_t calculate(struct executor *executor, enum term_kind kind, uint32_t a, uint32_t b) {
    uint32_t fails = NORMAL_FALSE;
    const uint32_t value = normal_operation(executor->normals, kind, a, b, &fails);
    note_failure(executor, fails, false);
    return value;
}

static uint32_t run_index(struct executor *executor, const struct term *term) {
    struct normals *normals = executor->normals;
    const uint32_t base = executor_run(executor, term->a);
    const uint32_t index = executor_run(executor, term->b);
    const struct range range = normals->ranges.items[index];
    note_failure(executor, normal_outside(normals, index, (struct range){term->low, term->high}), false);
    alternative_vector offsets = {0};
    for (int64_t value = max32(range.low, term->low); value <= min32(range.high, term->high); value++) {
        const struct alternative offset = {normal_equal(normals, index, normal_constant(normals, (int32_t)value)),
                                           normal_constant(normals, (int32_t)(value - term->low) * term->stride)};
        PUSH(normals->pool, &offsets, offset);
    }
    const uint32_t address = calculate(executor, TERM_ADD, base, normal_cases(normals, &offsets));
    RELEASE(normals->pool, &offsets);
    return address;
}

static alternative_vector clock_cells(struct executor *executor, const struct term *clock) {
    const uint32_t first = executor->program->slots.count;
    return cells_at(executor, executor_run(executor, clock), first, first + executor->network->clocks.count);
}

// A formula's own clocks have no cells, and are never set.
static uint32_t clock_value(struct executor *executor, const struct term *clock, bool old) {
    if (term_is_constant(clock) && (uint32_t)clock->value >= executor->network->clocks.count)
        return normal_atom(executor->normals, NORMAL_CLOCK, (uint32_t)clock->value);
    return load(executor, clock_cells(executor, clock), old);
}

static uint32_t run_clock_term(struct executor *executor, const struct term *term) {
    struct normals *normals = executor->normals;
    const bool sets = term->kind == TERM_CLOCK_SET;
    const alternative_vector targets = sets ? clock_cells(executor, term->a) : (alternative_vector){0};
    const uint32_t left = sets ? NORMAL_FALSE : clock_value(executor, term->a, false);
    const uint32_t right = clock_value(executor, term->b, sets && term->value);
    const uint32_t number = executor_run(executor, term->c);
    const struct range allowed = {sets ? 0 : -LARGEST_CLOCK_CONSTANT, LARGEST_CLOCK_CONSTANT};
    note_failure(executor, normal_outside(normals, number, allowed), false);
    if (!sets)
        return NORMAL_OF(normals, NORMAL_LIST, term->value ? TAG_STRICT_BOUND : TAG_WEAK_BOUND, left, right, number);
    const uint32_t parts[] = {right, number};
    store(executor, targets, normal_make(normals, NORMAL_LIST, TAG_PLAIN, parts, 2, range_everything()), term->value);
    return NORMAL_FALSE;
}

static uint32_t run_control(struct executor *executor, const struct term *term) {
    const uint32_t condition = truth_of(executor, term->a);
    const struct side rest = {truth_of, term->b, 0};
    if (term->kind == TERM_CONDITIONAL)
        return branch(executor, condition, (struct side){executor_run, term->b, 0},
                      (struct side){executor_run, term->c, 0});
    return term->kind == TERM_AND ? branch(executor, condition, rest, (struct side){.value = NORMAL_FALSE})
                                  : branch(executor, condition, (struct side){.value = NORMAL_TRUE}, rest);
}

static uint32_t run_term(struct executor *executor, const struct term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return normal_constant(executor->normals, term->value);
    case TERM_LOAD:
    case TERM_ASSIGN:
    case TERM_COPY:
        return run_memory(executor, term);
    case TERM_INDEX:
        return run_index(executor, term);
    case TERM_NOT:
        return normal_not(executor->normals, truth_of(executor, term->a));
    case TERM_AND:
    case TERM_OR:
    case TERM_CONDITIONAL:
        return run_control(executor, term);
    case TERM_CLOCK_BOUND:
    case TERM_CLOCK_SET:
        return run_clock_term(executor, term);
    case TERM_LOOP:
        return term->value ? run_round(executor, term) : run_loop(executor, term);
    case TERM_CALL:
        return run_call(executor, term->routine);
    case TERM_ASSERT:
        note_failure(executor, normal_not(executor->normals, truth_of(executor, term->a)), false);
        return NORMAL_FALSE;
    case TERM_CLOCK_RATE:
    case TERM_UNSUPPORTED:
    case TERM_TO_INTEGER:
        give_up(executor);
    case TERM_RETURN:
        return run_return(executor);
    default: {
        const uint32_t a = executor_run(executor, term->a);
        const uint32_t b = executor_run(executor, term->b);
        return term->kind == TERM_SEQUENCE || executor->ended ? b : calculate(executor, term->kind, a, b);
    }
    }
}

uint32_t executor_run(struct executor *executor, const struct term *term) {
    if (!term || executor->ended)
        return NORMAL_FALSE;
    if (++executor->depth > DEEPEST_EXECUTION || term->real)
        give_up(executor);
    normals_spend(executor->normals, 1);
    const uint32_t value = run_term(executor, term);
    executor->depth--;
    return value;
}
