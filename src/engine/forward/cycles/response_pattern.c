#include "engine/forward/cycles/response_pattern.h"

// The lower end of the interval is all that reads the clock of a time bound inside the condition.
static bool is_lower_end(const struct formula *formula, uint32_t clock) {
    const struct constraints fixed = formula->condition.fixed;
    return formula->kind == FORMULA_ATOM && fixed.count == 1 && fixed.items[0].right == clock;
}

static bool reads_clock(struct pool *pool, const struct formula *formula, uint32_t clock) {
    formula_vector atoms = {0};
    formula_list_atoms(pool, formula, &atoms);
    FOR_EACH (atom, &atoms)
        if (is_lower_end(*atom, clock))
            return true;
    return false;
}

static const struct formula *begin_interval(const struct rewriter *rewriter, const struct formula *old,
                                            const struct formula *copy) {
    const struct formula *freeze = rewriter->context;
    return is_lower_end(old, freeze->clock) ? formula_true(rewriter->pool) : copy;
}

static bool match_always(struct pool *pool, const struct formula *formula, struct response_pattern *pattern) {
    bool positive = true;
    const struct formula *core = formula_skip_negations(formula, &positive);
    pattern->only_necessary =
        !positive && core->kind == FORMULA_UNTIL && formula_is_true(core->left) && !core->right->temporal;
    if (pattern->only_necessary) {
        pattern->kept = pattern->kept_later = formula_not(pool, core->right);
        return true;
    }
    const bool frozen = core->kind == FORMULA_FREEZE;
    const struct formula *always = frozen ? core->left : core;
    if (!positive || always->kind != FORMULA_ALWAYS || always->left->temporal || frozen != (always->right != NULL))
        return false;
    if (always->fairness && formula_fairness_is_temporal(always->fairness))
        return false;
    pattern->kept = pattern->kept_later = always->left;
    pattern->bounded = frozen;
    if (!frozen)
        return true;
    const struct constraints deadline = always->right->left->condition.fixed;
    if (deadline.count != 1 || deadline.items[0].left != core->clock || deadline.items[0].bound < BOUND_ZERO)
        return false;
    if (reads_clock(pool, pattern->kept, core->clock))
        pattern->kept_later =
            formula_rewrite(&(struct rewriter){pool, FORMULA_ATOM, begin_interval, core}, pattern->kept);
    pattern->overdue = constraint_negate(deadline.items[0]);
    return true;
}

bool response_pattern_match(struct pool *pool, const struct formula *sought, struct response_pattern *pattern) {
    if (match_always(pool, sought, pattern))
        return true;
    if (sought->kind != FORMULA_UNTIL || !formula_is_true(sought->left))
        return false;
    pattern->premise = sought->left;
    if (match_always(pool, sought->right, pattern))
        return true;
    bool positive = true;
    const struct formula *pair = formula_skip_negations(sought->right, &positive);
    if (pair->kind != (positive ? FORMULA_AND : FORMULA_OR) || pair->left->temporal)
        return false;
    pattern->premise = positive ? pair->left : formula_not(pool, pair->left);
    return match_always(pool, positive ? pair->right : formula_not(pool, pair->right), pattern);
}
