#include "read/syntax/statement.h"

#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"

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

static bool sees_assertion(const struct parser *parser) {
    return parser_sees(parser, "assert") && !parser->declares_assert;
}

// The word is no keyword, so only the brace after its brackets tells it from a call.
static bool sees_switch(const struct parser *parser) {
    if (!parser_sees(parser, "switch") || !parser_is(parser, 1, "("))
        return false;
    uint32_t ahead = 2;
    while (parser_peek(parser, ahead)->kind != TOKEN_END && !token_is_among(parser_peek(parser, ahead), "; {"))
        ahead++;
    return parser_is(parser, ahead, "{");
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
    if (!loop.a || !loop.c || !loop.d)
        parser_note_departure(parser, loop.span,
                              block.list.count ? "a declaration in 'for'" : "an empty part of 'for'");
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
    if (parser_accept(parser, "assert")) {
        statement = (struct syntax){.kind = SYNTAX_ASSERT, .a = parse_expression(parser)};
        parser_expect(parser, ";");
        return statement;
    }
    if (parser_accept(parser, "do")) {
        statement.value = true;
        statement.b = parse_statement(parser);
        parser_expect(parser, "while");
        statement.a = parse_test(parser);
        parser_expect(parser, ";");
        return statement;
    }
    parser_expect(parser, "while");
    statement.a = parse_test(parser);
    statement.b = parse_statement(parser);
    return statement;
}

static const struct syntax *parse_if(struct parser *parser) {
    arm_vector arms = {0};
    bool has_else = false;
    do {
        struct syntax arm = {.kind = SYNTAX_IF, .span = parser_next(parser)->span};
        arm.a = parse_test(parser);
        arm.b = parse_statement(parser);
        PUSH(parser->pool, &arms, arm);
        has_else = parser_accept(parser, "else");
    } while (has_else && parser_sees(parser, "if"));
    const struct syntax *chain = syntax_link_arms(parser->pool, &arms, has_else ? parse_statement(parser) : NULL);
    RELEASE(parser->pool, &arms);
    return chain;
}

static const struct syntax *parse_statement(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct syntax *statement = NULL;
    parser_descend(parser);
    if (parser_sees(parser, "{")) {
        statement = parse_block(parser);
    } else if (parser_sees(parser, "if")) {
        statement = parse_if(parser);
    } else if (token_is_among(first, "for return do while") || sees_assertion(parser)) {
        struct syntax control = parse_control(parser);
        control.span = first->span;
        statement = syntax_make(parser->pool, control);
    } else if (sees_switch(parser)) {
        fail_at(parser->pool, first->span, "use 'if' and 'else'", "UPPAAL's language has no 'switch'");
    } else {
        statement = parse_clause(parser, ";");
        if (statement && statement->list.count > 1)
            parser_note_departure(parser, statement->span, "a comma between the expressions of a statement");
    }
    parser_ascend(parser);
    return statement ? statement : syntax_number(parser->pool, first->span, 0);
}

struct open_block {
    struct syntax syntax;
    bool has_statement;
};

static void parse_block_item(struct parser *parser, void *result) {
    struct open_block *block = result;
    if (!parser_sees_declaration(parser) || sees_assertion(parser)) {
        PUSH(parser->pool, &block->syntax.list, parse_statement(parser));
        block->has_statement = true;
        return;
    }
    if (block->has_statement)
        parser_note_departure(parser, parser_peek(parser, 0)->span, "a declaration after a statement");
    parse_declaration(parser, &block->syntax.list);
}

// Whether a bracket closes before the end of the next statement, as after a semicolon in the head of a "for".
static bool is_inside_brackets(const struct parser *parser) {
    enum { LONGEST_HEAD = 100 };
    int32_t depth = 0;
    for (uint32_t ahead = 0, ends = 0; ahead < LONGEST_HEAD && depth >= 0 && ends < 2; ahead++) {
        depth += parser_is(parser, ahead, "(") - parser_is(parser, ahead, ")");
        ends += token_is_among(parser_peek(parser, ahead), "; { }");
    }
    return depth < 0;
}

static bool starts_statement(const struct parser *parser) {
    return parser_peek(parser, 0)->kind == TOKEN_WORD && !parser_sees(parser, "else") && !is_inside_brackets(parser);
}

const struct syntax *parse_block(struct parser *parser) {
    static const struct phrase statement = {"; }", .outer = "process system state trans ->",
                                            .starts = starts_statement};
    struct open_block block = {.syntax = {.kind = SYNTAX_BLOCK, .span = parser_peek(parser, 0)->span}};
    parser_expect(parser, "{");
    while (!parser_accept(parser, "}")) {
        if (parser_at_end(parser))
            parser_expect(parser, "}");
        if (!parser_try(parser, &statement, parse_block_item, &block))
            PUSH(parser->pool, &block.syntax.list,
                 syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_BROKEN, .span = block.syntax.span}));
    }
    return syntax_make(parser->pool, block.syntax);
}
