#include "read/syntax/declaration.h"

#include "base/text.h"
#include "read/syntax/expression.h"
#include "read/syntax/statement.h"

static const char reserved_words[] =
    "const urgent broadcast typedef int bool clock chan void struct true false and or "
    "not imply for forall exists while do if else return deadlock process system trans";

const struct token *parse_new_name(struct parser *parser, const char *what) {
    const struct token *name = parser_word(parser, what);
    if (token_is_among(name, reserved_words))
        fail_at(parser->pool, name->span, "choose another name", "'%s' is a reserved word", name->text);
    return name;
}

static uint32_t parse_prefixes(struct parser *parser) {
    for (uint32_t flags = 0;;) {
        if (parser_accept(parser, "const"))
            flags |= FLAG_CONSTANT;
        else if (parser_accept(parser, "urgent"))
            flags |= FLAG_URGENT;
        else if (parser_accept(parser, "broadcast"))
            flags |= FLAG_BROADCAST;
        else if (!parser_accept(parser, "meta")) // kept in the state like any variable, which is always safe
            return flags;
    }
}

static void refuse_foreign_type(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    if (parser_sees(parser, "double"))
        refuse_at(parser->pool, token->span, "scale the values to integers",
                  "the type 'double' belongs to statistical models, which are not supported");
    if (parser_sees(parser, "hybrid"))
        refuse_at(parser->pool, token->span, "use an ordinary clock", "hybrid clocks are not supported");
    if (parser_sees(parser, "string"))
        refuse_at(parser->pool, token->span, "write the function in the model",
                  "strings serve external functions, which are not supported");
}

static void parse_type_details(struct parser *parser, struct syntax *type) {
    if (string_equal(type->name, "struct")) {
        type->kind = SYNTAX_TYPE_STRUCT;
        parser_expect(parser, "{");
        do
            parse_declaration(parser, &type->list);
        while (!parser_accept(parser, "}"));
    } else if (string_equal(type->name, "scalar") && parser_accept(parser, "[")) {
        type->kind = SYNTAX_TYPE_SCALAR;
        type->a = parse_expression(parser);
        parser_expect(parser, "]");
    } else if (string_equal(type->name, "int") && parser_accept(parser, "[")) {
        type->kind = SYNTAX_TYPE_RANGE;
        type->a = parse_expression(parser);
        parser_expect(parser, ",");
        type->b = parse_expression(parser);
        parser_expect(parser, "]");
    }
}

// In UPPAAL 3, "const" is followed by the name.
static bool sees_untyped_constant(const struct parser *parser) {
    if (token_is_among(parser_peek(parser, 0), DECLARATION_WORDS) || parser_is(parser, 1, "&"))
        return false;
    if (parser_peek(parser, 1)->kind != TOKEN_WORD)
        return true;
    const struct token *third = parser_peek(parser, 2);
    return parser->old_syntax && third->kind != TOKEN_END && !token_is_among(third, "= := [ ) (");
}

const struct syntax *parse_type(struct parser *parser) {
    parser_descend(parser);
    const struct token *first = parser_peek(parser, 0);
    struct syntax type = {.kind = SYNTAX_TYPE_NAME, .name = "int", .flags = parse_prefixes(parser)};
    if (type.flags == FLAG_CONSTANT && sees_untyped_constant(parser)) {
        parser->old_syntax = true;
        type.value = true;
        type.span = first->span;
    } else {
        refuse_foreign_type(parser);
        const struct token *name = parser_word(parser, "a type");
        type.name = name->text;
        parse_type_details(parser, &type);
        type.span = parser_since(parser, name);
    }
    parser_ascend(parser);
    return syntax_make(parser->pool, type);
}

bool parser_sees_declaration(const struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct token *second = parser_peek(parser, 1);
    return token_is_among(first, DECLARATION_WORDS) ||
           (first->kind == TOKEN_WORD && second->kind == TOKEN_WORD && !token_is_among(first, reserved_words) &&
            !token_is_binary_word(second) && !parser_sees(parser, "spawn"));
}

