// The text form of a template in XTA.
#include "base/text.h"
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"
#include "read/uppaal/document.h"

#include <string.h>

#define GLOBAL_WORDS "process system"

struct process_parser {
    struct parser *parser;
    struct template *template;
    struct interner names; // of the locations
};

static struct location_syntax *add_location(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    const struct token *name = parser_word(parser, "a location name");
    parser_note_name(parser, name);
    if (interner_add(&reader->names, name->text, strlen(name->text)) < reader->template->locations.count)
        fail_at(parser->pool, name->span, "rename one of them", "the location '%s' is declared twice", name->text);
    PUSH(parser->pool, &reader->template->locations,
         (struct location_syntax){.location = {.name = name->text, .span = name->span}, .named = true});
    return &LAST(&reader->template->locations);
}

static void parse_location(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    struct location_syntax *location = add_location(reader);
    if (!parser_accept(parser, "{") || parser_tolerate(parser, "}", "an empty invariant"))
        return;
    if (!parser_sees(parser, ";"))
        location->invariant = parse_conjunction(parser);
    if (parser_is(parser, 1, "}")) {
        parser_tolerate(parser, ";", "a semicolon without a rate");
    } else if (parser_sees(parser, ";")) {
        parser_note_version(parser, VERSION_4, parser_next(parser)->span, "an exponential rate");
        parse_exponential_rate(parser, location);
    }
    parser_expect(parser, "}");
}

static void parse_branch_points(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    if (!parser_sees(parser, "branchpoint"))
        return;
    parser_note_version(parser, VERSION_4, parser_next(parser)->span, "a branch point");
    do
        add_location(reader)->is_branch_point = true;
    while (parser_accept(parser, ","));
    parser_expect(parser, ";");
}

// After an error any location will do for finding the others.
static uint32_t parse_location_use(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    const struct token *name = parser_word(parser, "a location name");
    const uint32_t index = interner_find(&reader->names, name->text, strlen(name->text));
    if (index != NONE)
        return index;
    if (recovery_doubts(parser->recovery, name->text))
        return 0;
    struct spelling spelling = {.word = name->text};
    FOR_EACH (location, &reader->template->locations)
        spelling_offer(&spelling, location->location.name);
    recovery_fail_at(parser->recovery, parser->pool, name->span,
                     spelling_hint(parser->pool, &spelling, "add it to the 'state' list"), "'%s' has no location '%s'",
                     reader->template->name, name->text);
    return 0;
}

static void parse_urgencies(struct process_parser *reader) {
    struct parser *parser = reader->parser;
    while (token_is_among(parser_peek(parser, 0), "commit urgent")) {
        const enum urgency urgency = parser_sees(parser, "commit") ? URGENCY_COMMITTED : URGENCY_URGENT;
        parser_next(parser);
        do {
            struct location *location = &reader->template->locations.items[parse_location_use(reader)].location;
            if (location->urgency != URGENCY_NONE && location->urgency != urgency)
                parser_note_departure(parser, location->span, "a location that is both urgent and committed");
            location->urgency = urgency > location->urgency ? urgency : location->urgency;
        } while (parser_accept(parser, ","));
        parser_expect(parser, ";");
    }
}

// Whether the label that starts here should have come before one that the edge has.
static bool sees_late_label(const struct parser *parser, const struct edge_syntax *edge) {
    return (edge->guard && parser_sees(parser, "select")) ||
           (edge->channel && token_is_among(parser_peek(parser, 0), "select guard")) ||
           (edge->update && !parser_sees(parser, "probability")) || edge->weight;
}

static void parse_label(struct parser *parser, void *result) {
    struct edge_syntax *edge = result;
    if (sees_late_label(parser, edge))
        parser_note_departure(parser, parser_peek(parser, 0)->span,
                              "labels out of the order select, guard, sync, assign");
    if (edge->selections.count == 0 && parser_accept(parser, "select"))
        edge->selections = parse_selections(parser);
    else if (!edge->guard && parser_accept(parser, "guard"))
        edge->guard = parse_conjunction(parser);
    else if (!edge->channel && parser_accept(parser, "sync"))
        parse_synchronisation(parser, edge);
    else if (!edge->update && parser_accept(parser, "assign"))
        edge->update = parse_expression_list(parser);
    else if (!edge->weight && parser_accept(parser, "probability"))
        edge->weight = parse_expression(parser);
    else if (token_is_among(parser_peek(parser, 0), "select guard sync assign probability"))
        fail_at(parser->pool, parser_peek(parser, 0)->span, "join the two", "the edge has a '%s' already",
                parser_peek(parser, 0)->text);
    else
        parser_fail(parser, "'select', 'guard', 'sync', 'assign' or '}'", "select guard sync assign probability");
    parser_expect(parser, ";");
}

