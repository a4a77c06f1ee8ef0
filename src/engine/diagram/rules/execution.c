#include "engine/diagram/rules/execution.h"

#include "code/arithmetic.h"

// A loop may never end in states that cannot be reached. One whose end depends on the state is far dearer.
enum { MOST_ROUNDS = 200000, MOST_OPEN_ROUNDS = 1100 };

void execution_init(struct execution *execution, const struct encoding *encoding, const struct program *program) {
    *execution =
        (struct execution){{encoding->manager, NULL},
                           encoding,
                           program,
                           .memory = NEW_ARRAY(encoding->manager->pool, struct stored_word, program->slots.count)};
}

void execution_begin(struct execution *execution, dd_t care) {
    enum { WORK_OF_A_RUN = 10 };
    struct pool *parent = execution->space.manager->pool;
    FOR_EACH (slot, &execution->journal)
        execution->memory[*slot].where = DD_FALSE;
    pool_destroy(execution->space.pool);
    *execution = (struct execution){{execution->space.manager, pool_child(parent)},
                                    execution->encoding,
                                    execution->program,
                                    execution->memory,
                                    .focus = DD_TRUE,
                                    .active = DD_TRUE,
                                    .alive = care,
                                    .obstacle = execution->obstacle,
                                    .obstacle_count = execution->obstacle_count};
    PUSH(execution->space.pool, &execution->clock_cases, (struct clock_case){.where = DD_TRUE});
    dd_spend(execution->space.manager, WORK_OF_A_RUN);
}

void execution_focus(struct execution *execution, dd_t care) {
    execution_begin(execution, care);
    execution->focus = care;
}

static bool is_reached(const struct execution *execution) {
    return dd_meets(execution->space.manager, execution->active, execution->alive);
}

dd_t execution_disable(struct execution *execution, dd_t where) {
    struct dd_manager *manager = execution->space.manager;
    const dd_t lost = dd_and(manager, dd_and(manager, execution->active, where), execution->alive);
    execution->alive = dd_except(manager, execution->alive, lost);
    return lost;
}

void execution_fail(struct execution *execution, dd_t where) {
    execution->fails = dd_or(execution->space.manager, execution->fails, execution_disable(execution, where));
}

void execution_give_up(struct execution *execution, struct span span, const char *what) {
    if (!is_reached(execution))
        return;
    execution->obstacle = (struct obstacle){what, span};
    execution->obstacle_count++;
    execution_fail(execution, DD_TRUE);
}

void obstacle_raise(struct pool *pool, struct obstacle obstacle) {
    refuse_at(pool, obstacle.span, NULL, "it cannot encode %s", obstacle.what);
}

word_value_vector execution_values(struct execution *execution, struct word word, struct span span) {
    word_value_vector values = {0};
    int32_t constant = 0;
    if (word_is_constant(word, &constant)) {
        if (is_reached(execution))
            PUSH(execution->space.pool, &values, (struct word_value){constant, DD_TRUE});
        return values;
    }
    const dd_t care = dd_and(execution->space.manager, execution->active, execution->alive);
    if (word_list_values(execution->space, word, care, MOST_VALUES, &values))
        return values;
    execution_give_up(execution, span, "an index, an exponent or a clock bound with so many values");
    return (word_value_vector){0};
}

static struct word zero(const struct execution *execution) {
    return word_constant(execution->space, 0);
}

static struct word value_before(const struct execution *execution, uint32_t slot) {
    const struct bitfield *field = encoding_field(execution->encoding, slot);
    return field ? word_confine(execution->space, field_read(execution->space, field), execution->focus)
                 : word_constant(execution->space, execution->program->slots.items[slot].initial);
}

// The counter of a loop in one branch has another value in the other, and should still be a constant.
struct word execution_load(struct execution *execution, uint32_t slot) {
    const struct stored_word *stored = &execution->memory[slot];
    return stored->where == DD_FALSE ? value_before(execution, slot)
                                     : word_simplify(execution->space, stored->value, execution->active);
}

static bool is_state(const struct execution *execution, uint32_t slot) {
    return execution->program->slots.items[slot].storage == STORAGE_STATE;
}

