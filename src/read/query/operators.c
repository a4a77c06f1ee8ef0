// The temporal operators in Zonestep's and UPPAAL's spelling. Their letters are not reserved, so each is recognised by
// what follows it.
#include "base/text.h"
#include "read/query/query.h"
#include "read/syntax/expression.h"

const struct syntax *path_syntax(struct parser *parser, const struct token *first, struct path path,
                                 const struct syntax *a, const struct syntax *b) {
    return syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_PATH,
                                                     .path = pool_copy(parser->pool, &path, sizeof path),
                                                     .a = a,
                                                     .b = b,
                                                     .span = parser_since(parser, first)});
}

bool parse_compared_bound(struct parser *parser, struct time_bound *bound) {
    const struct token *sign = parser_peek(parser, 0);
    if (!token_is_among(sign, "< <= == = >= > <?"))
        return false;
    parser_next(parser);
    bound->sought = string_equal(sign->text, "<?") || (string_equal(sign->text, "<=") && parser_accept(parser, "?"));
    if (bound->sought)
        return true;
    const struct syntax *value = parse_operators(parser, PRECEDENCE_CONDITIONAL);
    bound->low = token_is_among(sign, "< <=") ? NULL : value;
    bound->high = token_is_among(sign, "> >=") ? NULL : value;
    bound->low_strict = string_equal(sign->text, ">");
    bound->high_strict = string_equal(sign->text, "<");
    return true;
}

static void parse_time_bound(struct parser *parser, struct time_bound *bound) {
    if (!parser_accept(parser, "["))
        return;
    if (!parse_compared_bound(parser, bound)) {
        bound->low = parse_expression(parser);
        if (!parser_accept(parser, ","))
            fail_at(parser->pool, bound->low->span, "write it as in [<=5] or [2,7]",
                    "a time bound needs a sign or two ends");
        bound->high = parse_expression(parser);
    }
    parser_expect(parser, "]");
}

static void parse_assumptions(struct parser *parser, struct assumptions *assumptions) {
    if (!parser_accept(parser, "{"))
        return;
    assumptions->present = true;
    syntax_vector *list = NULL;
    do {
        if (parser_accept(parser, "often"))
            list = &assumptions->often;
        else if (parser_accept(parser, "finally"))
            list = &assumptions->finally;
        else if (parser_accept(parser, "fair"))
            list = &assumptions->scheduled;
        else if (list != &assumptions->scheduled)
            parser_fail(parser, "'often', 'finally' or 'fair'", "often finally fair");
        PUSH(parser->pool, list, parse_expression(parser));
    } while (parser_accept(parser, ",") || (parser_accept(parser, ";") && !parser_sees(parser, "}")));
    parser_expect(parser, "}");
}

bool token_ends_operand(const struct token *token) {
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_REAL || token->kind == TOKEN_STRING ||
           token_is_among(token, ") ]") ||
           (token->kind == TOKEN_WORD && !token_is_binary_word(token) && !string_equal(token->text, "not"));
}

bool brackets_hold(const struct parser *parser, const char *separator) {
    uint32_t depth = 0;
    for (uint32_t ahead = 1; parser_peek(parser, ahead)->kind != TOKEN_END; ahead++) {
        const struct token *token = parser_peek(parser, ahead);
        depth += token_is_among(token, "( [ {");
        depth -= token_is_among(token, ") ] }");
        if (depth == 0)
            return false;
        if (depth == 1 && parser_is(parser, ahead, separator) && token_ends_operand(parser_peek(parser, ahead - 1)))
            return true;
    }
    return false;
}

