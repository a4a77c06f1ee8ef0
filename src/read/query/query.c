// A query as a whole.
#include "read/query/query.h"

#include "analysis/ranges.h"
#include "base/text.h"
#include "read/syntax/expression.h"

// Lets the parser's hook reach the translator.
struct query_parser {
    struct parser parser; // first
    struct translator translator;
};

static const struct syntax *parse_tchecker_operand(struct parser *parser) {
    resolve_name(&((struct query_parser *)parser)->translator, parser);
    return parse_modal_operator(parser);
}

void query_warn(struct query *query, struct span span, const char *message, const char *hint) {
    struct diagnostic warning;
    diagnostic_set(&warning, FAULT_WARNING, "%s", message);
    diagnostic_hint(&warning, "%s", hint);
    span_locate(span, &warning);
    PUSH(query->pool, &query->warnings, warning);
}

static bool has_several_initial_states(const struct network *network) {
    return network->starts.count > 1 || (network->starts.count == 1 && network->starts.items[0].clock_term);
}

// Whether the whole formula, from token `first` on, is E<> p or E[] p. Only the spelling tells E<> from EF.
static bool asks_for_some_run(const struct syntax *syntax, const struct token *first) {
    while (token_is_among(first, "("))
        first++;
    return syntax->kind == SYNTAX_PATH && syntax->path->modality != MODALITY_UNTIL && token_is_among(first, "E");
}

// A formula holds in some initial state when its negation does not hold in all.
static void ask_of_some_initial_state(struct query *query, struct span span) {
    if (query->kind == QUERY_TIGHTEST)
        refuse_at(query->pool, span, "write EF or EG, which ask about every initial state",
                  "'?' below E<> or E[] is not supported in a model with several initial states");
    query->formula = formula_not(query->pool, query->formula);
    query->inverted = true;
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
    const struct token *first = parser_peek(parser, 0);
    const struct syntax *syntax = parse_operators(parser, PRECEDENCE_LEADS_TO);
    parser_accept(parser, ";");
    parser_expect_end(parser);
    if (use == USE_PROBE) {
        translate_probe(translator, syntax);
        return;
    }
    syntax = resolve_numerals(translator, syntax);
    translator->negative = use == USE_DESTINATION;
    query->formula = translate_formula(translator, syntax);
    if (use == USE_DESTINATION) {
        query->formula = formula_not(query->pool, formula_eventually(query->pool, query->formula));
        return;
    }
    query->kind = translator->sought ? QUERY_TIGHTEST : QUERY_FORMULA;
    if (has_several_initial_states(query->network) && asks_for_some_run(syntax, first))
        ask_of_some_initial_state(query, syntax->span);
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
        (string_equal(task->text, "check") && !token_is_among(parser_peek(parser, 0), "deadlock zeno branching")))
        refuse_at(pool, span_join(task->span, parser_peek(parser, 0)->span),
                  "ask for risk, safety, goal, tctl, check deadlock, check zeno or check branching simulation",
                  "parametric analysis and other checks are not supported");
    if (string_equal(task->text, "tctl")) {
        parse_formula(translator, parser, USE_QUERY);
    } else if (string_equal(task->text, "check") && parser_accept(parser, "branching")) {
        parse_simulation_task(translator, parser);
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
    struct query_parser state = {
        .parser = {.pool = pool,
                   .dialect = dialect,
                   .parse_modal = dialect == DIALECT_TCHECKER ? parse_tchecker_operand : parse_modal_operator,
                   .names = query->network->scope},
        .translator = {.query = query}};
    struct parser *parser = &state.parser;
    struct translator *translator = &state.translator;
    elaborator_init(&translator->elaborator, &query->program, NULL, scope_create(pool, query->network->scope));
    translator->elaborator.dialect = dialect;
    query->text = query_text_tidy(pool, text);
    parser_open(parser, text);
    refuse_unsupported_query(parser);
    if (use == USE_QUERY && sees_statistical_query(parser))
        parse_statistical_query(translator, parser);
    else if (use == USE_QUERY && sees_measuring_query(parser))
        parse_measuring_query(translator, parser);
    else if (use == USE_QUERY && dialect == DIALECT_RED && token_is_among(parser_peek(parser, 0), RED_TASK_WORDS) &&
             !scope_find(parser->names, parser_peek(parser, 0)->text))
        parse_task(translator, parser);
    else
        parse_formula(translator, parser, use);
    if (query->program.stores.count > query->network->program.stores.count)
        ranges_infer(&query->program);
    FOR_EACH (span, &parser->ambiguous)
        query_warn(query, *span, AMBIGUITY_MESSAGE, AMBIGUITY_HINT);
}
