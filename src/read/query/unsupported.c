// The kinds of query that UPPAAL and its relatives have and Zonestep has not. None of their words is reserved here,
// so each kind is told by a shape that no supported query has.
#include "read/query/query.h"

// The position just past the brackets that open at `ahead`.
static uint32_t skip_brackets(const struct parser *parser, uint32_t ahead) {
    uint32_t depth = 0;
    do {
        const struct token *token = parser_peek(parser, ahead++);
        depth += token_is_among(token, "( [ {");
        depth -= token_is_among(token, ") ] }");
    } while (depth > 0 && parser_peek(parser, ahead)->kind != TOKEN_END);
    return ahead;
}

// As in Pr[<=5](...) and simulate[x<=5; 10]{...}.
static bool has_run_bound(const struct parser *parser) {
    return parser_is(parser, 1, "[") && !parser_is(parser, 2, "]") &&
           (token_is_among(parser_peek(parser, 2), "<= #") ||
            token_is_among(parser_peek(parser, skip_brackets(parser, 1)), "( {"));
}

static bool has_colon(const struct parser *parser) {
    return parser_is(parser, 1, ":");
}

// The first word is not the model's, and does not just stand alone as a misspelt name might.
static bool is_keyword(const struct parser *parser) {
    const struct token *second = parser_peek(parser, 1);
    return !scope_find(parser->names, parser_peek(parser, 0)->text) &&
           (token_is_among(second, "[ ( { * : <> !") || second->kind == TOKEN_WORD || second->kind == TOKEN_NUMBER);
}

static bool is_statistical(const struct parser *parser) {
    return has_run_bound(parser) || is_keyword(parser);
}

static bool has_round_bracket(const struct parser *parser) {
    return is_keyword(parser) && !parser_is(parser, 1, "[");
}

bool sees_statistical_query(const struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    return token_is_among(first, "Pr simulate") ? is_statistical(parser)
                                                : token_is_among(first, "E") && has_run_bound(parser);
}

static bool is_game(const struct parser *parser) {
    return has_colon(parser) || is_keyword(parser);
}

static bool asks_for_control(const struct parser *parser) {
    return parser_is(parser, 1, "<>") && parser_is(parser, 2, "control") && parser_is(parser, 3, ":");
}

static bool lists_observations(const struct parser *parser) {
    return parser_is(parser, skip_brackets(parser, 0), "control");
}

static bool names_strategy(const struct parser *parser) {
    return parser_peek(parser, 1)->kind == TOKEN_WORD && token_is_among(parser_peek(parser, 2), "= :=");
}

static bool has_weak_until(const struct parser *parser) {
    return parser_is(parser, 1, "[") && brackets_hold(parser, "W");
}

// As in local-consistency: P.
static bool has_hyphen(const struct parser *parser) {
    return parser_is(parser, 1, "-") && parser_is(parser, 3, ":");
}

static const struct {
    const char *first; // any of these tokens
    bool (*matches)(const struct parser *);
    const char *feature;
} kinds[] = {
    {"Pr", has_round_bracket, "statistical queries in metric temporal logic (MITL)"},
    {"Pmax", is_statistical, "queries for the greatest probability ('Pmax')"},
    {"minE maxE minPr maxPr", is_statistical, "learning queries ('minE', 'maxE', 'minPr' and 'maxPr')"},
    {"control control_t", is_game, "game queries ('control')"},
    {"E", asks_for_control, "game queries ('E<> control')"},
    {"{", lists_observations, "game queries with partial observation ('{...} control')"},
    {"A", has_weak_until, "game objectives with a weak until ('W')"},
    {"strategy", names_strategy, "strategies ('strategy')"},
    {"saveStrategy loadStrategy", is_keyword, "strategies ('saveStrategy' and 'loadStrategy')"},
    {"sat", has_colon, "scenario queries ('sat:')"},
    {"refinement simulation", has_colon, "refinement queries"},
    {"consistency specification implementation determinism", has_colon, "consistency queries on specifications"},
    {"local get", has_hyphen, "queries on specifications"},
};

_Noreturn static void refuse(const struct parser *parser, const struct token *token, const char *feature) {
    refuse_at(parser->pool, token->span,
              "ask with E<>, A[], E[], A<>, -->, sup, inf, bounds, Pr, simulate or a TCTL formula",
              "%s are not supported", feature);
}

void refuse_unsupported_query(const struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    for (uint32_t i = 0; i < COUNT_OF(kinds); i++)
        if (token_is_among(first, kinds[i].first) && kinds[i].matches(parser))
            refuse(parser, first, kinds[i].feature);
    const struct token *end = &LAST(&parser->tokens);
    if (parser->tokens.count > 3 && token_ends_operand(end - 3) && token_is_among(end - 2, "under") &&
        end[-1].kind == TOKEN_WORD && !token_is_among(end - 3, "AG AF EG EF"))
        refuse(parser, end - 2, "strategies ('under')");
}
