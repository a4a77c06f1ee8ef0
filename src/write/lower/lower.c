#include "write/lower/lower.h"

#include "analysis/ranges.h"
#include "write/lower/memory.h"
#include "write/lower/operators.h"

enum {
    MOST_UNROLLED = 128,    // rounds of a loop in an update, after which a "while" does the rest
    MOST_OPEN_ROUNDS = 400, // of a loop in a condition, with a test that depends on the state
    MOST_TERMS = 2000000,   // followed for one label
};

struct lowering {
    struct flow flow;
    struct simultaneous simultaneous;
    uint32_t work;
};

static const struct expression *value_of(struct lowering *lowering, const struct term *term);
static void perform(struct lowering *lowering, const struct term *term);

static const struct expression *zero(const struct lowering *lowering) {
    return make_constant(lowering->flow.pool, 0);
}

static void check_term(struct lowering *lowering, const struct term *term) {
    struct pool *pool = lowering->flow.pool;
    if (term->kind == TERM_UNSUPPORTED)
        refuse_at(pool, term->span, "remove it, or convert to .xml or .xta", "TChecker cannot express %s",
                  term->feature);
    if (term->real || (term->kind >= TERM_REAL_CONSTANT && term->kind <= TERM_TO_INTEGER))
        refuse_at(pool, term->span, "use integers, or convert to .xml or .xta",
                  "TChecker has no doubles, and one is needed here");
    if (++lowering->work > MOST_TERMS)
        refuse_at(pool, lowering->flow.span, "make its loops shorter",
                  "with its loops unrolled, this has more than the limit of %d operations", MOST_TERMS);
}

// Evaluates from left to right, keeping a value aside if a later operand might change it.
static void operands_of(struct lowering *lowering, const struct term *term, const struct expression *values[3]) {
    const struct term *const operands[] = {term->a, term->b, term->c};
    for (uint32_t i = 0; i < COUNT_OF(operands); i++) {
        values[i] = operands[i] ? value_of(lowering, operands[i]) : zero(lowering);
        if ((i < 1 && term->b && term->b->effects) || (i < 2 && term->c && term->c->effects))
            values[i] = flow_keep(&lowering->flow, values[i]);
    }
}

// A branch of "a && b" or "a || b" may be a truth value in the place of a term.
struct arm {
    const struct term *term;
    bool is_test, truth;
};

static const struct expression *value_of_arm(struct lowering *lowering, struct arm arm) {
    struct pool *pool = lowering->flow.pool;
    if (!arm.term)
        return make_constant(pool, arm.truth);
    const struct expression *value = value_of(lowering, arm.term);
    return arm.is_test ? make_not(pool, make_not(pool, value)) : value;
}

static void follow_arm(struct lowering *lowering, struct arm arm, bool wanted) {
    if (!wanted && arm.term)
        perform(lowering, arm.term);
    if (!wanted)
        return;
    const struct expression *value = value_of_arm(lowering, arm);
    if (value->is_address && arm.term)
        refuse_at(lowering->flow.pool, arm.term->span, "make the choice with 'if'",
                  "a choice between variables that has effects cannot be converted");
    flow_bind(&lowering->flow, CHOSEN_SLOT, value);
}

static const struct expression *choose(struct lowering *lowering, const struct term *term, bool wanted) {
    struct flow *flow = &lowering->flow;
    const struct arm second = {term->b, term->kind != TERM_CONDITIONAL, false};
    const struct arm arms[] = {term->kind == TERM_OR ? (struct arm){.truth = true} : second,
                               term->kind == TERM_OR ? second : (struct arm){.term = term->c}};
    const struct expression *test = make_not(flow->pool, make_not(flow->pool, value_of(lowering, term->a)));
    if (!flow->here.is_open)
        return zero(lowering);
    if (is_constant(test) && wanted)
        return value_of_arm(lowering, arms[!test->value]);
    if (is_constant(test)) {
        follow_arm(lowering, arms[!test->value], false);
        return zero(lowering);
    }
    if (wanted && !term->b->effects && !(term->c && term->c->effects)) {
        const struct expression *then = value_of_arm(lowering, arms[0]);
        const struct expression *otherwise = value_of_arm(lowering, arms[1]);
        return term->kind == TERM_CONDITIONAL
                   ? make_choice(flow->pool, test, then, otherwise)
                   : make_binary(flow->pool, term->kind, test, arms[0].term ? then : otherwise);
    }
    struct fork fork = flow_begin_fork(flow, test);
    follow_arm(lowering, arms[0], wanted);
    flow_otherwise(flow, &fork);
    follow_arm(lowering, arms[1], wanted);
    flow_end_fork(flow, &fork);
    return flow_read(flow, CHOSEN_SLOT);
}

