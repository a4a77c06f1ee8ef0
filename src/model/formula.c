#include "model/formula.h"

#include "base/text.h"

#include <string.h>

struct query *query_create(struct pool *pool, const struct network *network) {
    struct query *query = NEW(pool, struct query);
    *query = (struct query){.pool = pool, .network = network, .clock_count = network->clocks.count, .text = ""};
    program_extend(&query->program, pool, &network->program);
    return query;
}

void query_destroy(struct query *query) {
    if (query)
        pool_destroy(query->pool);
}

const char *query_text_tidy(struct pool *pool, struct span text) {
    char *copy = string_copy(pool, text.source->text + text.offset, text.length);
    for (char *next = copy; *next; next++) {
        const char *closing = string_starts_with(next, "/*") ? strstr(next + 2, "*/") : NULL;
        if (closing)
            memset(next, ' ', (size_t)(closing + 2 - next));
        else if (string_starts_with(next, "//"))
            memset(next, ' ', strcspn(next, "\n"));
        else if (*next == '\\')
            *next = ' ';
    }
    return string_tidy(pool, copy, text.length);
}

const struct formula *formula_make(struct pool *pool, struct formula pattern) {
    const struct formula *left = pattern.left;
    const struct formula *right = pattern.right;
    pattern.temporal = pattern.kind >= FORMULA_FREEZE || (left && left->temporal) || (right && right->temporal);
    pattern.timed = pattern.temporal || (left && left->timed) || (right && right->timed) ||
                    pattern.kind == FORMULA_DEADLOCK || pattern.kind == FORMULA_SOUGHT ||
                    (pattern.kind == FORMULA_ATOM && pattern.condition.term->timed);
    pattern.kinds = 1U << pattern.kind | (left ? left->kinds : 0) | (right ? right->kinds : 0);
    if (pattern.fairness) {
        FOR_EACH (often, &pattern.fairness->often)
            pattern.kinds |= (*often)->kinds;
        pattern.kinds |= pattern.fairness->finally ? pattern.fairness->finally->kinds : 0;
    }
    return pool_copy(pool, &pattern, sizeof pattern);
}

const struct formula *formula_not(struct pool *pool, const struct formula *operand) {
    return formula_make(pool, (struct formula){.kind = FORMULA_NOT, .left = operand});
}

const struct formula *formula_binary(struct pool *pool, enum formula_kind kind, const struct formula *left,
                                     const struct formula *right) {
    return formula_make(pool, (struct formula){.kind = kind, .left = left, .right = right});
}

const struct formula *formula_freeze(struct pool *pool, uint32_t clock, const struct formula *operand) {
    return formula_make(pool, (struct formula){.kind = FORMULA_FREEZE, .left = operand, .clock = clock});
}

const struct formula *formula_always(struct pool *pool, enum runs runs, const struct formula *operand) {
    return formula_make(pool, (struct formula){.kind = FORMULA_ALWAYS, .left = operand, .runs = runs});
}

const struct formula *formula_eventually(struct pool *pool, const struct formula *goal) {
    return formula_binary(pool, FORMULA_UNTIL, formula_true(pool), goal);
}

const struct formula *formula_true(struct pool *pool) {
    const struct condition condition = {
        .term = term_constant(pool, (struct span){0}, 1), .entry = NONE, .ordered_entry = NONE};
    return formula_make(pool, (struct formula){.kind = FORMULA_ATOM, .condition = condition});
}

const struct formula *formula_constraint(struct pool *pool, struct constraint constraint) {
    const struct span nowhere = {0};
    const struct term *term = term_clock_comparison(
        pool, nowhere, bound_is_strict(constraint.bound) ? TERM_LESS : TERM_LESS_EQUAL,
        term_constant(pool, nowhere, constraint.left), term_constant(pool, nowhere, constraint.right),
        term_constant(pool, nowhere, (int32_t)min64(bound_value(constraint.bound), LARGEST_CLOCK_CONSTANT)));
    const struct condition condition = {term, {pool_copy(pool, &constraint, sizeof constraint), 1}, NONE, NONE};
    return formula_make(pool, (struct formula){.kind = FORMULA_ATOM, .condition = condition});
}

