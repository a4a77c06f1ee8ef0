// The text form of a template in XTA.
#include "base/text.h"
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/uppaal/document.h"

#include <string.h>

struct process_parser {
    struct parser *parser;
    struct template *template;
    struct interner names; // of the locations
};

static void parse_location(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    const struct token *name = parser_word(parser, "a location name");
    struct location_syntax location = {.location = {.name = name->text, .span = name->span}, .named = true};
    if (interner_add(&reader->names, name->text, strlen(name->text)) < reader->template->locations.count)
        fail_at(parser->pool, name->span, "rename one of them", "the location '%s' is declared twice", name->text);
    if (parser_accept(parser, "{")) {
        if (!parser_sees(parser, "}") && !parser_sees(parser, ";"))
            location.invariant = parse_conjunction(parser);
        if (parser_sees(parser, ";") && !parser_is(parser, 1, "}"))
            refuse_at(parser->pool, parser_peek(parser, 1)->span, "remove the rate",
                      "exponential rates belong to statistical models, which are not supported");
        parser_accept(parser, ";");
        parser_expect(parser, "}");
    }
    PUSH(parser->pool, &reader->template->locations, location);
}

static uint32_t parse_location_use(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    const struct token *name = parser_word(parser, "a location name");
    const uint32_t index = interner_find(&reader->names, name->text, strlen(name->text));
    if (index != NONE)
        return index;
    struct spelling spelling = {.word = name->text};
    FOR_EACH (location, &reader->template->locations)
        spelling_offer(&spelling, location->location.name);
    fail_at(parser->pool, name->span, spelling_hint(parser->pool, &spelling, "add it to the 'state' list"),
            "'%s' has no location '%s'", reader->template->name, name->text);
}

static void parse_urgencies(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    while (token_is_among(parser_peek(parser, 0), "commit urgent")) {
        const enum urgency urgency = parser_sees(parser, "commit") ? URGENCY_COMMITTED : URGENCY_URGENT;
        parser_next(parser);
        do {
            struct location *location = &reader->template->locations.items[parse_location_use(reader)].location;
            location->urgency = urgency > location->urgency ? urgency : location->urgency;
        } while (parser_accept(parser, ","));
        parser_expect(parser, ";");
    }
}

static void parse_label(struct parser *parser, struct edge_syntax *edge) {
    if (edge->selections.count == 0 && parser_accept(parser, "select"))
        edge->selections = parse_selections(parser);
    else if (!edge->guard && parser_accept(parser, "guard"))
        edge->guard = parse_conjunction(parser);
    else if (!edge->channel && parser_accept(parser, "sync"))
        parse_synchronisation(parser, edge);
    else if (!edge->update && parser_accept(parser, "assign"))
        edge->update = parse_expression_list(parser);
    else if (parser_sees(parser, "probability"))
        refuse_at(parser->pool, parser_peek(parser, 0)->span, "use plain edges for a choice",
                  "probabilities belong to statistical models, which are not supported");
    else if (token_is_among(parser_peek(parser, 0), "select guard sync assign"))
        fail_at(parser->pool, parser_peek(parser, 0)->span, "join the two", "the edge has a '%s' already",
                parser_peek(parser, 0)->text);
    else
        parser_fail(parser, "'select', 'guard', 'sync', 'assign' or '}'", "select guard sync assign");
    parser_expect(parser, ";");
}

static void parse_edge(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    const struct token *first = parser_peek(parser, 0);
    const bool same_source = parser_sees(parser, "->") && reader->template->edges.count > 0;
    struct edge_syntax edge = {.source =
                                   same_source ? LAST(&reader->template->edges).source : parse_location_use(reader)};
    if (parser_sees(parser, "-u->"))
        refuse_at(parser->pool, parser_peek(parser, 0)->span, "use '->'",
                  "uncontrollable edges belong to timed games, which are not supported");
    parser_expect(parser, "->");
    edge.target = parse_location_use(reader);
    parser_expect(parser, "{");
    while (!parser_accept(parser, "}"))
        parse_label(parser, &edge);
    edge.span = parser_since(parser, first);
    PUSH(parser->pool, &reader->template->edges, edge);
}

static void parse_automaton(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    parser_expect(parser, "state");
    do
        parse_location(reader);
    while (parser_accept(parser, ","));
    parser_expect(parser, ";");
    parse_urgencies(reader);
    if (parser_sees(parser, "branchpoint"))
        refuse_at(parser->pool, parser_peek(parser, 0)->span, "use a committed location for a choice",
                  "branch points belong to statistical models, which are not supported");
    if (!parser_accept(parser, "init"))
        parser_fail(parser, "'init'", "init commit urgent");
    reader->template->initial = parse_location_use(reader);
    parser_expect(parser, ";");
    parse_urgencies(reader);
    if (parser_accept(parser, "trans")) {
        do
            parse_edge(reader);
        while (parser_accept(parser, ","));
        if (parser_is(parser, 1, "->"))
            parser_expect(parser, ",");
        parser_expect(parser, ";");
    } else if (!parser_sees(parser, "}")) {
        parser_fail(parser, "'trans' or '}'", "trans");
    }
}

struct template *parse_process(struct parser *parser) {
    parser_expect(parser, "process");
    const struct token *name = parse_new_name(parser, "a name for the process");
    struct template *template = NEW(parser->pool, struct template);
    *template = (struct template){.name = name->text, .span = name->span};
    if (parser_accept(parser, "(")) {
        template->parameters = parse_parameters(parser);
        parser_expect(parser, ")");
    }
    parser_expect(parser, "{");
    parse_local_declarations(parser, template);
    parse_automaton(&(struct process_parser){parser, template, {.pool = parser->pool}});
    parser_expect(parser, "}");
    return template;
}
