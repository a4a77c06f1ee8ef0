// A query as a whole.
#include "read/query/query.h"

#include "base/text.h"
#include "model/ranges.h"
#include "read/syntax/expression.h"

static void refuse_other_kinds(const struct parser *parser) {
    static const struct {
        const char *words, *followers, *what;
    } kinds[] = {
        {"Pr simulate minE maxE", "[ (", "statistical queries"},
        {"control control_t sat", ": * [", "game and scenario queries"},
        {"strategy saveStrategy loadStrategy", "( {", "strategies"},
        {"bounds", ": {", "'bounds' queries"},
    };
    const struct token *first = parser_peek(parser, 0);
    const struct token *second = parser_peek(parser, 1);
    const char *what =
        parser_sees(parser, "E") && parser_is(parser, 1, "[") && token_is_among(parser_peek(parser, 2), "<= #")
            ? kinds[0].what
            : NULL;
    for (uint32_t i = 0; i < COUNT_OF(kinds) && !scope_find(parser->names, first->text); i++)
        if (token_is_among(first, kinds[i].words) &&
            (token_is_among(second, kinds[i].followers) || second->kind != TOKEN_SYMBOL))
            what = kinds[i].what;
    if (parser_sees(parser, "E") && (parser_is(parser, 3, "<=") && parser_is(parser, 5, ";")))
        what = kinds[0].what;
    if (parser->tokens.count > 3 && parser_is(parser, parser->tokens.count - 3, "under") &&
        parser_peek(parser, parser->tokens.count - 2)->kind == TOKEN_WORD)
        what = kinds[2].what;
    if (what)
        refuse_at(parser->pool, first->span, "ask with E<>, A[], E[], A<>, -->, sup, inf or a TCTL formula",
                  "%s are not supported", what);
}

static struct measure translate_measure(struct translator *translator, const struct syntax *syntax) {
    struct elaborator *elaborator = &translator->elaborator;
    elaborator->pure = "a query";
    const struct value value = elaborate_value(elaborator, syntax);
    if (!value_has_clock(value))
        return (struct measure){.entry = compile_value(elaborator->program, value_integer(elaborator, value)),
                                .span = syntax->span};
    if (value.category != VALUE_PLACE || !term_is_constant(value.term))
        refuse_at(elaborator->pool, syntax->span, "measure one fixed clock, or an integer",
                  "sup and inf of a clock expression are not supported");
    return (struct measure){.clock = (uint32_t)value.term->value, .entry = NONE, .span = syntax->span};
}

static void parse_extremum(struct translator *translator, struct parser *parser) {
    struct query *query = translator->query;
    query->kind = parser_sees(parser, "sup") ? QUERY_SUPREMUM : QUERY_INFIMUM;
    query->formula = formula_true(query->pool);
    parser_next(parser);
    if (parser_accept(parser, "{")) {
        query->formula = translate_formula(translator, parse_expression(parser));
        parser_expect(parser, "}");
    }
    if (query->formula->temporal)
        refuse_at(query->pool, query->formula->span, "use a condition on one state",
                  "the condition of sup and inf cannot be temporal");
    parser_expect(parser, ":");
    const struct syntax *measures = parse_expression_list(parser);
    parser_expect_end(parser);
    FOR_EACH (measure, &measures->list)
        PUSH(query->pool, &query->measures, translate_measure(translator, *measure));
}

// Finds p in AG (p imply q) and p --> q.
static const struct syntax *find_premise(const struct syntax *syntax) {
    if (syntax->kind == SYNTAX_LEADS_TO)
        return syntax->a;
    const bool invariant =
        syntax->kind == SYNTAX_PATH && syntax->path->universal && syntax->path->modality == MODALITY_ALWAYS;
    return invariant && syntax->a->kind == SYNTAX_IMPLY ? syntax->a->a : NULL;
}

static void parse_formula(struct translator *translator, struct parser *parser, enum query_use use) {
    struct query *query = translator->query;
    const struct syntax *syntax = parse_operators(parser, PRECEDENCE_LEADS_TO);
    parser_accept(parser, ";");
    parser_expect_end(parser);
    if (use == USE_PROBE) {
        translate_probe(translator, syntax);
        return;
    }
    translator->negative = use == USE_DESTINATION;
    query->formula = translate_formula(translator, syntax);
    if (use == USE_DESTINATION) {
        query->formula = formula_not(query->pool, formula_eventually(query->pool, query->formula));
        return;
    }
    query->kind = translator->sought ? QUERY_TIGHTEST : QUERY_FORMULA;
    const struct syntax *premise = find_premise(syntax);
    if (premise && !translator->sought)
        query->premise = translate_formula(translator, premise);
}

// A risk must never be met and safety always, from any initial state; a goal must be met from some.
static void parse_task(struct translator *translator, struct parser *parser) {
    struct query *query = translator->query;
    struct pool *pool = query->pool;
    const struct token *task = parser_next(parser);
    if (string_equal(task->text, "parametric") ||
        (string_equal(task->text, "check") && !token_is_among(parser_peek(parser, 0), "deadlock zeno")))
        refuse_at(pool, span_join(task->span, parser_peek(parser, 0)->span),
                  "ask for risk, safety, goal, tctl, check deadlock or check zeno",
                  "parametric analysis and simulation checks are not supported");
    if (string_equal(task->text, "tctl")) {
        parse_formula(translator, parser, USE_QUERY);
    } else if (parser_accept(parser, "zeno")) {
        parser_accept(parser, ";");
        parser_expect_end(parser);
        query->formula = formula_not(
            pool,
            formula_eventually(pool, formula_not(pool, formula_always(pool, RUNS_DIVERGENT, formula_true(pool)))));
    } else {
        parse_formula(translator, parser, USE_DESTINATION);
        query->inverted = string_equal(task->text, "goal");
        if (string_equal(task->text, "safety"))
            query->formula =
                formula_not(pool, formula_eventually(pool, formula_not(pool, query->formula->left->right)));
    }
}

void query_parse(struct query *query, struct span text, enum dialect dialect, enum query_use use) {
    struct pool *pool = query->pool;
    struct parser parser = {
        .pool = pool, .dialect = dialect, .parse_modal = parse_modal_operator, .names = query->network->scope};
    struct translator translator = {.query = query};
    elaborator_init(&translator.elaborator, &query->program, NULL, scope_create(pool, query->network->scope));
    translator.elaborator.dialect = dialect;
    query->text = query_text_tidy(pool, text);
    parser_open(&parser, text);
    refuse_other_kinds(&parser);
    if (use == USE_QUERY && token_is_among(parser_peek(&parser, 0), "sup inf") &&
        token_is_among(parser_peek(&parser, 1), ": {"))
        parse_extremum(&translator, &parser);
    else if (use == USE_QUERY && dialect == DIALECT_RED && token_is_among(parser_peek(&parser, 0), RED_TASK_WORDS) &&
             !scope_find(parser.names, parser_peek(&parser, 0)->text))
        parse_task(&translator, &parser);
    else
        parse_formula(&translator, &parser, use);
    if (query->program.stores.count > query->network->program.stores.count)
        ranges_infer(&query->program);
    FOR_EACH (span, &parser.ambiguous) {
        struct diagnostic warning;
        diagnostic_set(&warning, FAULT_WARNING, AMBIGUITY_MESSAGE);
        diagnostic_hint(&warning, AMBIGUITY_HINT);
        span_locate(*span, &warning);
        PUSH(pool, &query->warnings, warning);
    }
}
