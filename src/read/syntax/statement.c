#include "read/syntax/statement.h"

#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"

static const struct syntax *parse_statement(struct parser *parser);

// Expressions up to and including `closing`; NULL if there are none.
static const struct syntax *parse_clause(struct parser *parser, const char *closing) {
    const struct syntax *clause = parser_sees(parser, closing) ? NULL : parse_expression_list(parser);
    parser_expect(parser, closing);
    return clause;
}

static const struct syntax *parse_test(struct parser *parser) {
    parser_expect(parser, "(");
    const struct syntax *test = parse_expression_list(parser);
    parser_expect(parser, ")");
    return test;
}

static struct syntax parse_for(struct parser *parser) {
    struct syntax loop = {.kind = SYNTAX_LOOP};
    parser_expect(parser, "(");
    if (parser_is(parser, 1, ":")) {
        loop = (struct syntax){.kind = SYNTAX_EACH, .name = parse_new_name(parser, "a name")->text};
        parser_expect(parser, ":");
        loop.a = parse_type(parser);
        parser_expect(parser, ")");
        loop.b = parse_statement(parser);
        return loop;
    }
    struct syntax block = {.kind = SYNTAX_BLOCK};
    loop.span = parser_peek(parser, 0)->span;
    if (parser_sees_declaration(parser))
        parse_declaration(parser, &block.list);
    else
        loop.c = parse_clause(parser, ";");
    loop.a = parse_clause(parser, ";");
    loop.d = parse_clause(parser, ")");
    loop.b = parse_statement(parser);
    PUSH(parser->pool, &block.list, syntax_make(parser->pool, loop));
    return block;
}

static struct syntax parse_control(struct parser *parser) {
    struct syntax statement = {.kind = SYNTAX_LOOP};
    if (parser_accept(parser, "for"))
        return parse_for(parser);
    if (parser_accept(parser, "return"))
        return (struct syntax){.kind = SYNTAX_RETURN, .a = parse_clause(parser, ";")};
    if (parser_accept(parser, "do")) {
        statement.value = true;
        statement.b = parse_statement(parser);
        parser_expect(parser, "while");
        statement.a = parse_test(parser);
        parser_expect(parser, ";");
        return statement;
    }
    statement.kind = parser_sees(parser, "if") ? SYNTAX_IF : SYNTAX_LOOP;
    parser_next(parser);
    statement.a = parse_test(parser);
    statement.b = parse_statement(parser);
    if (statement.kind == SYNTAX_IF && parser_accept(parser, "else"))
        statement.c = parse_statement(parser);
    return statement;
}

static const struct syntax *parse_statement(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct syntax *statement = NULL;
    parser_descend(parser);
    if (parser_sees(parser, "{")) {
        statement = parse_block(parser);
    } else if (token_is_among(first, "for return do if while")) {
        struct syntax control = parse_control(parser);
        control.span = first->span;
        statement = syntax_make(parser->pool, control);
    } else if (token_is_among(first, "break continue switch")) {
        fail_at(parser->pool, first->span, "use a flag or 'return'", "UPPAAL's language has no '%s'", first->text);
    } else {
        statement = parse_clause(parser, ";");
    }
    parser_ascend(parser);
    return statement ? statement : syntax_number(parser->pool, first->span, 0);
}

const struct syntax *parse_block(struct parser *parser) {
    struct syntax block = {.kind = SYNTAX_BLOCK, .span = parser_peek(parser, 0)->span};
    parser_expect(parser, "{");
    while (!parser_accept(parser, "}")) {
        if (parser_at_end(parser))
            parser_expect(parser, "}");
        if (parser_sees_declaration(parser))
            parse_declaration(parser, &block.list);
        else
            PUSH(parser->pool, &block.list, parse_statement(parser));
    }
    return syntax_make(parser->pool, block);
}