void execution_put(struct execution *execution, uint32_t slot, struct word value) {
    struct stored_word *stored = &execution->memory[slot];
    if (execution->active == DD_FALSE)
        return;
    if (stored->where == DD_FALSE) {
        PUSH(execution->space.pool, &execution->journal, slot);
        stored->value = is_state(execution, slot) ? value_before(execution, slot) : value;
    }
    stored->value = word_if(execution->space, execution->active, value, stored->value);
    stored->where = dd_or(execution->space.manager, stored->where, execution->active);
}

// Loads `offset` slots past an address, whose values are given.
static struct word load_at(struct execution *execution, const word_value_vector *addresses, uint32_t offset, bool old) {
    struct word result = zero(execution);
    FOR_EACH (address, addresses) {
        const uint32_t slot = (uint32_t)address->value + offset;
        const struct word value =
            old && is_state(execution, slot) ? value_before(execution, slot) : execution_load(execution, slot);
        result = word_if(execution->space, address == addresses->items ? DD_TRUE : address->where, value, result);
    }
    return result;
}

static void store(struct execution *execution, uint32_t slot, struct word value, bool must_agree) {
    const struct workspace space = execution->space;
    const struct range range = execution->program->slots.items[slot].range;
    if (must_agree) {
        const dd_t is_assigned = is_state(execution, slot) ? execution->memory[slot].where : DD_TRUE;
        execution_disable(execution, dd_except(space.manager, is_assigned,
                                               word_equal(space, execution_load(execution, slot), value)));
    }
    const dd_t is_outside = dd_not(word_within(space, value, range.low, range.high));
    if (execution->program->range_disables)
        execution_disable(execution, is_outside);
    else
        execution_fail(execution, is_outside);
    execution_put(execution, slot, value);
}

static void store_at(struct execution *execution, const word_value_vector *addresses, uint32_t offset,
                     struct word value, bool must_agree) {
    const dd_t active = execution->active;
    FOR_EACH (address, addresses) {
        execution->active = addresses->count == 1 ? active : dd_and(execution->space.manager, active, address->where);
        store(execution, (uint32_t)address->value + offset, value, must_agree);
    }
    execution->active = active;
}

static struct word run_load(struct execution *execution, const struct term *term) {
    if (term_is_constant(term->a) && !term->value)
        return execution_load(execution, (uint32_t)term->a->value);
    const word_value_vector addresses = execution_values(execution, execute(execution, term->a), term->span);
    return load_at(execution, &addresses, 0, term->value);
}

static struct word run_store(struct execution *execution, const struct term *term) {
    const struct word address = execute(execution, term->a);
    const struct word operand = execute(execution, term->b);
    const word_value_vector targets = execution_values(execution, address, term->span);
    if (term->kind == TERM_ASSIGN) {
        store_at(execution, &targets, 0, operand, term->value);
        return operand;
    }
    const word_value_vector sources = execution_values(execution, operand, term->span);
    for (uint32_t offset = 0; offset < (uint32_t)term->value; offset++)
        store_at(execution, &targets, offset, load_at(execution, &sources, offset, false), false);
    return operand;
}

static struct word checked(struct execution *execution, struct word word) {
    dd_t overflows = DD_FALSE;
    word = word_narrow(execution->space, word, &overflows);
    execution_fail(execution, overflows);
    return word;
}

static struct word run_index(struct execution *execution, const struct term *term) {
    const struct workspace space = execution->space;
    const struct word base = execute(execution, term->a);
    const struct word index = execute(execution, term->b);
    execution_fail(execution, dd_not(word_within(space, index, term->low, term->high)));
    const struct word offset = word_subtract(space, index, word_constant(space, term->low));
    return checked(execution, word_add(space, base, word_multiply(space, offset, word_constant(space, term->stride))));
}

static struct word apply_to_constants(struct execution *execution, enum term_kind kind, int32_t a, int32_t b) {
    int32_t result = 0;
    if (!arithmetic_apply(kind, a, b, &result))
        execution_fail(execution, DD_TRUE);
    return word_constant(execution->space, result);
}

