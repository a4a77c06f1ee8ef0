#include "read/syntax/declaration.h"

#include "base/text.h"
#include "code/real_functions.h"
#include "read/syntax/expression.h"
#include "read/syntax/statement.h"

// Words that cannot be read as names.
static const char reserved_words[] = "const urgent broadcast int bool clock chan void true false and or not imply "
                                     "process system trans";

// Words that are names only to UPPAAL 3, and only as long as nothing shows that the model is newer.
static const char statement_words[] = "typedef struct for forall exists while do if else return";

// Words that are names here, but keywords to every version of UPPAAL, or to version 4.
static const char common_keywords[] = "guard sync assign probability state branchpoint init commit priority double "
                                      "scalar location";
static const char newer_keywords[] = "select xor default import meta before_update after_update progress gantt assert "
                                     "IO sum string hybrid dynamic spawn exit query";

void parser_note_name(struct parser *parser, const struct token *name) {
    const bool newer = token_is_among(name, newer_keywords) || token_is_among(name, statement_words) ||
                       string_equal(name->text, "abs") || real_function_find(name->text) != NONE;
    parser->declares_assert |= string_equal(name->text, "assert");
    if (!newer && !token_is_among(name, common_keywords))
        return;
    const char *what = string_format(parser->pool, "the keyword '%s' as a name", name->text);
    if (newer)
        parser_note_version(parser, VERSION_3, name->span, what);
    else
        parser_note_departure(parser, name->span, what);
}

const struct token *parse_new_name(struct parser *parser, const char *what) {
    const struct token *name = parser_word(parser, what);
    if (token_is_among(name, reserved_words) ||
        (parser->only_in[VERSION_4].what && token_is_among(name, statement_words)))
        fail_at(parser->pool, name->span, "choose another name", "'%s' is a reserved word", name->text);
    parser_note_name(parser, name);
    return name;
}

static uint32_t prefix_flag(const struct parser *parser) {
    static const struct {
        const char *word;
        enum syntax_flag flag;
    } prefixes[] = {{"const", FLAG_CONSTANT},
                    {"urgent", FLAG_URGENT},
                    {"broadcast", FLAG_BROADCAST},
                    {"meta", FLAG_META},
                    {"hybrid", FLAG_HYBRID}};
    for (uint32_t i = 0; i < COUNT_OF(prefixes); i++)
        if (parser_sees(parser, prefixes[i].word))
            return prefixes[i].flag;
    return 0;
}