// Adds the slots whose bindings differ from those before. Returns whether any is new.
static bool note_changes(const struct flow *flow, const struct way *before, struct interner *changed) {
    const uint32_t count = changed->keys.count;
    FOR_EACH (old, &before->bindings)
        if (flow->here.is_open && flow_read(flow, old->slot) != old->value)
            set_add(changed, old->slot);
    return changed->keys.count > count;
}

static void generalise_all(struct flow *flow, const struct interner *slots) {
    FOR_EACH (key, &slots->keys) {
        uint32_t slot = 0;
        memcpy(&slot, key->bytes, sizeof slot);
        flow_generalise(flow, slot);
    }
}

// Writes a "while". What the body changes must be in locals, which is known only once the body has been followed.
// A test that needs statements is in CHOSEN_SLOT at the start of each round.
static void keep_loop(struct lowering *lowering, const struct term *loop, const struct expression *first_test) {
    struct flow *flow = &lowering->flow;
    const uint32_t exit_count = flow->frame->exits.count;
    struct interner changed = {.pool = flow->pool};
    if (loop->a->effects) {
        flow_bind(flow, CHOSEN_SLOT, first_test);
        set_add(&changed, CHOSEN_SLOT);
    }
    for (;;) {
        generalise_all(flow, &changed);
        const struct way before = flow_copy_way(flow);
        const struct expression *test = loop->a->effects ? flow_read(flow, CHOSEN_SLOT) : value_of(lowering, loop->a);
        struct sequence *body = flow->here.code = NEW(flow->pool, struct sequence);
        perform(lowering, loop->b);
        if (loop->a->effects && flow->here.is_open)
            flow_bind(flow, CHOSEN_SLOT, value_of(lowering, loop->a));
        const bool is_stable = !note_changes(flow, &before, &changed);
        if (is_stable && flow->here.is_open)
            generalise_all(flow, &changed);
        flow->here = before;
        if (!is_stable) {
            flow->frame->exits.count = exit_count;
            continue;
        }
        const bool may_leave = flow->frame->exits.count > exit_count;
        test = may_leave ? make_and(flow->pool, make_not(flow->pool, flow->frame->has_left), test) : test;
        add_compound(flow->pool, flow->here.code, STATEMENT_WHILE, flow_checked(flow, test));
        LAST(&flow->here.code->statements).body = body; // not a copy: an exit may yet add to it
        if (may_leave)
            flow_continue_unless_left(flow);
        return;
    }
}

// Whether a test is false wherever it is not an invalid evaluation, as once a counter has passed the end of an array.
static bool is_false_or_invalid(const struct flow *flow, const struct expression *test) {
    const struct expression *error = flow->variables->error;
    if (is_operation(test, TERM_AND))
        return is_false_or_invalid(flow, test->a) || is_false_or_invalid(flow, test->b);
    const struct expression *core = test->kind == EXPRESSION_NOT ? test->a : test;
    return core == error ||
           (core->kind == EXPRESSION_BINARY && core->operation < TERM_AND && (core->a == error || core->b == error));
}