static struct word raise_to(struct execution *execution, const struct term *term, struct word base, int32_t exponent) {
    const word_value_vector values = execution_values(execution, base, term->span);
    const dd_t active = execution->active;
    struct word result = zero(execution);
    FOR_EACH (value, &values) {
        execution->active = dd_and(execution->space.manager, active, value->where);
        result = word_if(execution->space, value->where,
                         apply_to_constants(execution, TERM_POWER, value->value, exponent), result);
    }
    execution->active = active;
    return result;
}

// A shift or a power takes the values of its right operand one by one.
static struct word apply_exponent(struct execution *execution, const struct term *term, struct word a, struct word b) {
    execution_fail(execution, word_sign(b));
    const word_value_vector exponents = execution_values(execution, b, term->span);
    const dd_t active = execution->active;
    struct word result = zero(execution);
    FOR_EACH (exponent, &exponents) {
        const int32_t places = min32(exponent->value, 32) * (term->kind == TERM_SHIFT_LEFT ? 1 : -1);
        execution->active = dd_and(execution->space.manager, active, exponent->where);
        result = word_if(execution->space, exponent->where,
                         term->kind == TERM_POWER ? raise_to(execution, term, a, exponent->value)
                                                  : word_shift(execution->space, a, places),
                         result);
    }
    execution->active = active;
    return result;
}

// A quotient that overflows makes the remainder invalid too.
static struct word apply_division(struct execution *execution, enum term_kind kind, struct word a, struct word b) {
    execution_fail(execution, dd_not(word_is_true(execution->space, b)));
    const struct division division = word_divide(execution->space, a, b);
    const struct word quotient = checked(execution, division.quotient);
    return kind == TERM_DIVIDE ? quotient : division.remainder;
}

static dd_t compare(struct workspace space, enum term_kind kind, struct word a, struct word b) {
    if (kind == TERM_EQUAL || kind == TERM_UNEQUAL)
        return dd_flip(word_equal(space, a, b), kind == TERM_UNEQUAL);
    if (kind == TERM_LESS || kind == TERM_GREATER_EQUAL)
        return dd_flip(word_less(space, a, b), kind == TERM_GREATER_EQUAL);
    return dd_flip(word_less(space, b, a), kind == TERM_LESS_EQUAL);
}

static struct word apply(struct execution *execution, const struct term *term, struct word a, struct word b) {
    const struct workspace space = execution->space;
    switch (term->kind) {
    case TERM_ADD:
        return word_add(space, a, b);
    case TERM_SUBTRACT:
        return word_subtract(space, a, b);
    case TERM_MULTIPLY:
        return word_multiply(space, a, b);
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        return apply_division(execution, term->kind, a, b);
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
    case TERM_POWER:
        return apply_exponent(execution, term, a, b);
    case TERM_MINIMUM:
    case TERM_MAXIMUM:
        return word_if(space, dd_flip(word_less(space, a, b), term->kind == TERM_MAXIMUM), a, b);
    case TERM_BIT_AND:
        return word_bitwise(space, dd_and, a, b);
    case TERM_BIT_OR:
        return word_bitwise(space, dd_or, a, b);
    case TERM_BIT_XOR:
        return word_bitwise(space, dd_xor, a, b);
    default:
        return word_of_truth(space, compare(space, term->kind, a, b));
    }
}

static struct word run_arithmetic(struct execution *execution, const struct term *term) {
    const struct word a = execute(execution, term->a);
    const struct word b = execute(execution, term->b);
    int32_t left = 0;
    int32_t right = 0;
    if (word_is_constant(a, &left) && word_is_constant(b, &right))
        return apply_to_constants(execution, term->kind, left, right);
    return checked(execution, apply(execution, term, a, b));
}

// Whether a term neither fails nor has effects, by its form, so that it does not matter where control is.
static bool is_plain(const struct term *term) {
    if (!term || term_is_constant(term))
        return true;
    if (term->kind == TERM_LOAD)
        return term_is_constant(term->a) && !term->real;
    const bool is_logical = term->kind == TERM_NOT || (term->kind >= TERM_EQUAL && term->kind <= TERM_OR);
    return is_logical && is_plain(term->b) && is_plain(term->a);
}

