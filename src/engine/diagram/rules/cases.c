#include "engine/diagram/rules/cases.h"

enum { MOST_CASES = 4096, CASES_IN_A_STEP = 16 };

// Some seconds, in which no node can be freed.
enum { MOST_CONDITION_WORK = 20000000 };

static void add_case(struct workspace space, case_vector *cases, struct timed_case added) {
    if (added.states == DD_FALSE)
        return;
    dd_spend(space.manager, 1 + cases->count / CASES_IN_A_STEP);
    FOR_EACH (known, cases) {
        if (constraints_equal(known->constraints, added.constraints)) {
            known->states = dd_or(space.manager, known->states, added.states);
            return;
        }
    }
    if (cases->count == MOST_CASES)
        pool_fail(space.pool, FAULT_UNSUPPORTED, "a clock condition has more than the limit of %d cases", MOST_CASES);
    PUSH(space.pool, cases, added);
}

static case_vector only_case(struct workspace space, dd_t states, struct constraints constraints) {
    case_vector cases = {0};
    add_case(space, &cases, (struct timed_case){states, constraints});
    return cases;
}

// Keeps the tighter bound for each pair of clocks. False if two contradict each other.
static bool tighten(struct pool *pool, constraint_vector *constraints, struct constraint added) {
    struct constraint *same = NULL;
    FOR_EACH (known, constraints) {
        if (known->left == added.right && known->right == added.left && known->bound <= 1 - added.bound)
            return false;
        same = known->left == added.left && known->right == added.right ? known : same;
    }
    if (!same)
        PUSH(pool, constraints, added);
    else if (added.bound < same->bound)
        *same = added;
    return true;
}

static void add_conjunction(struct workspace space, case_vector *cases, struct timed_case a, struct timed_case b) {
    const dd_t states = dd_and(space.manager, a.states, b.states);
    constraint_vector both = {0};
    bool is_possible = states != DD_FALSE;
    for (uint32_t i = 0; is_possible && i < a.constraints.count + b.constraints.count; i++)
        is_possible =
            tighten(space.pool, &both,
                    i < a.constraints.count ? a.constraints.items[i] : b.constraints.items[i - a.constraints.count]);
    dd_spend(space.manager, 1);
    if (is_possible)
        add_case(space, cases, (struct timed_case){states, {both.items, both.count}});
    else
        RELEASE(space.pool, &both);
}

static case_vector intersect(struct workspace space, case_vector a, case_vector b) {
    case_vector cases = {0};
    FOR_EACH (one, &a)
        FOR_EACH (other, &b)
            add_conjunction(space, &cases, *one, *other);
    return cases;
}

// The states that need no constraint are left out of the other cases.
static case_vector unite(struct workspace space, case_vector a, case_vector b) {
    case_vector all = a;
    case_vector cases = {0};
    dd_t timeless = DD_FALSE;
    UNSHARE(space.pool, &all);
    FOR_EACH (each, &b)
        add_case(space, &all, *each);
    FOR_EACH (each, &all)
        timeless = each->constraints.count ? timeless : each->states;
    FOR_EACH (each, &all)
        add_case(
            space, &cases,
            (struct timed_case){dd_except(space.manager, each->states, each->constraints.count ? timeless : DD_FALSE),
                                each->constraints});
    return cases;
}

case_vector cases_complement(struct workspace space, const case_vector *cases) {
    case_vector rest = only_case(space, DD_TRUE, (struct constraints){0});
    FOR_EACH (each, cases) {
        case_vector outside = only_case(space, dd_not(each->states), (struct constraints){0});
        for (uint32_t i = 0; i < each->constraints.count; i++) {
            struct constraint *piece = pool_copy(space.pool, each->constraints.items, (i + 1) * sizeof *piece);
            piece[i] = constraint_negate(piece[i]);
            add_case(space, &outside, (struct timed_case){each->states, {piece, i + 1}});
        }
        rest = intersect(space, rest, outside);
    }
    return rest;
}

dd_t cases_states(struct dd_manager *manager, const case_vector *cases) {
    dd_t states = DD_FALSE;
    FOR_EACH (each, cases)
        states = dd_or(manager, states, each->states);
    return states;
}

// Zones are split only at the values of such a bound that a search has guessed; see code/program.h.
static bool needs_guess(const struct program *program, const struct term *bound,
                        const struct clock_operands *operands) {
    return operands->left && operands->right && !term_is_constant(bound->c) && program->guess &&
           program->guess->magnitudes.count;
}

