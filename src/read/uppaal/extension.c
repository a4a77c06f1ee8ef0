// Declarations that serve UPPAAL's other engines and its editor.
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/uppaal/document.h"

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

// "int f(int a);" or "alias = int f(int a);"
static const struct syntax *parse_external_function(struct parser *parser) {
    const struct token *alias =
        token_is_among(parser_peek(parser, 1), "= :=") ? parse_new_name(parser, "a name") : NULL;
    parser->at += alias != NULL;
    const struct syntax *result = parse_type(parser);
    struct syntax function = parse_signature(parser, result);
    function.name = alias ? alias->text : function.name;
    parser_expect(parser, ";");
    return syntax_make(parser->pool, function);
}

bool parse_import(struct parser *parser, syntax_vector *functions) {
    if (!parser_sees(parser, "import") || parser_peek(parser, 1)->kind != TOKEN_STRING)
        return false;
    parser->at += 2;
    const bool braced = parser_accept(parser, "{");
    do
        PUSH(parser->pool, functions, parse_external_function(parser));
    while (braced && !parser_accept(parser, "}"));
    if (braced)
        parser_expect(parser, ";");
    return true;
}

static void parse_announcement(struct document *document) {
    struct parser *parser = &document->parser;
    parser_next(parser);
    const struct token *name = parse_new_name(parser, "a name");
    struct template *template = NEW(parser->pool, struct template);
    *template = (struct template){.name = name->text, .span = name->span, .initial = NONE, .announced = true};
    parser_expect(parser, "(");
    template->parameters = parse_parameters(parser);
    parser_expect(parser, ")");
    parser_expect(parser, ";");
    PUSH(parser->pool, &document->items, (struct item){.template = template});
}

static void parse_interface(struct document *document) {
    struct parser *parser = &document->parser;
    parser_next(parser);
    const struct syntax *process = parse_operators(parser, PRECEDENCE_UNARY);
    struct interface_syntax interface = {.process = span_text(parser->pool, process->span), .span = process->span};
    parser_expect(parser, "{");
    for (bool more = !parser_sees(parser, "}"); more; more = parser_accept(parser, ",")) {
        PUSH(parser->pool, &interface.actions, (struct edge_syntax){0});
        parse_synchronisation(parser, &LAST(&interface.actions));
    }
    parser_expect(parser, "}");
    PUSH(parser->pool, &document->interfaces, interface);
}

static const struct syntax *parse_braced_update(struct parser *parser) {
    parser->at += 2;
    const struct syntax *update = parse_expression_list(parser);
    parser_expect(parser, "}");
    return update;
}

bool parse_extension(struct document *document) {
    struct parser *parser = &document->parser;
    const struct token *first = parser_peek(parser, 0);
    const bool braced = parser_is(parser, 1, "{");
    if (braced && token_is_among(first, "progress gantt"))
        skip_section(parser); // they change no verdict
    else if (braced && parser_sees(parser, "query"))
        PUSH(parser->pool, &document->queries, (struct query_text){.span = skip_section(parser)});
    else if (braced && parser_sees(parser, "before_update"))
        document->before_update = parse_braced_update(parser);
    else if (braced && parser_sees(parser, "after_update"))
        document->after_update = parse_braced_update(parser);
    else if (parser_sees(parser, "dynamic") && parser_is(parser, 2, "("))
        parse_announcement(document);
    else if (parser_sees(parser, "IO") &&
             (parser_is(parser, 2, "{") || (document->system.count && parser_is(parser, 2, "("))))
        parse_interface(document);
    else
        return false;
    parser_note_version(parser, VERSION_4, first->span, "this declaration");
    return true;
}