static void follow_loop(struct lowering *lowering, const struct term *loop, uint32_t open_rounds) {
    struct flow *flow = &lowering->flow;
    for (uint32_t round = 0; flow->here.is_open; round++) {
        const struct expression *test = make_not(flow->pool, make_not(flow->pool, value_of(lowering, loop->a)));
        if (is_false(test) || !flow->here.is_open)
            return;
        if (flow->update && (!is_true(test) || round == MOST_UNROLLED)) {
            keep_loop(lowering, loop, test);
            return;
        }
        if (is_true(test)) {
            perform(lowering, loop->b);
            continue;
        }
        if (is_false_or_invalid(flow, test)) {
            flow_fail_if(flow, test);
            return;
        }
        if (open_rounds == MOST_OPEN_ROUNDS)
            refuse_at(flow->pool, loop->span, "give its counter or its limit a smaller range",
                      "a condition has no loops in TChecker, and this one may take more than %d rounds",
                      MOST_OPEN_ROUNDS);
        struct fork fork = flow_begin_fork(flow, flow_checked(flow, test));
        perform(lowering, loop->b);
        follow_loop(lowering, loop, open_rounds + 1);
        flow_otherwise(flow, &fork);
        flow_end_fork(flow, &fork);
        return;
    }
}

static void follow_call(struct lowering *lowering, const struct routine *routine) {
    struct flow *flow = &lowering->flow;
    struct frame_of_call frame;
    flow_enter(flow, &frame);
    perform(lowering, routine->body);
    flow_fail_if(flow, make_constant(flow->pool, routine->returns_value));
    flow_fail_if(flow, flow_return(flow));
}

// Returns the value, if it is wanted.
static const struct expression *follow_store(struct lowering *lowering, const struct term *term, bool wanted) {
    struct flow *flow = &lowering->flow;
    const struct expression *values[3];
    operands_of(lowering, term, values);
    if (!flow->here.is_open)
        return zero(lowering);
    if (term->kind == TERM_COPY) {
        for (uint32_t i = 0; i < 2; i++)
            values[i] = flow_keep(flow, values[i]);
        for (int32_t i = 0; i < term->value && flow->here.is_open; i++)
            memory_store(flow, (struct address){values[0], i, term->span},
                         memory_load(flow, (struct address){values[1], i, term->span}));
    } else if (term->value) {
        simultaneous_store(flow, &lowering->simultaneous, (uint32_t)values[0]->value, values[1]);
    } else {
        values[1] = wanted ? flow_keep(flow, values[1]) : values[1];
        memory_store(flow, (struct address){values[0], 0, term->span}, values[1]);
    }
    return values[1];
}

static void follow_clock_set(struct lowering *lowering, const struct term *term) {
    struct flow *flow = &lowering->flow;
    const struct expression *values[3];
    operands_of(lowering, term, values);
    if (term->value)
        simultaneous_set_clock(flow, &lowering->simultaneous,
                               (struct statement){STATEMENT_CLOCK, .value = values[2], (uint32_t)values[0]->value,
                                                  (uint32_t)values[1]->value},
                               term->span);
    else if (flow->here.is_open)
        memory_set_clock(flow, (struct address){values[0], 0, term->span}, (struct address){values[1], 0, term->span},
                         values[2]);
}

// Passes over a term whose value is a double that nothing needs, but for its other effects.
static void drop_real(struct lowering *lowering, const struct term *term) {
    if (!term || !term->effects)
        return;
    if (!term->real || term->kind == TERM_CONDITIONAL) {
        perform(lowering, term);
        return;
    }
    drop_real(lowering, term->a);
    drop_real(lowering, term->b);
    drop_real(lowering, term->c);
}

static bool is_untested_clock(const struct variables *variables, const struct term *clock) {
    const struct program *program = &variables->network->program;
    const struct range clocks = range_of_term(program, clock);
    for (int32_t i = clocks.low; i <= clocks.high; i++)
        if ((uint32_t)i >= variables->network->clocks.count || program->tested_clocks[i])
            return false;
    return true;
}

// Returns whether it has dealt with the term.
static bool drop_if_real(struct lowering *lowering, const struct term *term) {
    const struct variables *variables = lowering->flow.variables;
    if (!variables->drops_reals)
        return false;
    if (term->kind == TERM_CLOCK_SET && term->c->real && is_untested_clock(variables, term->a))
        drop_real(lowering, term->c);
    else if (term->real && term->effects && term->kind == TERM_CONDITIONAL)
        choose(lowering, term, false);
    else if (term->real)
        drop_real(lowering, term);
    else
        return false;
    return true;
}