// Returns where the operator has the value that its left operand alone cannot give it.
static dd_t test_both(struct execution *execution, const struct term *term) {
    struct dd_manager *manager = execution->space.manager;
    const dd_t active = execution->active;
    const dd_t is_open = dd_flip(execute_test(execution, term->a), term->kind == TERM_OR);
    if (!is_plain(term->b))
        execution->active = dd_and(manager, active, is_open);
    const bool is_needed = is_open != DD_FALSE && execution->active != DD_FALSE;
    const dd_t right = is_needed ? execute_test(execution, term->b) : DD_FALSE;
    execution->active = active;
    return dd_and(manager, is_open, dd_flip(right, term->kind == TERM_OR));
}

dd_t execute_test(struct execution *execution, const struct term *term) {
    if (term->kind == TERM_NOT)
        return dd_not(execute_test(execution, term->a));
    if (term->kind == TERM_AND || term->kind == TERM_OR)
        return dd_flip(test_both(execution, term), term->kind == TERM_OR);
    return word_is_true(execution->space, execute(execution, term));
}

static struct word run_branch(struct execution *execution, dd_t active, const struct term *term) {
    execution->active = active;
    return is_reached(execution) ? execute(execution, term) : zero(execution);
}

static struct word run_conditional(struct execution *execution, const struct term *term) {
    struct dd_manager *manager = execution->space.manager;
    const dd_t condition = execute_test(execution, term->a);
    const dd_t active = execution->active;
    const struct word then = run_branch(execution, dd_and(manager, active, condition), term->b);
    const dd_t after_then = execution->active;
    const struct word otherwise = run_branch(execution, dd_except(manager, active, condition), term->c);
    execution->active = dd_or(manager, after_then, execution->active);
    return word_if(execution->space, condition, then, otherwise);
}

static void run_loop(struct execution *execution, const struct term *loop) {
    struct dd_manager *manager = execution->space.manager;
    dd_t exits = DD_FALSE;
    for (uint32_t round = 0, open_rounds = 0; is_reached(execution); round++) {
        const dd_t goes_on = round == 0 && loop->value ? DD_TRUE : execute_test(execution, loop->a);
        exits = dd_or(manager, exits, dd_except(manager, execution->active, goes_on));
        open_rounds += !dd_is_constant(goes_on);
        run_branch(execution, dd_and(manager, execution->active, goes_on), loop->b);
        if (++execution->rounds > MOST_ROUNDS || open_rounds > MOST_OPEN_ROUNDS)
            execution_give_up(execution, loop->span, "a loop with so many rounds");
    }
    execution->active = dd_or(manager, exits, execution->active);
}

static void run_call(struct execution *execution, const struct term *term) {
    const dd_t active = execution->active;
    if (++execution->rounds > MOST_ROUNDS)
        execution_give_up(execution, term->span, "so many calls in one step");
    run_branch(execution, active, term->routine->body);
    if (term->routine->returns_value)
        execution_fail(execution, DD_TRUE);
    execution->active = active;
}

// The states of the case are the active ones.
static void add_clock_update(struct execution *execution, struct clock_case *known, struct clock_update update,
                             bool is_simultaneous) {
    const uint32_t source = update.source;
    struct clock_update *replaced = NULL;
    FOR_EACH (earlier, &known->updates) {
        if (earlier->clock == source && !is_simultaneous)
            update = (struct clock_update){update.clock, earlier->source, update.offset + earlier->offset};
        if (earlier->clock == update.clock)
            replaced = earlier;
    }
    if (update.offset > LARGEST_CLOCK_CONSTANT)
        execution_fail(execution, DD_TRUE);
    else if (replaced && is_simultaneous && memcmp(replaced, &update, sizeof update) != 0)
        execution_disable(execution, DD_TRUE);
    else if (replaced)
        *replaced = update;
    else
        PUSH(execution->space.pool, &known->updates, update);
}