// AG and the like, in a model that may use the same word as a name.
static bool sees_prefix_operator(const struct parser *parser) {
    const struct token *next = parser_peek(parser, 1);
    if (!token_is_among(parser_peek(parser, 0), "AG AF EG EF"))
        return false;
    const struct symbol *symbol = parser->names ? scope_find(parser->names, parser_peek(parser, 0)->text) : NULL;
    if (!symbol)
        return !token_is_among(next, ". == != < <= > >= ) ] ,");
    if (parser_is(parser, 1, "("))
        return symbol->kind != SYMBOL_FUNCTION && !symbol->family;
    if (parser_is(parser, 1, "["))
        return token_is_among(parser_peek(parser, 2), "< <= == >= > <?") || brackets_hold(parser, ",");
    if (parser_is(parser, 1, "U")) // the until of E[AG U q], or the operand of AG U
        return parser_peek(parser, 2)->kind != TOKEN_WORD && !token_is_among(parser_peek(parser, 2), "( !");
    return next->kind == TOKEN_NUMBER || token_is_among(next, "! {") ||
           (next->kind == TOKEN_WORD && !token_is_binary_word(next));
}

static const struct syntax *parse_prefix_operator(struct parser *parser) {
    const struct token *first = parser_next(parser);
    struct path path = {.universal = token_is_among(first, "AG AF"),
                        .modality = token_is_among(first, "AG EG") ? MODALITY_ALWAYS : MODALITY_EVENTUALLY};
    parse_assumptions(parser, &path.assumptions);
    parse_time_bound(parser, &path.bound);
    if (!path.assumptions.present)
        parse_assumptions(parser, &path.assumptions);
    return path_syntax(parser, first, path, parse_operators(parser, PRECEDENCE_LEADS_TO), NULL);
}

static const struct syntax *parse_until(struct parser *parser) {
    const struct token *first = parser_next(parser);
    struct path path = {.universal = token_is_among(first, "A"), .modality = MODALITY_UNTIL};
    parse_assumptions(parser, &path.assumptions);
    parser_expect(parser, "[");
    const struct syntax *kept = parse_operators(parser, PRECEDENCE_LEADS_TO);
    parser_expect(parser, "U");
    parse_time_bound(parser, &path.bound);
    const struct syntax *goal = parse_operators(parser, PRECEDENCE_LEADS_TO);
    parser_expect(parser, "]");
    return path_syntax(parser, first, path, kept, goal);
}

// Returns NULL unless A or E starts an operator.
static const struct syntax *parse_quantified_path(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const bool box = parser_is(parser, 1, "[") && parser_is(parser, 2, "]");
    const bool spaced_diamond = parser_is(parser, 1, "<") && parser_is(parser, 2, ">");
    if (box || spaced_diamond || parser_is(parser, 1, "<>")) {
        struct path path = {.universal = token_is_among(first, "A"),
                            .modality = box ? MODALITY_ALWAYS : MODALITY_EVENTUALLY};
        path.maximal = path.universal != box;
        parser->at += box || spaced_diamond ? 3 : 2;
        return path_syntax(parser, first, path, parse_operators(parser, PRECEDENCE_LEADS_TO), NULL);
    }
    const bool is_name = parser->names && scope_find(parser->names, first->text);
    if (parser_is(parser, 1, "{") || (parser_is(parser, 1, "[") && (!is_name || brackets_hold(parser, "U"))))
        return parse_until(parser);
    return NULL;
}

const struct syntax *parse_modal_operator(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    if (first->kind != TOKEN_WORD)
        return NULL;
    if (parser_accept(parser, "deadlock"))
        return syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_DEADLOCK, .span = first->span});
    if (parser_is(parser, 1, ".") && parser_is(parser, 2, "(")) {
        parser->at += 3;
        const struct syntax *body = parse_operators(parser, PRECEDENCE_LEADS_TO);
        parser_expect(parser, ")");
        return syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_FREEZE,
                                                         .name = first->text,
                                                         .a = body,
                                                         .span = parser_since(parser, first)});
    }
    if (sees_prefix_operator(parser))
        return parse_prefix_operator(parser);
    return token_is_among(first, "A E") ? parse_quantified_path(parser) : parse_red_operator(parser);
}
