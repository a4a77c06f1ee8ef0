// From the syntax of a query to a formula: the connectives, quantifiers and formula clocks.
#include "read/query/query.h"

uint32_t translate_new_clock(struct translator *translator, struct span span) {
    struct query *query = translator->query;
    if (translator->clocks_in_use == MOST_FORMULA_CLOCKS)
        fail_at(query->pool, span, "split the query", "time bounds are nested deeper than the limit of %d",
                MOST_FORMULA_CLOCKS);
    const uint32_t clock = query->network->clocks.count + translator->clocks_in_use++;
    query->clock_count = clock < query->clock_count ? query->clock_count : clock + 1;
    return clock;
}

static const struct formula *translate_freeze(struct translator *translator, const struct syntax *syntax) {
    const uint32_t clock = translate_new_clock(translator, syntax->span);
    elaborator_enter(&translator->elaborator);
    scope_add(translator->elaborator.scope, (struct symbol){.name = syntax->name,
                                                            .kind = SYMBOL_VARIABLE,
                                                            .value = (int32_t)clock,
                                                            .type = &type_clock,
                                                            .span = syntax->span});
    const struct formula *body = translate_formula(translator, syntax->a);
    elaborator_leave(&translator->elaborator);
    translator->clocks_in_use--;
    return formula_freeze(translator->query->pool, clock, body);
}

static const struct formula *translate_negated(struct translator *translator, const struct syntax *syntax) {
    translator->negative = !translator->negative;
    const struct formula *operand = translate_formula(translator, syntax);
    translator->negative = !translator->negative;
    return formula_not(translator->query->pool, operand);
}

static const struct formula *translate_instances(struct translator *translator, const struct syntax *quantifier,
                                                 struct symbol *bound, struct range values) {
    if (values.low == values.high) {
        bound->value = values.low;
        return translate_formula(translator, quantifier->b);
    }
    const int32_t middle = (int32_t)(((int64_t)values.low + values.high) >> 1);
    const struct formula *first =
        translate_instances(translator, quantifier, bound, (struct range){values.low, middle});
    return formula_binary(translator->query->pool, quantifier->operation == TERM_AND ? FORMULA_AND : FORMULA_OR, first,
                          translate_instances(translator, quantifier, bound, (struct range){middle + 1, values.high}));
}

static const struct formula *translate_quantifier(struct translator *translator, const struct syntax *syntax) {
    struct elaborator *elaborator = &translator->elaborator;
    const struct range domain = elaborate_domain(elaborator, syntax->a);
    if (domain.low > domain.high)
        return formula_from_term(elaborator->program,
                                 term_constant(elaborator->pool, syntax->span, syntax->operation == TERM_AND));
    elaborator_enter(elaborator);
    const struct formula *formula =
        translate_instances(translator, syntax, elaborator_bind(elaborator, syntax->span, syntax->name, 0), domain);
    elaborator_leave(elaborator);
    return formula;
}

static const struct formula *translate_connective(struct translator *translator, const struct syntax *syntax) {
    const struct formula *left = syntax->kind == SYNTAX_IMPLY ? translate_negated(translator, syntax->a)
                                                              : translate_formula(translator, syntax->a);
    const bool is_or = syntax->operation == TERM_OR;
    bool positive = true;
    const struct formula *core = formula_skip_negations(left, &positive);
    const bool decided = core->kind == FORMULA_ATOM && term_is_constant(core->condition.term) &&
                         (formula_is_true(core) == positive) == is_or;
    translator->elaborator.dead += decided;
    const struct formula *right = translate_formula(translator, syntax->b);
    translator->elaborator.dead -= decided;
    return decided ? left : formula_binary(translator->query->pool, is_or ? FORMULA_OR : FORMULA_AND, left, right);
}

// p --> q is A[] (p imply A<> q).
static const struct formula *translate_leads_to(struct translator *translator, const struct syntax *syntax) {
    struct pool *pool = translator->query->pool;
    const struct formula *unless = translate_negated(translator, syntax->a);
    const struct formula *avoided = formula_not(pool, translate_formula(translator, syntax->b));
    const struct formula *response = formula_not(pool, formula_always(pool, RUNS_MAXIMAL, avoided));
    return formula_not(pool,
                       formula_eventually(pool, formula_not(pool, formula_binary(pool, FORMULA_OR, unless, response))));
}

static const struct formula *translate_modal(struct translator *translator, const struct syntax *syntax) {
    const bool logical = syntax->operation == TERM_AND || syntax->operation == TERM_OR;
    if (syntax->kind == SYNTAX_DEADLOCK)
        return formula_make(translator->query->pool, (struct formula){.kind = FORMULA_DEADLOCK});
    if (syntax->kind == SYNTAX_PATH)
        return translate_path(translator, syntax);
    if (syntax->kind == SYNTAX_FREEZE)
        return translate_freeze(translator, syntax);
    if (syntax->kind == SYNTAX_LEADS_TO)
        return translate_leads_to(translator, syntax);
    if (syntax->kind == SYNTAX_NOT)
        return translate_negated(translator, syntax->a);
    if (syntax->kind == SYNTAX_QUANTIFIER && logical)
        return translate_quantifier(translator, syntax);
    if ((syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_IMPLY) && logical)
        return translate_connective(translator, syntax);
    return NULL;
}

const struct formula *translate_formula(struct translator *translator, const struct syntax *syntax) {
    struct elaborator *elaborator = &translator->elaborator;
    if (++elaborator->expansion > MOST_EXPANSION / 10 && (syntax->flags & FLAG_MODAL))
        fail_at(elaborator->pool, syntax->span, "quantify over a smaller range",
                "the formula expands to more than the limit of %d operations", MOST_EXPANSION / 10);
    const struct formula *formula = syntax->flags & FLAG_MODAL ? translate_modal(translator, syntax) : NULL;
    if (!formula)
        formula = formula_from_term(elaborator->program, elaborate_condition(elaborator, syntax, "a query"));
    return formula_with_span(elaborator->pool, formula, syntax->span);
}