static case_vector cases_of_bound(struct execution *execution, struct workspace space, const struct term *term) {
    const struct word left = execute(execution, term->a);
    const struct word right = execute(execution, term->b);
    const struct word bound = execute(execution, term->c);
    execution_fail(execution,
                   dd_not(word_within(execution->space, bound, -LARGEST_CLOCK_CONSTANT, LARGEST_CLOCK_CONSTANT)));
    const clock_operands_vector all = execution_clock_operands(execution, left, right, bound, term->span);
    case_vector cases = {0};
    FOR_EACH (each, &all) {
        if (needs_guess(execution->program, term, each))
            obstacle_raise(space.pool, (struct obstacle){"a difference of clocks with so wide a bound", term->span});
        const struct constraint constraint =
            constraint_make(each->left, each->right, bound_make(each->constant, term->value));
        add_case(space, &cases,
                 (struct timed_case){dd_and(space.manager, each->where, execution->alive),
                                     {pool_copy(space.pool, &constraint, sizeof constraint), 1}});
    }
    return cases;
}

static struct truth truth_of_leaf(struct execution *execution, struct workspace space, const struct term *term) {
    struct truth truth = {0};
    execution_begin(execution, DD_TRUE);
    if (term->kind == TERM_CLOCK_RATE)
        obstacle_raise(space.pool, (struct obstacle){"the rate of a clock", term->span});
    if (term->kind == TERM_CLOCK_BOUND) {
        truth.holds = cases_of_bound(execution, space, term);
    } else {
        const dd_t holds = execute_test(execution, term);
        truth.holds = only_case(space, dd_and(space.manager, holds, execution->alive), (struct constraints){0});
    }
    truth.fails = only_case(space, execution->fails, (struct constraints){0});
    return truth;
}

static case_vector where_false(struct workspace space, struct truth truth) {
    const case_vector others = unite(space, truth.holds, truth.fails);
    return cases_complement(space, &others);
}

// Adds a term that is evaluated only in some cases.
static void add_operand(struct workspace space, struct truth *truth, case_vector where, struct truth operand) {
    truth->holds = unite(space, truth->holds, intersect(space, where, operand.holds));
    truth->fails = unite(space, truth->fails, intersect(space, where, operand.fails));
}

static struct truth truth_of(struct execution *execution, struct workspace space, const struct term *term) {
    if (!term->timed || term->kind == TERM_CLOCK_BOUND || term->kind == TERM_CLOCK_RATE)
        return truth_of_leaf(execution, space, term);
    const struct truth a = truth_of(execution, space, term->a);
    const struct truth b = truth_of(execution, space, term->b);
    struct truth truth = {.fails = a.fails};
    if (term->kind == TERM_OR && !a.fails.count && !b.fails.count) {
        truth.holds = unite(space, a.holds, b.holds);
    } else if (term->kind == TERM_OR) {
        truth.holds = a.holds;
        add_operand(space, &truth, where_false(space, a), b);
    } else {
        add_operand(space, &truth, a.holds, b);
    }
    if (term->kind == TERM_CONDITIONAL)
        add_operand(space, &truth, where_false(space, a), truth_of(execution, space, term->c));
    return truth;
}

struct request {
    struct execution *execution;
    struct workspace space;
    const struct condition *condition;
    struct truth *truth;
};

// The fixed constraints are tested before any code runs, wherever they stand.
static void encode(void *argument) {
    const struct request *request = argument;
    const case_vector fixed = only_case(request->space, DD_TRUE, request->condition->fixed);
    *request->truth = request->condition->entry == NONE
                          ? (struct truth){.holds = fixed}
                          : truth_of(request->execution, request->space, request->condition->term);
    request->truth->fails = intersect(request->space, fixed, request->truth->fails);
}

bool cases_within(struct execution *execution, struct pool *pool, const struct condition *condition, uint64_t work,
                  struct truth *truth) {
    struct dd_manager *manager = execution->space.manager;
    return dd_try_within(manager, work, encode, &(struct request){execution, {manager, pool}, condition, truth});
}

struct truth cases_of_condition(struct execution *execution, struct pool *pool, const struct condition *condition) {
    struct truth truth = {0};
    if (!cases_within(execution, pool, condition, MOST_CONDITION_WORK, &truth))
        obstacle_raise(pool, (struct obstacle){"a condition whose diagram is so large", condition->term->span});
    return truth;
}