const struct formula *formula_with_span(struct pool *pool, const struct formula *formula, struct span span) {
    struct formula *copy = pool_copy(pool, formula, sizeof *formula);
    copy->span = span;
    return copy;
}

const struct formula *formula_from_term(struct program *program, const struct term *term) {
    struct pool *pool = program->pool;
    if (!term->timed || term->kind == TERM_CLOCK_BOUND)
        return formula_make(pool,
                            (struct formula){.kind = FORMULA_ATOM, .condition = compile_condition(program, term)});
    const struct formula *a = formula_from_term(program, term->a);
    const struct formula *b = formula_from_term(program, term->b);
    if (term->kind != TERM_CONDITIONAL)
        return formula_binary(pool, term->kind == TERM_AND ? FORMULA_AND : FORMULA_OR, a, b);
    return formula_binary(pool, FORMULA_OR, formula_binary(pool, FORMULA_AND, a, b),
                          formula_binary(pool, FORMULA_AND, formula_not(pool, a), formula_from_term(program, term->c)));
}

bool formula_is_true(const struct formula *formula) {
    return formula->kind == FORMULA_ATOM && term_is_constant(formula->condition.term) && formula->condition.term->value;
}

bool formula_fairness_is_temporal(const struct fairness *fairness) {
    FOR_EACH (often, &fairness->often)
        if ((*often)->temporal)
            return true;
    return fairness->finally && fairness->finally->temporal;
}

const struct formula *formula_skip_negations(const struct formula *formula, bool *positive) {
    for (; formula->kind == FORMULA_NOT; formula = formula->left)
        *positive = !*positive;
    return formula;
}

static void list_atoms(struct interner *seen, const struct formula *formula, formula_vector *atoms) {
    const uint32_t known = seen->keys.count;
    if (!formula || interner_add_address(seen, formula) < known)
        return;
    if (formula->kind == FORMULA_ATOM || formula->kind == FORMULA_FAILS)
        PUSH(seen->pool, atoms, formula);
    list_atoms(seen, formula->left, atoms);
    list_atoms(seen, formula->right, atoms);
    if (!formula->fairness)
        return;
    FOR_EACH (often, &formula->fairness->often)
        list_atoms(seen, *often, atoms);
    list_atoms(seen, formula->fairness->finally, atoms);
}

void formula_list_atoms(struct pool *pool, const struct formula *formula, formula_vector *atoms) {
    list_atoms(&(struct interner){.pool = pool}, formula, atoms);
}

// Subformulas are shared, so each is rewritten once.
struct rewriting {
    const struct rewriter *rewriter;
    struct interner seen;
    VECTOR(const struct formula *) results;
};

static const struct formula *rewrite(struct rewriting *rewriting, const struct formula *formula) {
    const struct rewriter *rewriter = rewriting->rewriter;
    if (!formula || !formula_contains(formula, rewriter->kind))
        return formula;
    const uint32_t known = interner_find_address(&rewriting->seen, formula);
    if (known < rewriting->results.count)
        return rewriting->results.items[known];
    struct formula copy = *formula;
    copy.left = rewrite(rewriting, formula->left);
    copy.right = rewrite(rewriting, formula->right);
    const struct formula *result = rewriter->change(rewriter, formula, formula_make(rewriter->pool, copy));
    interner_add_address(&rewriting->seen, formula);
    PUSH(rewriter->pool, &rewriting->results, result);
    return result;
}

const struct formula *formula_rewrite(const struct rewriter *rewriter, const struct formula *formula) {
    return rewrite(&(struct rewriting){.rewriter = rewriter, .seen = {.pool = rewriter->pool}}, formula);
}

const struct formula *formula_reachability_goal(const struct formula *formula) {
    while (formula->kind == FORMULA_FREEZE) // a formula clock is 0 in the initial state, like any other
        formula = formula->left;
    return formula->kind == FORMULA_UNTIL && formula_is_true(formula->left) && !formula->right->temporal
               ? formula->right
               : NULL;
}

term_vector formula_terms(struct pool *pool, const struct formula *formula) {
    formula_vector atoms = {0};
    term_vector terms = {0};
    formula_list_atoms(pool, formula, &atoms);
    FOR_EACH (atom, &atoms)
        PUSH(pool, &terms, (*atom)->condition.term);
    return terms;
}