static void perform(struct lowering *lowering, const struct term *term) {
    struct flow *flow = &lowering->flow;
    if (!flow->here.is_open || drop_if_real(lowering, term))
        return;
    check_term(lowering, term);
    switch (term->kind) {
    case TERM_SEQUENCE:
        perform(lowering, term->a);
        perform(lowering, term->b);
        break;
    case TERM_AND:
    case TERM_OR:
    case TERM_CONDITIONAL:
        choose(lowering, term, false);
        break;
    case TERM_ASSIGN:
    case TERM_COPY:
        follow_store(lowering, term, false);
        break;
    case TERM_CLOCK_SET:
        follow_clock_set(lowering, term);
        break;
    case TERM_LOOP:
        if (term->value)
            perform(lowering, term->b);
        follow_loop(lowering, term, 0);
        break;
    case TERM_ASSERT:
        flow_fail_if(flow, make_not(flow->pool, value_of(lowering, term->a)));
        break;
    case TERM_CALL:
        follow_call(lowering, term->routine);
        break;
    case TERM_RETURN:
        flow_leave(flow);
        break;
    default: // "n++" is an assignment less one
        if (term->kind == TERM_ADD && term->a->kind >= TERM_ASSIGN && term_is_constant(term->b))
            perform(lowering, term->a);
        else
            flow_keep(flow, value_of(lowering, term));
    }
}

static const struct expression *value_of_operation(struct lowering *lowering, const struct term *term) {
    struct flow *flow = &lowering->flow;
    const struct expression *values[3];
    operands_of(lowering, term, values);
    if (!flow->here.is_open)
        return zero(lowering);
    if (term->kind == TERM_LOAD)
        return memory_load(flow, (struct address){values[0], 0, term->span});
    if (term->kind != TERM_INDEX && (term->kind != TERM_ADD || !is_constant(values[1])))
        values[0] = address_as_number(flow->variables, values[0]);
    values[1] = address_as_number(flow->variables, values[1]);
    if (term->kind == TERM_NOT)
        return make_not(flow->pool, values[0]);
    if (term->kind != TERM_INDEX)
        return lower_operator(flow->variables, term, values[0], values[1]);
    if (is_constant(values[1]) && values[1]->value >= term->low && values[1]->value <= term->high)
        return make_with_number(flow->pool, TERM_ADD, values[0], (values[1]->value - term->low) * term->stride);
    return make_expression(flow->pool,
                           (struct expression){EXPRESSION_INDEX, .value = term->stride, .range = {0, MOST_SLOTS},
                                               .indices = {term->low, term->high}, .a = values[0], .b = values[1]});
}

static const struct expression *value_of(struct lowering *lowering, const struct term *term) {
    if (!lowering->flow.here.is_open)
        return zero(lowering);
    check_term(lowering, term);
    switch (term->kind) {
    case TERM_CONSTANT:
        return make_constant(lowering->flow.pool, term->value);
    case TERM_SEQUENCE:
        perform(lowering, term->a);
        return value_of(lowering, term->b);
    case TERM_AND:
    case TERM_OR:
    case TERM_CONDITIONAL:
        return choose(lowering, term, true);
    case TERM_ASSIGN:
    case TERM_COPY:
        return follow_store(lowering, term, true);
    default:
        if (term->kind < TERM_ASSIGN)
            return value_of_operation(lowering, term);
        perform(lowering, term);
        return zero(lowering);
    }
}

static const struct expression *lower_data(struct variables *variables, const struct program *program,
                                           const struct term *term) {
    struct lowering lowering = {0};
    struct frame_of_call frame;
    flow_init(&lowering.flow, variables, program, NULL, term->span);
    flow_enter(&lowering.flow, &frame);
    const struct expression *value = value_of(&lowering, term);
    const struct expression *failure = flow_return(&lowering.flow);
    RELEASE(variables->pool, &lowering.flow.here.bindings);
    return flow_checked(&lowering.flow, make_choice(variables->pool, failure, variables->error, value));
}

