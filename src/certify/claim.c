#include "certify/claim.h"

uint32_t claim_find_part(const struct claim *claim, const struct formula *formula) {
    for (uint32_t i = 0; i < claim->parts.count; i++)
        if (claim->parts.items[i].formula == formula)
            return i;
    return NONE;
}

// A temporal conjunct of the goal is dropped, as is a condition that is temporal otherwise. That only adds runs.
static const struct formula *allowed_by(struct pool *pool, const struct formula *formula) {
    const struct formula *goal = formula->right;
    if (goal && goal->temporal && goal->kind == FORMULA_AND)
        goal = goal->left;
    if (formula_is_true(formula->left) || formula->left->temporal || (goal && goal->temporal))
        return NULL;
    return goal ? formula_binary(pool, FORMULA_OR, formula->left, goal) : formula->left;
}

static void add_parts(struct pool *pool, const struct query *query, struct claim *claim, const struct formula *formula,
                      bool positive, uint64_t frozen) {
    formula = formula_skip_negations(formula, &positive);
    if (!formula->temporal)
        return;
    if (formula->kind == FORMULA_FREEZE) {
        frozen |= UINT64_C(1) << (formula->clock - query->network->clocks.count);
        add_parts(pool, query, claim, formula->left, positive, frozen);
    } else if (formula->kind == FORMULA_AND || formula->kind == FORMULA_OR) {
        add_parts(pool, query, claim, formula->left, positive, frozen);
        add_parts(pool, query, claim, formula->right, positive, frozen);
        if ((formula->kind == FORMULA_AND) == positive && formula->left->temporal && formula->right->temporal)
            pool_fail(pool, FAULT_UNSUPPORTED, "a certificate cannot choose between two temporal formulas");
    } else if (!positive || (formula->kind == FORMULA_ALWAYS && formula->left->temporal)) {
        pool_fail(pool, FAULT_UNSUPPORTED,
                  positive ? "a certificate has no ranking towards a temporal formula"
                           : "this verdict says that some run exists, and a certificate speaks of all runs");
    } else if (claim_find_part(claim, formula) == NONE) {
        PUSH(pool, &claim->parts, (struct claim_part){formula, allowed_by(pool, formula), frozen});
        if (formula->kind == FORMULA_UNTIL)
            add_parts(pool, query, claim, formula->right, true, frozen);
    }
}

struct claim claim_of(struct pool *pool, const struct query *query, bool satisfied) {
    if (query->kind != QUERY_FORMULA)
        pool_fail(pool, FAULT_UNSUPPORTED, "only a query that is satisfied or violated has a certificate");
    struct claim claim = {.denied = satisfied != query->inverted ? formula_not(pool, query->formula) : query->formula};
    add_parts(pool, query, &claim, claim.denied, true, 0);
    return claim;
}
