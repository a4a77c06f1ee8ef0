// What the XTA and XML formats have in common: declarations, labels, instantiations and the system line.
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"
#include "read/uppaal/document.h"

syntax_vector parse_selections(struct parser *parser) {
    syntax_vector selections = {0};
    parser_note_version(parser, VERSION_4, parser_peek(parser, 0)->span, "'select'");
    do {
        const struct token *name = parse_new_name(parser, "a name");
        parser_expect(parser, ":");
        const struct syntax selection = {
            .kind = SYNTAX_VARIABLE, .name = name->text, .a = parse_type(parser), .span = name->span};
        PUSH(parser->pool, &selections, syntax_make(parser->pool, selection));
    } while (parser_accept(parser, ","));
    return selections;
}

const struct syntax *parse_conjunction(struct parser *parser) {
    const struct syntax *conjunction = parse_expression(parser);
    while (parser_sees(parser, ",")) {
        parser_note_version(parser, VERSION_3, parser_next(parser)->span, "a comma for '&&'");
        struct syntax joined = {.kind = SYNTAX_BINARY, .operation = TERM_AND, .a = conjunction};
        joined.b = parse_expression(parser);
        joined.span = span_join(conjunction->span, joined.b->span);
        syntax_link_binary(&joined);
        conjunction = syntax_make(parser->pool, joined);
    }
    return conjunction;
}

void parse_exponential_rate(struct parser *parser, struct location_syntax *location) {
    location->rate = parse_expression(parser);
    location->rate_divisor = parser_accept(parser, ":") ? parse_expression(parser) : NULL;
}

static bool ends_synchronisation(const struct parser *parser, uint32_t ahead) {
    return parser_peek(parser, ahead)->kind == TOKEN_END || token_is_among(parser_peek(parser, ahead), "; , }");
}

static bool sees_bare_colon(const struct parser *parser) {
    uint32_t depth = 0;
    for (uint32_t ahead = 0; parser_peek(parser, ahead)->kind != TOKEN_END; ahead++) {
        if (depth == 0 && (ends_synchronisation(parser, ahead) || parser_is(parser, ahead, ":")))
            return parser_is(parser, ahead, ":");
        depth = depth + token_is_among(parser_peek(parser, ahead), "( [") -
                token_is_among(parser_peek(parser, ahead), ") ]");
    }
    return false;
}

// "a ? c : d", without brackets. The last channel is parsed tightly, since the "?" after it is no operator.
static const struct syntax *parse_channel_choice(struct parser *parser) {
    if (!sees_bare_colon(parser))
        return parse_operators(parser, PRECEDENCE_UNARY);
    struct syntax choice = {.kind = SYNTAX_CONDITIONAL, .a = parse_operators(parser, PRECEDENCE_OR)};
    parser_expect(parser, "?");
    parser_descend(parser);
    choice.b = parse_expression(parser);
    parser_expect(parser, ":");
    choice.c = parse_channel_choice(parser);
    parser_ascend(parser);
    choice.span = span_join(choice.a->span, choice.c->span);
    return syntax_make(parser->pool, choice);
}

void parse_synchronisation(struct parser *parser, struct edge_syntax *edge) {
    const struct token *first = parser_peek(parser, 0);
    edge->channel = parse_channel_choice(parser);
    if (parser_accept(parser, "!"))
        edge->role = ROLE_SEND;
    else if (parser_accept(parser, "?"))
        edge->role = ROLE_RECEIVE;
    else if (ends_synchronisation(parser, 0))
        edge->role = ROLE_PARTY;
    else
        parser_fail(parser, "'!' or '?'", NULL);
    edge->sync_span = parser_since(parser, first);
}

static void parse_local_declaration(struct parser *parser, void *declarations) {
    if (parser_tolerate(parser, ";", "a semicolon on its own") || parse_import(parser, declarations))
        return;
    // "stat a, b" is more likely a slip than a declaration, which has no braces before its first semicolon.
    if (!parser_sees_declaration(parser) || (parser_is(parser, 2, "{") && !parser_is(parser, 1, "struct")))
        parser_fail(parser, "a declaration or 'state'", "state " DECLARATION_WORDS);
    parse_declaration(parser, declarations);
}