struct bound_lookup {
    const struct variables *variables;
    struct address right;
    struct expression bound;
};

static const struct expression *bound_with_right(void *context, int32_t clock) {
    struct bound_lookup *lookup = context;
    struct pool *pool = lookup->variables->pool;
    lookup->bound.other = clock;
    if (lookup->bound.value == clock)
        return make_binary(pool, lookup->bound.operation, make_constant(pool, 0), lookup->bound.a);
    return make_expression(pool, lookup->bound);
}

static const struct expression *bound_with_left(void *context, int32_t clock) {
    struct bound_lookup *lookup = context;
    lookup->bound.value = clock;
    return address_table(lookup->variables, lookup->right, bound_with_right, lookup);
}

// Whether the copy may have left out a rate or a real value of one of the clocks.
static bool may_have_lost_values(const struct network *network, struct range clocks) {
    for (int32_t i = max32(1, clocks.low); i <= clocks.high && (uint32_t)i < network->clocks.count; i++)
        if (!network->program.tested_clocks[i] &&
            (network->has_rates || network->real_values[i] || network->hybrid_clocks.count))
            return true;
    return false;
}

// TChecker's search needs to know a bound, so one that never changes becomes a number.
static const struct expression *lower_bound(struct variables *variables, const struct program *program,
                                            const struct term *term) {
    const struct network *network = variables->network;
    const struct expression *limit = lower_data(variables, program, term->c);
    const struct term *const clocks[] = {term->a, term->b};
    for (uint32_t i = 0; variables->drops_reals && program != &network->program && i < COUNT_OF(clocks); i++)
        if (may_have_lost_values(network, range_of_term(program, clocks[i])))
            refuse_at(variables->pool, term->span, "test it in the model too",
                      "the copy may not keep this clock's value");
    if (limit->range.low == limit->range.high && !limit->may_fail)
        limit = make_constant(variables->pool, limit->range.low);
    struct bound_lookup lookup = {
        variables,
        {lower_data(variables, program, term->b), 0, term->span},
        {EXPRESSION_BOUND, term->value ? TERM_LESS : TERM_LESS_EQUAL, .range = {0, 1}, .a = limit}};
    return address_table(variables, (struct address){lower_data(variables, program, term->a), 0, term->span},
                         bound_with_left, &lookup);
}

const struct expression *lower_condition(struct variables *variables, const struct program *program,
                                         const struct term *term) {
    struct pool *pool = variables->pool;
    if (!term->timed)
        return lower_data(variables, program, term);
    if (term->kind == TERM_CLOCK_BOUND)
        return lower_bound(variables, program, term);
    if (term->kind == TERM_CLOCK_RATE && (!term_is_constant(term->b) || term->b->value != 1) &&
        !(variables->drops_reals && is_untested_clock(variables, term->a)))
        refuse_at(pool, term->span, "convert to .xml or .xta", "TChecker has no stopwatches or other clock rates");
    if (term->kind == TERM_CLOCK_RATE)
        return make_constant(pool, 1);
    const struct expression *a = lower_condition(variables, program, term->a);
    const struct expression *b = lower_condition(variables, program, term->b);
    if (term->kind == TERM_CONDITIONAL)
        return make_choice(pool, a, b, lower_condition(variables, program, term->c));
    return make_binary(pool, term->kind, a, b);
}

struct update *lower_update(struct variables *variables, const struct term *term) {
    struct update *update = NEW(variables->pool, struct update);
    struct lowering lowering = {0};
    struct frame_of_call frame;
    if (!term)
        return update;
    flow_init(&lowering.flow, variables, &variables->network->program, update, term->span);
    flow_enter(&lowering.flow, &frame);
    perform(&lowering, term);
    simultaneous_finish(&lowering.flow, &lowering.simultaneous);
    update_prune(variables->pool, update);
    return update;
}