static uint32_t parse_prefixes(struct parser *parser) {
    uint32_t flags = 0;
    for (uint32_t flag = 0; (flag = prefix_flag(parser)); flags |= flag) {
        const struct token *word = parser_next(parser);
        if (flags && !(flags == FLAG_URGENT && flag == FLAG_BROADCAST))
            parser_note_departure(parser, word->span, "this sequence of prefixes");
        if (flag & (FLAG_META | FLAG_HYBRID))
            parser_note_version(parser, VERSION_4, word->span, "this prefix");
    }
    return flags;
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

// In UPPAAL 3, "const" is followed by the name, and in a declaration then by the value.
static bool sees_untyped_constant(const struct parser *parser, bool has_value) {
    const struct token *third = parser_peek(parser, 3);
    if (!parser_sees(parser, "const") || parser_is(parser, 2, "&") ||
        token_is_among(parser_peek(parser, 1), DECLARATION_WORDS))
        return false;
    if (parser_peek(parser, 2)->kind != TOKEN_WORD)
        return true;
    if (!has_value || parser->only_in[VERSION_4].what)
        return has_value && parser->only_in[VERSION_3].what && !token_is_among(third, "= := [ (");
    return !token_is_among(third, parser->only_in[VERSION_3].what ? "= := (" : "= := [ (");
}

// Its type is an int with `value` set.
static const struct syntax *parse_untyped_constant(struct parser *parser) {
    const struct span span = parser_next(parser)->span;
    parser_note_version(parser, VERSION_3, span, "a constant without a type");
    return syntax_make(
        parser->pool,
        (struct syntax){.kind = SYNTAX_TYPE_NAME, .name = "int", .flags = FLAG_CONSTANT, .value = true, .span = span});
}

const struct syntax *parse_type(struct parser *parser) {
    parser_descend(parser);
    struct syntax type = {.kind = SYNTAX_TYPE_NAME, .flags = parse_prefixes(parser)};
    const struct token *name = parser_word(parser, "a type");
    if (type.flags & FLAG_CONSTANT)
        parser_note_version(parser, VERSION_4, name->span, "a constant with a type");
    if (!token_is_among(name, "int bool clock chan void double scalar"))
        parser_note_version(parser, VERSION_4, name->span, "this type");
    type.name = name->text;
    parse_type_details(parser, &type);
    type.span = parser_since(parser, name);
    parser_ascend(parser);
    return syntax_make(parser->pool, type);
}

bool parser_sees_declaration(const struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct token *second = parser_peek(parser, 1);
    if (token_is_among(first, "double hybrid string")) // a model may have made them names
        return second->kind == TOKEN_WORD || parser_is(parser, 1, "&");
    return token_is_among(first, DECLARATION_WORDS) ||
           (first->kind == TOKEN_WORD && second->kind == TOKEN_WORD && !token_is_among(first, reserved_words) &&
            !token_is_among(first, statement_words) && !token_is_binary_word(second) && !parser_sees(parser, "spawn"));
}

static struct syntax parse_declarator(struct parser *parser, enum syntax_kind kind, const struct syntax *type) {
    const struct token *name = parse_new_name(parser, "a name");
    struct syntax declared = {.kind = kind, .name = name->text, .a = type, .span = name->span};
    while (parser_accept(parser, "[")) {
        const bool is_type = token_is_among(parser_peek(parser, 0), "int bool scalar const");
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
    while (!parser_is(parser, 1, "}") && parser_accept(parser, ","));
    parser_tolerate(parser, ",", "a comma at the end of a list");
    parser_expect(parser, "}");
    parser_ascend(parser);
    list.span = parser_since(parser, first);
    return syntax_make(parser->pool, list);
}

// UPPAAL 3 lists several names after one type, and separates such groups with semicolons.
syntax_vector parse_parameters(struct parser *parser) {
    VECTOR(struct syntax) declared = {0};
    const struct syntax *type = NULL;
    bool old = false;
    for (const struct token *separator = NULL; !parser_sees(parser, ")") && !parser_at_end(parser);) {
        const struct span span = parser_peek(parser, 0)->span;
        const bool shares_type = type && !parser_sees_declaration(parser) && !parser_is(parser, 1, "&");
        if (!shares_type)
            type = sees_untyped_constant(parser, false) ? parse_untyped_constant(parser) : parse_type(parser);
        const bool by_reference = parser_accept(parser, "&");
        PUSH(parser->pool, &declared, parse_declarator(parser, SYNTAX_VARIABLE, type));
        LAST(&declared).flags = by_reference ? FLAG_REFERENCE : 0;
        const bool grouped = shares_type || (separator && token_is_among(separator, ";"));
        if (grouped)
            parser_note_version(parser, VERSION_3, span, "this way to list parameters");
        if (by_reference || (separator && !grouped))
            parser_note_version(parser, VERSION_4, span, "this way to list parameters");
        old |= grouped || type->value;
        separator = parser_peek(parser, 0);
        if (!parser_accept(parser, ",") && !parser_accept(parser, ";"))
            break;
        if (parser_sees(parser, ")") || parser_at_end(parser))
            parser_note_departure(parser, separator->span, "a separator after the last parameter");
    }
    syntax_vector parameters = {0};
    FOR_EACH (parameter, &declared) {
        parameter->value = old;
        PUSH(parser->pool, &parameters, syntax_make(parser->pool, *parameter));
    }
    return parameters;
}

struct syntax parse_signature(struct parser *parser, const struct syntax *result) {
    parser_note_version(parser, VERSION_4, parser_peek(parser, 0)->span, "a function");
    const struct token *name = parse_new_name(parser, "a name");
    struct syntax function = {.kind = SYNTAX_FUNCTION, .name = name->text, .a = result, .span = name->span};
    parser_expect(parser, "(");
    function.list = parse_parameters(parser);
    parser_expect(parser, ")");
    return function;
}

static const struct syntax *parse_function(struct parser *parser, const struct syntax *result) {
    struct syntax function = parse_signature(parser, result);
    function.b = parse_block(parser);
    return syntax_make(parser->pool, function);
}

void parse_declaration(struct parser *parser, syntax_vector *declarations) {
    if (parser_sees(parser, "typedef"))
        parser_note_version(parser, VERSION_4, parser_peek(parser, 0)->span, "'typedef'");
    const enum syntax_kind kind = parser_accept(parser, "typedef") ? SYNTAX_TYPEDEF : SYNTAX_VARIABLE;
    const bool untyped = kind == SYNTAX_VARIABLE && sees_untyped_constant(parser, true);
    const struct syntax *type = untyped ? parse_untyped_constant(parser) : parse_type(parser);
    if (kind == SYNTAX_VARIABLE && !untyped && parser_is(parser, 1, "(")) {
        PUSH(parser->pool, declarations, parse_function(parser, type));
        return;
    }
    syntax_vector complete = {0}; // a declaration with an error declares nothing
    do {
        struct syntax declared = parse_declarator(parser, kind, type);
        if (untyped && token_is_among(parser_peek(parser, 0), "= :="))
            parser_note_departure(parser, declared.span, "a constant with '=' but no type");
        if (kind == SYNTAX_VARIABLE && (parser_accept(parser, "=") || parser_accept(parser, ":=") || untyped))
            declared.b = parse_initialiser(parser);
        PUSH(parser->pool, &complete, syntax_make(parser->pool, declared));
    } while (parser_accept(parser, ","));
    parser_expect(parser, ";");
    FOR_EACH (declared, &complete)
        PUSH(parser->pool, declarations, *declared);
    RELEASE(parser->pool, &complete);
}