void parse_local_declarations(struct parser *parser, struct template *template) {
    static const struct phrase declaration = {"; }", "state", "process system init commit trans ->",
                                              parser_sees_declaration, .is_outermost = true};
    while (!parser_at_end(parser) && !parser_sees(parser, "}") &&
           !(parser_sees(parser, "state") && !parser_is(parser, 2, "=")))
        parser_try(parser, &declaration, parse_local_declaration, &template->declarations);
}

static ranked_vector parse_ranking(struct parser *parser, bool of_channels) {
    ranked_vector ranking = {0};
    int32_t level = 0;
    do {
        const bool is_default = of_channels && parser_accept(parser, "default");
        const struct syntax *name = is_default ? NULL : parse_operators(parser, PRECEDENCE_UNARY);
        PUSH(parser->pool, &ranking, (struct ranked){name, level});
        level += parser_sees(parser, "<");
    } while (parser_accept(parser, ",") || parser_accept(parser, "<"));
    parser_expect(parser, ";");
    return ranking;
}

static struct template *parse_instantiation(struct parser *parser) {
    struct template *template = NEW(parser->pool, struct template);
    const struct token *name = parse_new_name(parser, "a name");
    *template = (struct template){.name = name->text, .span = name->span};
    if (parser_accept(parser, "(")) {
        template->parameters = parse_parameters(parser);
        parser_expect(parser, ")");
    }
    if (!parser_accept(parser, ":="))
        parser_expect(parser, "=");
    template->instance_of = parse_operators(parser, PRECEDENCE_UNARY);
    if (template->instance_of->kind != SYNTAX_CALL || template->instance_of->a->kind != SYNTAX_NAME)
        fail_at(parser->pool, template->instance_of->span, "write it as in 'P1 = P(1);'; a variable needs a type",
                "expected a template with its arguments");
    parser_expect(parser, ";");
    return template;
}

static void parse_global_declaration(struct document *document) {
    syntax_vector declarations = {0};
    if (!parse_import(&document->parser, &declarations))
        parse_declaration(&document->parser, &declarations);
    FOR_EACH (declaration, &declarations)
        PUSH(document->parser.pool, &document->items, (struct item){.declaration = *declaration});
}

static void parse_global_item(struct parser *parser, void *result) {
    struct document *document = result;
    struct pool *pool = parser->pool;
    const struct span span = parser_peek(parser, 0)->span;
    if (parse_extension(document) || parser_tolerate(parser, ";", "a semicolon on its own"))
        return;
    if (document->system.count > 0)
        parser_note_departure(parser, span, "a declaration after the system line");
    if (parser_sees(parser, "process")) {
        PUSH(pool, &document->items, (struct item){.template = parse_process(parser)});
    } else if (parser_sees(parser, "chan") && parser_is(parser, 1, "priority") && !parser_is(parser, 2, ";")) {
        parser->at += 2;
        parser_note_version(parser, VERSION_4, span, "'chan priority'");
        const ranked_vector ranking = parse_ranking(parser, true);
        PUSH(pool, &document->items, (struct item){.channel_priorities = pool_copy(pool, &ranking, sizeof ranking)});
    } else if (document->system.count == 0 && parser_accept(parser, "system")) {
        document->system = parse_ranking(parser, false);
    } else if (parser_sees_declaration(parser) || parser_peek(parser, 1)->kind == TOKEN_STRING) {
        parse_global_declaration(document);
    } else if (token_is_among(parser_peek(parser, 1), "= := (")) {
        PUSH(pool, &document->items, (struct item){.template = parse_instantiation(parser)});
    } else {
        parser_fail(parser, "a declaration, a process or the system line", "process system " DECLARATION_WORDS);
    }
}

static bool starts_global_item(const struct parser *parser) {
    if (token_is_among(parser_peek(parser, 0), "state init commit guard sync assign select") ||
        (parser_sees(parser, "urgent") && !token_is_among(parser_peek(parser, 1), "chan broadcast")))
        return false;
    return parser_sees_declaration(parser) ||
           (token_is_among(parser_peek(parser, 1), "= :=") && parser_is(parser, 3, "("));
}

void parse_global_items(struct document *document) {
    static const struct phrase item = {"; }", "process system", NULL, starts_global_item, .is_outermost = true};
    while (!parser_at_end(&document->parser))
        parser_try(&document->parser, &item, parse_global_item, document);
}
