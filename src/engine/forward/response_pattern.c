#include "engine/forward/response_pattern.h"

static bool match_always(const struct formula *formula, struct shape *shape) {
    bool positive = true;
    const struct formula *core = formula_skip_negations(formula, &positive);
    const bool frozen = core->kind == FORMULA_FREEZE;
    const struct formula *always = frozen ? core->left : core;
    if (!positive || always->kind != FORMULA_ALWAYS || always->left->timed || frozen != (always->right != NULL))
        return false;
    if (always->fairness && formula_fairness_is_temporal(always->fairness))
        return false;
    shape->kept = always->left;
    shape->bounded = frozen;
    if (!frozen)
        return true;
    const struct constraints deadline = always->right->left->condition.fixed;
    if (deadline.count != 1 || deadline.items[0].left != core->clock || deadline.items[0].bound < BOUND_ZERO)
        return false;
    shape->overdue = constraint_negate(deadline.items[0]);
    return true;
}

bool shape_match(struct pool *pool, const struct formula *sought, struct shape *shape) {
    if (match_always(sought, shape))
        return true;
    if (sought->kind != FORMULA_UNTIL || !formula_is_true(sought->left))
        return false;
    shape->premise = sought->left;
    if (match_always(sought->right, shape))
        return true;
    bool positive = true;
    const struct formula *pair = formula_skip_negations(sought->right, &positive);
    if (pair->kind != (positive ? FORMULA_AND : FORMULA_OR) || pair->left->temporal)
        return false;
    shape->premise = positive ? pair->left : formula_not(pool, pair->left);
    return match_always(positive ? pair->right : formula_not(pool, pair->right), shape);
}