static void parse_edge(struct process_parser *reader) {
    static const struct phrase label = {";", "select guard sync assign", .outer = GLOBAL_WORDS " ->"};
    struct parser *parser = reader->parser;
    const struct token *first = parser_peek(parser, 0);
    const bool same_source = token_is_among(first, "-> -u->") && reader->template->edges.count > 0;
    struct edge_syntax edge = {.source =
                                   same_source ? LAST(&reader->template->edges).source : parse_location_use(reader)};
    edge.uncontrollable = parser_sees(parser, "-u->");
    if (edge.uncontrollable)
        parser_note_version(parser, VERSION_4, parser_next(parser)->span, "an uncontrollable edge");
    else
        parser_expect(parser, "->");
    edge.target = parse_location_use(reader);
    parser_expect(parser, "{");
    while (!parser_accept(parser, "}")) {
        struct edge_syntax labelled = edge;
        if (parser_try(parser, &label, parse_label, &labelled))
            edge = labelled;
    }
    edge.span = parser_since(parser, first);
    PUSH(parser->pool, &reader->template->edges, edge);
}

static void parse_listed_location(struct parser *parser, void *reader) {
    parse_location(reader);
    if (!parser_accept(parser, ","))
        parser_expect(parser, ";");
}

static void parse_markings(struct parser *parser, void *result) {
    struct process_parser *reader = result;
    parse_branch_points(reader);
    parse_urgencies(reader);
    parse_branch_points(reader);
    if (!parser_accept(parser, "init"))
        parser_fail(parser, "'init'", "init commit urgent");
    reader->template->initial = parse_location_use(reader);
    parser_expect(parser, ";");
    if (token_is_among(parser_peek(parser, 0), "commit urgent"))
        parser_note_departure(parser, parser_peek(parser, 0)->span, "this list after 'init'");
    parse_urgencies(reader);
    if (!parser_sees(parser, "trans") && !parser_sees(parser, "}"))
        parser_fail(parser, "'trans' or '}'", "trans");
}

static void parse_listed_edge(struct parser *parser, void *reader) {
    parse_edge(reader);
    if (parser_accept(parser, ","))
        return;
    if (parser_is(parser, 1, "->"))
        parser_expect(parser, ",");
    parser_expect(parser, ";");
    if (parser_sees_edge(parser))
        fail_at(parser->pool, parser_peek(parser, 0)->span, "edges have commas between them, and ';' after the last",
                "expected '}', but found '%s'", parser_peek(parser, 0)->text);
}

static void parse_closing_brace(struct parser *parser, void *unused) {
    (void)unused;
    parser_expect(parser, "}");
}

static void parse_automaton(struct process_parser *reader) {
    static const struct phrase location = {", ;", "init commit urgent trans ->", .outer = GLOBAL_WORDS,
                                           .is_outermost = true};
    static const struct phrase markings = {NULL, "trans ->", .outer = GLOBAL_WORDS, .is_outermost = true};
    static const struct phrase edge = {NULL, GLOBAL_WORDS " ->", .is_outermost = true, .declares_nothing = true};
    static const struct phrase rest = {NULL, GLOBAL_WORDS, .is_outermost = true};
    struct parser *parser = reader->parser;
    parser_expect(parser, "state");
    do
        parser_try(parser, &location, parse_listed_location, reader);
    while (parser_follows(parser, ",") && !parser_at_end(parser));
    if (reader->template->locations.count == 0)
        recovery_abandon(parser->pool);
    if (!parser_try(parser, &markings, parse_markings, reader))
        reader->template->initial = 0;
    for (bool more = parser_accept(parser, "trans") || parser_sees_edge(parser); more;) {
        const bool is_sound = parser_try(parser, &edge, parse_listed_edge, reader);
        more = is_sound ? parser_follows(parser, ",") : parser_sees_edge(parser);
        if (!is_sound && !more)
            return;
    }
    parser_try(parser, &rest, parse_closing_brace, NULL);
}

static void parse_heading(struct parser *parser, void *result) {
    struct template *template = result;
    if (parser_accept(parser, "(")) {
        template->parameters = parse_parameters(parser);
        parser_expect(parser, ")");
    } else {
        parser_note_version(parser, VERSION_3, template->span, "a process without brackets");
    }
    parser_expect(parser, "{");
}

struct template *parse_process(struct parser *parser) {
    static const struct phrase heading = {"{", "state", .outer = GLOBAL_WORDS};
    parser_expect(parser, "process");
    const struct token *name = parse_new_name(parser, "a name for the process");
    struct template *template = NEW(parser->pool, struct template);
    *template = (struct template){.name = name->text, .span = name->span, .initial = NONE};
    template->lacks_parameters = !parser_try(parser, &heading, parse_heading, template);
    if (parser_accept(parser, "}")) { // such a process does nothing
        PUSH(parser->pool, &template->locations,
             (struct location_syntax){.location = {.name = "_idle", .span = name->span}});
        template->initial = 0;
        return template;
    }
    parse_local_declarations(parser, template);
    parse_automaton(&(struct process_parser){parser, template, {.pool = parser->pool}});
    template_draw(parser->pool, template);
    return template;
}
