// The temporal operators in RED's spelling, which bind more tightly than "and".
#include "read/query/query.h"
#include "read/syntax/expression.h"

static const struct syntax *parse_operand(struct parser *parser) {
    return parse_operators(parser, PRECEDENCE_BIT_OR);
}

static void refuse_events(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    if (token_is_among(token, "event change") && (parser_is(parser, 1, "{") || parser_sees(parser, "change")))
        refuse_at(parser->pool, token->span, "record the event in a variable, and test that",
                  "RED's '%s' formulas are not supported", token->text);
}

static void parse_bound(struct parser *parser, struct time_bound *bound) {
    if (!parser_accept(parser, "{"))
        return;
    if (!parse_compared_bound(parser, bound)) {
        bound->low_strict = parser_accept(parser, "(");
        if (!bound->low_strict)
            parser_expect(parser, "[");
        bound->low = parse_expression(parser);
        parser_expect(parser, ",");
        bound->high = parser_accept(parser, "oo") ? NULL : parse_expression(parser);
        bound->high_strict = parser_accept(parser, ")");
        if (!bound->high_strict)
            parser_expect(parser, "]");
    }
    parser_expect(parser, "}");
}

static void parse_assumption(struct parser *parser, struct assumptions *assumptions) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax repetition =
        parser_accept(parser, "|") ? parse_range_binding(parser, TERM_SEQUENCE) : (struct syntax){0};
    if (!token_is_among(parser_peek(parser, 0), "strong weak"))
        parser_fail(parser, "'strong' or 'weak'", "strong weak");
    syntax_vector *list = parser_sees(parser, "strong") ? &assumptions->often : &assumptions->finally;
    parser_next(parser);
    refuse_events(parser);
    repetition.b = parse_expression(parser);
    repetition.span = parser_since(parser, first);
    refuse_events(parser);
    parser_expect(parser, ";");
    PUSH(parser->pool, list, repetition.name ? syntax_make(parser->pool, repetition) : repetition.b);
}

// "exists often p" is a run with p infinitely often, and "exists almost p" one with p from some time on.
static const struct syntax *parse_limit_operator(struct parser *parser, const struct token *first, struct path path) {
    const struct token *word = parser_next(parser);
    if (parser_sees(parser, "{"))
        refuse_at(parser->pool, word->span, "nest 'always' and 'eventually' instead",
                  "a time bound on '%s' is not supported", word->text);
    const struct syntax *operand = parse_operand(parser);
    if (path.universal)
        operand = syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_NOT, .a = operand, .span = operand->span});
    const bool often = token_is_among(word, "often") != path.universal;
    PUSH(parser->pool, often ? &path.assumptions.often : &path.assumptions.finally, operand);
    path.assumptions.present = true;
    path.modality = path.universal ? MODALITY_EVENTUALLY : MODALITY_ALWAYS;
    return path_syntax(parser, first, path, syntax_number(parser->pool, (struct span){0}, !path.universal), NULL);
}

static const struct syntax *parse_path(struct parser *parser) {
    const struct token *first = parser_next(parser);
    struct path path = {.universal = token_is_among(first, "forall")};
    path.assumptions.present = parser_is(parser, 1, "{") && parser_accept(parser, "assume");
    if (path.assumptions.present)
        for (parser_expect(parser, "{"); !parser_accept(parser, "}");)
            parse_assumption(parser, &path.assumptions);
    refuse_events(parser);
    if (token_is_among(parser_peek(parser, 0), "often almost"))
        return parse_limit_operator(parser, first, path);
    if (token_is_among(parser_peek(parser, 0), "always eventually")) {
        path.modality = token_is_among(parser_next(parser), "always") ? MODALITY_ALWAYS : MODALITY_EVENTUALLY;
        parse_bound(parser, &path.bound);
        return path_syntax(parser, first, path, parse_operand(parser), NULL);
    }
    const bool names_something = parser->names && scope_find(parser->names, parser_peek(parser, 0)->text);
    if (parser->names && parser_peek(parser, 0)->kind == TOKEN_WORD && !names_something &&
        !token_is_among(parser_peek(parser, 0), "not true false forall exists reset") && !parser_is(parser, 1, "until"))
        parser_fail(parser, "'always', 'eventually' or '(name : type)'", "always eventually often almost assume");
    const struct syntax *kept = parse_operand(parser);
    parser_expect(parser, "until");
    path.modality = MODALITY_UNTIL;
    parse_bound(parser, &path.bound);
    return path_syntax(parser, first, path, kept, parse_operand(parser));
}

const struct syntax *parse_red_operator(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    if (token_is_among(first, "forall exists"))
        return parse_path(parser);
    const struct token *clock = parser_peek(parser, 1);
    if (!parser_sees(parser, "reset") || clock->kind != TOKEN_WORD || token_is_binary_word(clock) ||
        parser_is(parser, 1, "U"))
        return NULL;
    parser->at += 2;
    const struct syntax *body = parse_operand(parser);
    return syntax_make(
        parser->pool,
        (struct syntax){.kind = SYNTAX_FREEZE, .name = clock->text, .a = body, .span = parser_since(parser, first)});
}
