#include "engine/backward/threshold.h"

#include "engine/backward/checker.h"

// Without a bound, a fair run is late enough if it can put off being fair for as long as it likes.
static const struct formula *drop_horizon(struct pool *pool, const struct formula *always) {
    struct formula endless = *always;
    endless.right = NULL;
    endless.fairness = NULL;
    if (always->fairness) {
        struct formula fair = endless;
        fair.left = formula_true(pool);
        fair.fairness = always->fairness;
        endless.left = formula_binary(pool, FORMULA_AND, always->left, formula_make(pool, fair));
    }
    return formula_make(pool, endless);
}

static const struct formula *put_bound(const struct rewriter *rewriter, const struct formula *old,
                                       const struct formula *copy) {
    const bound_t bound = *(const bound_t *)rewriter->context;
    if (old->kind == FORMULA_SOUGHT)
        return bound == BOUND_INFINITY ? formula_true(rewriter->pool)
                                       : formula_constraint(rewriter->pool, constraint_make(old->clock, 0, bound));
    if (bound != BOUND_INFINITY)
        return copy;
    if (old->kind == FORMULA_ALWAYS && old->right && formula_contains(old->right, FORMULA_SOUGHT))
        return drop_horizon(rewriter->pool, copy);
    if (old->kind == FORMULA_FREEZE && old->sought) // nothing reads its clock any more
        return formula_with_span(rewriter->pool, copy->left, old->span);
    return copy;
}

const struct formula *formula_with_bound(struct pool *pool, const struct formula *formula, bound_t bound) {
    return formula_rewrite(&(struct rewriter){pool, FORMULA_SOUGHT, put_bound, &bound}, formula);
}

// How the states at which the sought operator matters are chosen.
struct position {
    const struct formula *core; // under the freeze that starts its clock; NULL if more than one state of a run matters
    bool by_some, by_all;       // the quantifiers around it
};

static struct position position_of_sought(const struct task *task, const struct formula *formula) {
    struct position position = {.by_all = !task_has_one_start(task)};
    for (bool positive = true;;) {
        formula = formula_skip_negations(formula, &positive);
        if (formula->kind == FORMULA_FREEZE && formula->sought)
            break;
        const bool in_left = formula_contains(formula->left, FORMULA_SOUGHT);
        const bool in_right = formula->right && formula_contains(formula->right, FORMULA_SOUGHT);
        const bool is_until = formula->kind == FORMULA_UNTIL;
        if (in_left == in_right || formula->kind == FORMULA_ALWAYS || (is_until && in_left))
            return position;
        position.by_some |= is_until && positive;
        position.by_all |= is_until && !positive;
        formula = in_left ? formula->left : formula->right;
    }
    position.core = formula->left;
    return position;
}

static bool asks_again(const struct formula *formula) {
    return formula && formula_contains(formula, FORMULA_SOUGHT) &&
           (formula->sought || asks_again(formula->left) || asks_again(formula->right));
}

// Decides the formula when, at each state, the sought operator must hold with every bound between c and c + 1, or
// with some. The bound is c + 1, and its clock starts between 0 and 1 and not at 0.
struct fractions {
    struct checker *checker;
    bound_t bound;
    bool for_every;
};

static state_set_t before_fraction(const struct graph *graph, const struct federation *states, uint32_t clock) {
    state_set_t set = set_copy(graph, states);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        const uint32_t place = set[vertex].count ? graph->vertices.items[vertex].frame->places[clock] : 0;
        if (!place)
            continue;
        federation_constrain(&set[vertex], constraint_make(0, place, bound_make(0, true)));
        federation_constrain(&set[vertex], constraint_make(place, 0, bound_make(1, true)));
        struct federation freed = {0};
        FOR_EACH (held, &set[vertex]) {
            struct zone *zone = zone_clone(*held);
            zone_free_clock(zone, place);
            federation_adopt(&freed, zone);
        }
        federation_merge(&freed);
        federation_replace(&set[vertex], freed);
    }
    return set;
}

// Labels each sought freeze beforehand, so that the checker does not.
static const struct formula *put_fraction(const struct rewriter *rewriter, const struct formula *old,
                                          const struct formula *copy) {
    const struct fractions *fractions = rewriter->context;
    struct checker *checker = fractions->checker;
    if (old->kind == FORMULA_SOUGHT)
        return formula_constraint(rewriter->pool, constraint_make(old->clock, 0, fractions->bound));
    if (old->kind != FORMULA_FREEZE || !old->sought)
        return copy;
    const bool wanted = copy->left->kind != FORMULA_ALWAYS; // AF is the negation of that
    const bool truth = wanted != fractions->for_every;
    struct labelling *labelling = NEW(rewriter->pool, struct labelling);
    labelling->states[truth] = before_fraction(checker->graph, checker_states(checker, copy->left, truth), old->clock);
    labelling->states[!truth] = set_complement(checker->graph, labelling->states[truth]);
    interner_add_address(&checker->formulas, copy);
    PUSH(rewriter->pool, &checker->labellings, labelling);
    return copy;
}

static bool holds_with_fractions(struct fractions fractions, const struct formula *formula, bool for_every) {
    fractions.for_every = for_every;
    const struct rewriter rewriter = {fractions.checker->graph->pool, FORMULA_SOUGHT, put_fraction, &fractions};
    return checker_holds_in_all_starts(fractions.checker, formula_rewrite(&rewriter, formula));
}

// Whether one state of a run matters, and is chosen by existential quantifiers alone, or by universal ones.
static bool is_chosen_only_by(struct position position, bool some) {
    return position.core && !asks_again(position.core) && !(some ? position.by_all : position.by_some);
}

// A run that arrives between c and c + 1 can be hastened, and one that takes a step there can be held back.
enum threshold threshold_from_form(const struct task *task, const struct formula *formula) {
    const struct position position = position_of_sought(task, formula);
    if (is_chosen_only_by(position, true) && position.core->kind == FORMULA_UNTIL)
        return THRESHOLD_ABOVE_WHOLE;
    if (is_chosen_only_by(position, false) && position.core->kind == FORMULA_ALWAYS && !position.core->left->timed)
        return THRESHOLD_BELOW_NEXT;
    return THRESHOLD_UNKNOWN;
}

// Stretching time between whole numbers maps runs to runs, so where one state of a run needs a fraction, other runs
// need any other fraction.
enum threshold threshold_from_graph(struct graph *graph, const struct formula *formula, int64_t whole) {
    const struct position position = position_of_sought(graph->task, formula);
    const bool only_some = is_chosen_only_by(position, true);
    const struct fractions fractions = {checker_create(graph), .bound = bound_make(whole + 1, false)};
    if (holds_with_fractions(fractions, formula, !only_some))
        return THRESHOLD_ABOVE_WHOLE;
    if (only_some || is_chosen_only_by(position, false) || !holds_with_fractions(fractions, formula, false))
        return THRESHOLD_BELOW_NEXT;
    return THRESHOLD_UNKNOWN;
}
