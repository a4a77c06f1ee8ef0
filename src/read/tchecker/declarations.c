#include "read/tchecker/declarations.h"

#include "base/text.h"
#include "read/syntax/expression.h"

#include <string.h>

struct scanner {
    struct pool *pool;
    const struct source *source;
    uint32_t at;
    tchecker_declaration_vector declarations;
};

static char current(const struct scanner *scanner) {
    return scanner->source->text[scanner->at];
}

static void skip_comment(struct scanner *scanner) {
    if (current(scanner) == '#')
        scanner->at += (uint32_t)strcspn(scanner->source->text + scanner->at, "\n");
}

static void skip_blank_lines(struct scanner *scanner) {
    for (skip_comment(scanner); current(scanner) && strchr(" \t\n", current(scanner)); skip_comment(scanner))
        scanner->at++;
}

// The text up to one of `stops`, without the blanks and comments around it.
static struct span scan_until(struct scanner *scanner, const char *stops) {
    struct span span = {scanner->source, scanner->at, 0};
    for (skip_comment(scanner); current(scanner) && !strchr(stops, current(scanner)); skip_comment(scanner)) {
        const struct span character = {scanner->source, scanner->at++, 1};
        if (!strchr(" \t\n", scanner->source->text[character.offset]))
            span = span.length ? span_join(span, character) : character;
    }
    return span;
}

static void scan_attributes(struct scanner *scanner, struct tchecker_declaration *declaration) {
    const struct span opening = {scanner->source, scanner->at, 1};
    while (current(scanner) != '}') {
        scanner->at++;
        const struct span key = scan_until(scanner, ":{}");
        if (key.length == 0 && current(scanner) == '}')
            break;
        if (current(scanner) != ':')
            fail_at(scanner->pool, key, "write key:value, with a colon even if there is no value",
                    "expected ':' after this attribute");
        scanner->at++;
        PUSH(scanner->pool, &declaration->attributes,
             (struct tchecker_attribute){span_text(scanner->pool, key), key, scan_until(scanner, ":{}")});
        if (current(scanner) != ':' && current(scanner) != '}')
            fail_at(scanner->pool, opening, "add '}'", "these attributes are never closed");
    }
    declaration->span = span_join(declaration->span, (struct span){scanner->source, scanner->at++, 1});
}

static void scan_declaration(void *argument) {
    struct scanner *scanner = argument;
    struct tchecker_declaration declaration = {.span = scan_until(scanner, ":{\n")};
    declaration.kind = span_text(scanner->pool, declaration.span);
    while (current(scanner) == ':') {
        scanner->at++;
        PUSH(scanner->pool, &declaration.fields, scan_until(scanner, ":{\n"));
        declaration.span = span_join(declaration.span, LAST(&declaration.fields));
    }
    if (current(scanner) == '{')
        scan_attributes(scanner, &declaration);
    PUSH(scanner->pool, &scanner->declarations, declaration);
}

// Attributes may take several lines, so the next line need not start a declaration.
static void skip_declaration(struct scanner *scanner) {
    struct token kind = {0};
    do {
        scanner->at += (uint32_t)strcspn(scanner->source->text + scanner->at, "\n");
        skip_blank_lines(scanner);
        const char *line = scanner->source->text + scanner->at;
        kind.text = string_tidy(scanner->pool, line, strcspn(line, ":\n"));
    } while (current(scanner) && !token_is_among(&kind, "process event clock int location edge sync"));
}

tchecker_declaration_vector tchecker_split(struct pool *pool, const struct source *source, struct recovery *recovery) {
    struct scanner scanner = {.pool = pool, .source = source};
    for (skip_blank_lines(&scanner); current(&scanner); skip_blank_lines(&scanner)) {
        const uint32_t start = scanner.at;
        if (recovery_try(recovery, NULL, scan_declaration, &scanner))
            continue;
        scanner.at = start;
        skip_declaration(&scanner);
        recovery_doubt_words(recovery, (struct span){source, start, scanner.at - start});
    }
    return scanner.declarations;
}

static struct syntax parse_local(struct parser *parser) {
    const struct token *name = parser_word(parser, "a name");
    const struct syntax any_integer = {.kind = SYNTAX_TYPE_RANGE,
                                       .a = syntax_number(parser->pool, name->span, INT32_MIN),
                                       .b = syntax_number(parser->pool, name->span, INT32_MAX),
                                       .span = name->span};
    struct syntax local = {.kind = SYNTAX_VARIABLE, .name = name->text, .a = syntax_make(parser->pool, any_integer)};
    if (parser_accept(parser, "=")) {
        local.b = parse_expression(parser);
    } else if (parser_accept(parser, "[")) {
        PUSH(parser->pool, &local.list, parse_expression(parser));
        parser_expect(parser, "]");
    }
    return local;
}

static struct syntax parse_compound(struct parser *parser) {
    struct syntax statement = {.kind = parser_sees(parser, "if") ? SYNTAX_IF : SYNTAX_LOOP};
    parser_next(parser);
    statement.a = parse_expression(parser);
    parser_expect(parser, statement.kind == SYNTAX_IF ? "then" : "do");
    statement.b = tchecker_parse_statements(parser);
    if (statement.kind == SYNTAX_IF && parser_accept(parser, "else"))
        statement.c = tchecker_parse_statements(parser);
    parser_expect(parser, "end");
    return statement;
}

static const struct syntax *parse_statement(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax statement = {.kind = SYNTAX_NUMBER};
    if (token_is_among(first, "if while"))
        statement = parse_compound(parser);
    else if (parser_accept(parser, "local"))
        statement = parse_local(parser);
    else if (!parser_accept(parser, "nop"))
        statement = *parse_expression(parser);
    statement.span = parser_since(parser, first);
    if (statement.kind != SYNTAX_ASSIGN && !token_is_among(first, "if while local nop"))
        fail_at(parser->pool, statement.span, "assign with '=', or write 'nop'", "this is not a statement");
    return syntax_make(parser->pool, statement);
}

const struct syntax *tchecker_parse_statements(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax block = {.kind = SYNTAX_BLOCK};
    parser_descend(parser);
    do
        PUSH(parser->pool, &block.list, parse_statement(parser));
    while (parser_accept(parser, ";") && !parser_at_end(parser) && !token_is_among(parser_peek(parser, 0), "end else"));
    parser_ascend(parser);
    block.span = parser_since(parser, first);
    return syntax_make(parser->pool, block);
}
