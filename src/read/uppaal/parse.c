// What the XTA and XML formats have in common: declarations, labels, instantiations and the system line.
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/uppaal/document.h"

syntax_vector parse_selections(struct parser *parser) {
    syntax_vector selections = {0};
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
    while (parser_accept(parser, ",")) {
        parser->old_syntax = true;
        conjunction = syntax_binary(parser->pool, TERM_AND, conjunction, parse_expression(parser));
    }
    return conjunction;
}

void parse_synchronisation(struct parser *parser, struct edge_syntax *edge) {
    const struct token *first = parser_peek(parser, 0);
    edge->channel = parse_operators(parser, PRECEDENCE_UNARY);
    if (!token_is_among(parser_peek(parser, 0), "! ?"))
        parser_fail(parser, "'!' or '?'", NULL);
    edge->role = parser_sees(parser, "!") ? ROLE_SEND : ROLE_RECEIVE;
    parser_next(parser);
    edge->sync_span = parser_since(parser, first);
}

static void refuse_extensions(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    if (parser_sees(parser, "dynamic") && parser_is(parser, 2, "("))
        refuse_at(parser->pool, token->span, "list every process on the system line",
                  "dynamic templates and spawning are not supported");
    if (parser_sees(parser, "import") && parser_peek(parser, 1)->kind == TOKEN_STRING)
        refuse_at(parser->pool, token->span, "write the function in the model", "external functions are not supported");
    if (token_is_among(token, "before_update after_update") && parser_is(parser, 1, "{"))
        refuse_at(parser->pool, token->span, "put the statement on the edges", "'%s' is not supported", token->text);
    if (parser_sees(parser, "IO") && parser_is(parser, 2, "{"))
        refuse_at(parser->pool, token->span, "remove the declaration",
                  "the I/O declarations of timed games are not supported");
}

void parse_local_declarations(struct parser *parser, struct template *template) {
    while (!parser_at_end(parser) && !(parser_sees(parser, "state") && !parser_is(parser, 2, "="))) {
        refuse_extensions(parser);
        if (parser_accept(parser, ";"))
            continue;
        // "stat a, b" is more likely a slip than a declaration, which has no braces before its first semicolon.
        if (!parser_sees_declaration(parser) || (parser_is(parser, 2, "{") && !parser_is(parser, 1, "struct")))
            parser_fail(parser, "a declaration or 'state'", "state " DECLARATION_WORDS);
        parse_declaration(parser, &template->declarations);
    }
}

static ranked_vector parse_ranking(struct parser *parser) {
    ranked_vector ranking = {0};
    int32_t level = 0;
    do {
        const struct syntax *name = parser_accept(parser, "default") ? NULL : parse_operators(parser, PRECEDENCE_UNARY);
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

// Passes a word and the braces after it, and returns what is between them.
static struct span skip_section(struct parser *parser) {
    parser->at += 2;
    const struct token *first = parser_peek(parser, 0);
    for (uint32_t depth = 0; !parser_at_end(parser) && (depth || !parser_sees(parser, "}")); parser_next(parser))
        depth = depth + parser_sees(parser, "{") - parser_sees(parser, "}");
    const struct span inside = parser_peek(parser, 0) == first ? first->span : parser_since(parser, first);
    parser_expect(parser, "}");
    return inside;
}

static void parse_global_item(struct document *document) {
    struct parser *parser = &document->parser;
    struct pool *pool = parser->pool;
    refuse_extensions(parser);
    if (parser_sees(parser, "process")) {
        PUSH(pool, &document->items, (struct item){.template = parse_process(parser)});
    } else if (parser_sees(parser, "chan") && parser_is(parser, 1, "priority") && !parser_is(parser, 2, ";")) {
        parser->at += 2;
        const ranked_vector ranking = parse_ranking(parser);
        PUSH(pool, &document->items, (struct item){.channel_priorities = pool_copy(pool, &ranking, sizeof ranking)});
    } else if (document->system.count == 0 && parser_accept(parser, "system")) {
        document->system = parse_ranking(parser);
    } else if (token_is_among(parser_peek(parser, 0), "progress gantt") && parser_is(parser, 1, "{")) {
        skip_section(parser); // they change no verdict
    } else if (parser_sees(parser, "query") && parser_is(parser, 1, "{")) {
        const struct span span = skip_section(parser);
        PUSH(pool, &document->queries, (struct query_text){.span = span});
    } else if (parser_sees_declaration(parser)) {
        syntax_vector declarations = {0};
        parse_declaration(parser, &declarations);
        FOR_EACH (declaration, &declarations)
            PUSH(pool, &document->items, (struct item){.declaration = *declaration});
    } else if (token_is_among(parser_peek(parser, 1), "= := (")) {
        PUSH(pool, &document->items, (struct item){.template = parse_instantiation(parser)});
    } else if (!parser_accept(parser, ";")) {
        parser_fail(parser, "a declaration, a process or the system line", "process system " DECLARATION_WORDS);
    }
}

void parse_global_items(struct document *document) {
    while (!parser_at_end(&document->parser))
        parse_global_item(document);
}