static struct syntax parse_declarator(struct parser *parser, enum syntax_kind kind, const struct syntax *type) {
    const struct token *name = parse_new_name(parser, "a name");
    struct syntax declared = {.kind = kind, .name = name->text, .a = type, .span = name->span};
    while (parser_accept(parser, "[")) {
        const bool is_type = token_is_among(parser_peek(parser, 0), "int bool scalar");
        PUSH(parser->pool, &declared.list, is_type ? parse_type(parser) : parse_expression(parser));
        parser_expect(parser, "]");
    }

    return declared;
}

static const struct syntax *parse_initialiser(struct parser *parser);

static const struct syntax *parse_part(struct parser *parser) {
    if (!parser_is(parser, 1, ":"))
        return parse_initialiser(parser);
    const struct token *name = parser_word(parser, "a field");
    parser_next(parser);
    return syntax_make(
        parser->pool,
        (struct syntax){.kind = SYNTAX_FIELD, .name = name->text, .a = parse_initialiser(parser), .span = name->span});
}

static const struct syntax *parse_initialiser(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    if (!parser_accept(parser, "{"))
        return parse_expression(parser);
    parser_descend(parser);
    struct syntax list = {.kind = SYNTAX_LIST};
    do
        PUSH(parser->pool, &list.list, parse_part(parser));
    while (parser_accept(parser, ",") && !parser_sees(parser, "}"));
    parser_expect(parser, "}");
    parser_ascend(parser);
    list.span = parser_since(parser, first);
    return syntax_make(parser->pool, list);
}

syntax_vector parse_parameters(struct parser *parser) {
    syntax_vector parameters = {0};
    const struct syntax *type = NULL;
    while (!parser_sees(parser, ")") && !parser_at_end(parser)) {
        // UPPAAL 3 lists several names after one type, and separates such groups with semicolons.
        const bool shares_type = type && !parser_sees_declaration(parser) && !parser_is(parser, 1, "&");
        type = shares_type ? type : parse_type(parser);
        const bool by_reference = parser_accept(parser, "&");
        struct syntax parameter = parse_declarator(parser, SYNTAX_VARIABLE, type);
        parameter.flags = by_reference ? FLAG_REFERENCE : 0;
        PUSH(parser->pool, &parameters, syntax_make(parser->pool, parameter));
        parser->old_syntax |= shares_type || parser_sees(parser, ";");
        if (!parser_accept(parser, ",") && !parser_accept(parser, ";"))
            break;
    }
    return parameters;
}

static const struct syntax *parse_function(struct parser *parser, const struct syntax *result) {
    const struct token *name = parse_new_name(parser, "a name");
    struct syntax function = {.kind = SYNTAX_FUNCTION, .name = name->text, .a = result, .span = name->span};
    parser_expect(parser, "(");
    function.list = parse_parameters(parser);
    parser_expect(parser, ")");
    function.b = parse_block(parser);
    return syntax_make(parser->pool, function);
}

void parse_declaration(struct parser *parser, syntax_vector *declarations) {
    const enum syntax_kind kind = parser_accept(parser, "typedef") ? SYNTAX_TYPEDEF : SYNTAX_VARIABLE;
    const struct syntax *type = parse_type(parser);
    const bool untyped = type->kind == SYNTAX_TYPE_NAME && type->value;
    if (kind == SYNTAX_VARIABLE && !untyped && parser_is(parser, 1, "(")) {
        PUSH(parser->pool, declarations, parse_function(parser, type));
        return;
    }
    do {
        struct syntax declared = parse_declarator(parser, kind, type);
        if (kind == SYNTAX_VARIABLE && (parser_accept(parser, "=") || parser_accept(parser, ":=") || untyped))
            declared.b = parse_initialiser(parser);
        PUSH(parser->pool, declarations, syntax_make(parser->pool, declared));
    } while (parser_accept(parser, ","));
    parser_expect(parser, ";");
}