// Splits each case that is partly in `where`.
static void update_clock(struct execution *execution, const struct term *term, struct clock_update update, dd_t where) {
    struct dd_manager *manager = execution->space.manager;
    for (uint32_t i = 0, count = execution->clock_cases.count; i < count; i++) {
        struct clock_case rest = execution->clock_cases.items[i];
        execution->active = dd_and(manager, rest.where, where);
        rest.where = dd_except(manager, rest.where, where);
        if (count > MOST_VALUES)
            execution_give_up(execution, term->span, "a step that sets clocks in so many ways");
        if (!is_reached(execution))
            continue;
        if (dd_meets(manager, rest.where, execution->alive)) {
            UNSHARE(execution->space.pool, &rest.updates);
            PUSH(execution->space.pool, &execution->clock_cases, rest);
        }
        execution->clock_cases.items[i].where = execution->active;
        add_clock_update(execution, &execution->clock_cases.items[i], update, term->value);
    }
}

static void run_clock_set(struct execution *execution, const struct term *term) {
    struct dd_manager *manager = execution->space.manager;
    const struct word clock = execute(execution, term->a);
    const struct word source = execute(execution, term->b);
    const struct word offset = execute(execution, term->c);
    execution_fail(execution, dd_not(word_within(execution->space, offset, 0, LARGEST_CLOCK_CONSTANT)));
    const clock_operands_vector all = execution_clock_operands(execution, clock, source, offset, term->span);
    const dd_t active = execution->active;
    FOR_EACH (each, &all)
        update_clock(execution, term, (struct clock_update){each->left, each->right, each->constant},
                     dd_and(manager, active, each->where));
    execution->active = active;
}

clock_operands_vector execution_clock_operands(struct execution *execution, struct word left, struct word right,
                                               struct word constant, struct span span) {
    struct dd_manager *manager = execution->space.manager;
    const dd_t active = execution->active;
    const word_value_vector lefts = execution_values(execution, left, span);
    clock_operands_vector all = {0};
    FOR_EACH (a, &lefts) {
        execution->active = dd_and(manager, active, a->where);
        const word_value_vector rights = execution_values(execution, right, span);
        FOR_EACH (b, &rights) {
            const dd_t where = dd_and(manager, a->where, b->where);
            execution->active = dd_and(manager, active, where);
            const word_value_vector constants = execution_values(execution, constant, span);
            FOR_EACH (c, &constants)
                PUSH(execution->space.pool, &all,
                     (struct clock_operands){(uint32_t)a->value, (uint32_t)b->value, c->value,
                                             dd_and(manager, where, c->where)});
        }
    }
    execution->active = active;
    return all;
}

static void run_statement(struct execution *execution, const struct term *term) {
    if (term->kind == TERM_CLOCK_SET)
        run_clock_set(execution, term);
    else if (term->kind == TERM_LOOP)
        run_loop(execution, term);
    else if (term->kind == TERM_ASSERT)
        execution_fail(execution, dd_not(execute_test(execution, term->a)));
    else if (term->kind == TERM_CALL)
        run_call(execution, term);
    else if (term->kind == TERM_RETURN)
        execution->active = DD_FALSE;
    else
        execution_give_up(execution, term->span, term->kind == TERM_UNSUPPORTED ? term->feature : "real numbers");
}

struct word execute(struct execution *execution, const struct term *term) {
    if (term->kind >= TERM_ADD && term->kind <= TERM_GREATER_EQUAL)
        return run_arithmetic(execution, term);
    switch (term->kind) {
    case TERM_CONSTANT:
        return word_constant(execution->space, term->value);
    case TERM_INDEX:
        return run_index(execution, term);
    case TERM_NOT:
    case TERM_AND:
    case TERM_OR:
        return word_of_truth(execution->space, execute_test(execution, term));
    case TERM_CONDITIONAL:
        return run_conditional(execution, term);
    case TERM_SEQUENCE:
        execute(execution, term->a);
        return execution->active == DD_FALSE ? zero(execution) : execute(execution, term->b);
    case TERM_LOAD:
    case TERM_ASSIGN:
    case TERM_COPY:
        if (!term->real)
            return term->kind == TERM_LOAD ? run_load(execution, term) : run_store(execution, term);
        __attribute__((fallthrough));
    default:
        run_statement(execution, term);
        return zero(execution);
    }
}
