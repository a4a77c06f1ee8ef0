// UPPAAL's XML format.
#include "base/text.h"
#include "read/query/query.h"
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/uppaal/document.h"
#include "read/uppaal/element.h"
#include "read/uppaal/uppaal.h"

#include <string.h>

struct template_reader {
    struct pool *pool;
    struct parser *parser;
    struct template *template;
    struct interner identifiers; // of the locations
};

static bool has(const struct element *element, const char *attribute, const char *value) {
    const char *actual = element_attribute(element, attribute);
    return actual && string_equal(actual, value);
}

// Returns whether there is anything but comments to parse.
static bool open_text(struct parser *parser, const struct element *element) {
    if (element)
        parser_open(parser, element->text);
    return element && !parser_at_end(parser);
}

static void finish_label(struct parser *parser) {
    parser_accept(parser, ";");
    parser_expect_end(parser);
}

static void refuse_extension(struct pool *pool, const struct element *element) {
    const bool is_filled = span_text(pool, element->text)[0] != '\0';
    const char *what = NULL;
    if (string_equal(element->name, "branchpoint") || (has(element, "kind", "probability") && is_filled))
        what = "branch points and probabilities belong to statistical models, which are";
    else if (has(element, "kind", "exponentialrate") && is_filled)
        what = "exponential rates belong to statistical models, which are";
    else if (has(element, "controllable", "false"))
        what = "uncontrollable edges belong to timed games, which are";
    else if (string_equal(element->name, "lsc"))
        what = "live sequence charts are";
    if (what)
        refuse_at(pool, element->span, "only UPPAAL's symbolic language is read", "%s not supported", what);
    FOR_EACH (child, &element->children)
        refuse_extension(pool, *child);
}

static void read_coordinates(const struct element *element, struct location *location) {
    const char *const texts[] = {element_attribute(element, "x"), element_attribute(element, "y")};
    int64_t x = 0;
    int64_t y = 0;
    location->placed = texts[0] && texts[1] && string_to_integer(texts[0], INT32_MIN, INT32_MAX, &x) &&
                       string_to_integer(texts[1], INT32_MIN, INT32_MAX, &y);
    location->x = (int32_t)x;
    location->y = (int32_t)y;
}

static void read_location(struct template_reader *reader, const struct element *element) {
    const char *identifier = element_attribute(element, "id");
    const struct element *name = element_child(element, "name");
    if (!identifier ||
        interner_add(&reader->identifiers, identifier, strlen(identifier)) < reader->template->locations.count)
        fail_at(reader->pool, element->span, "give it an id of its own", "this location's id is missing or used twice");
    struct location_syntax location = {
        .location = {.name = name ? span_text(reader->pool, name->text) : "", .span = element->span}};
    location.named = location.location.name[0];
    if (!location.named)
        location.location.name =
            string_format(reader->pool, "_%s", string_tidy(reader->pool, identifier, strlen(identifier)));
    if (element_child(element, "committed") || element_child(element, "urgent"))
        location.location.urgency = element_child(element, "committed") ? URGENCY_COMMITTED : URGENCY_URGENT;
    read_coordinates(element, &location.location);
    FOR_EACH (label, &element->children) {
        if (!has(*label, "kind", "invariant") || !open_text(reader->parser, *label))
            continue;
        const struct syntax *invariant = parse_conjunction(reader->parser);
        location.invariant =
            location.invariant ? syntax_binary(reader->pool, TERM_AND, location.invariant, invariant) : invariant;
        finish_label(reader->parser);
    }
    PUSH(reader->pool, &reader->template->locations, location);
}

static uint32_t referenced_location(struct template_reader *reader, const struct element *owner, const char *role) {
    const struct element *reference = element_child(owner, role);
    const char *identifier = reference ? element_attribute(reference, "ref") : NULL;
    if (!identifier)
        fail_at(reader->pool, owner->span,
                string_format(reader->pool, "add <%s ref=\"...\"/>, with the id of a location", role),
                "this %s has no %s location", owner->name, string_equal(role, "init") ? "initial" : role);
    const uint32_t index = interner_find(&reader->identifiers, identifier, strlen(identifier));
    if (index == NONE)
        fail_at(reader->pool, reference->span, "use the id of a location in the same template",
                "there is no location '%s'", identifier);
    return index;
}

static void read_edge_label(struct template_reader *reader, const struct element *label, struct edge_syntax *edge) {
    struct parser *parser = reader->parser;
    enum { SELECT, GUARD, SYNCHRONISATION };
    const bool given[] = {edge->selections.count > 0, edge->guard, edge->channel, edge->update};
    static const char *const kinds[] = {"select", "guard", "synchronisation", "assignment"};
    uint32_t kind = 0;
    while (kind < COUNT_OF(kinds) && !has(label, "kind", kinds[kind]))
        kind++;
    if (kind == COUNT_OF(kinds) || !open_text(parser, label))
        return;
    if (given[kind])
        fail_at(reader->pool, label->span, "join the two", "the edge has a '%s' label already", kinds[kind]);
    if (kind == SELECT)
        edge->selections = parse_selections(parser);
    else if (kind == GUARD)
        edge->guard = parse_conjunction(parser);
    else if (kind == SYNCHRONISATION)
        parse_synchronisation(parser, edge);
    else
        edge->update = parse_expression_list(parser);
    finish_label(parser);
}

static void read_transition(struct template_reader *reader, const struct element *element) {
    struct edge_syntax edge = {.source = referenced_location(reader, element, "source"), .span = element->span};
    edge.target = referenced_location(reader, element, "target");
    FOR_EACH (child, &element->children) {
        read_edge_label(reader, *child, &edge);
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): no child is NULL
        edge.span = span_join(edge.span, span_in_file((*child)->text));
    }
    PUSH(reader->pool, &reader->template->edges, edge);
}

static struct template *read_template(struct parser *parser, const struct element *element) {
    struct template_reader reader = {parser->pool, parser, NEW(parser->pool, struct template), {.pool = parser->pool}};
    struct template *template = reader.template;
    if (!open_text(parser, element_child(element, "name")))
        fail_at(parser->pool, element->span, "add a <name> element", "this template has no name");
    const struct token *name = parse_new_name(parser, "a name for the template");
    *template = (struct template){.name = name->text, .span = name->span};
    parser_expect_end(parser);
    if (open_text(parser, element_child(element, "parameter"))) {
        template->parameters = parse_parameters(parser);
        parser_expect_end(parser);
    }
    if (open_text(parser, element_child(element, "declaration"))) {
        parse_local_declarations(parser, template);
        parser_expect_end(parser);
    }
    FOR_EACH (child, &element->children)
        if (string_equal((*child)->name, "location"))
            read_location(&reader, *child);
    FOR_EACH (child, &element->children)
        if (string_equal((*child)->name, "transition"))
            read_transition(&reader, *child);
    template->initial = element_child(element, "init") ? referenced_location(&reader, element, "init") : NONE;
    return template;
}

// A formula is one query, even over several lines, unless its later lines start queries of their own.
static void read_query(struct network *network, const struct element *query) {
    struct pool *pool = network->pool;
    const struct element *formula = element_child(query, "formula");
    const struct element *comment = element_child(query, "comment");
    query_text_vector lines = {0};
    if (formula)
        query_split(pool, formula->text, &lines);
    for (uint32_t i = 0; i < lines.count; i++) {
        if (i > 0 && !query_starts_line(query_text_tidy(pool, lines.items[i].span))) {
            LAST(&network->queries).span = span_join(LAST(&network->queries).span, lines.items[i].span);
            continue;
        }
        PUSH(pool, &network->queries, lines.items[i]);
        if (comment && i == 0)
            query_annotate(pool, comment->text, &LAST(&network->queries));
    }
}

void uppaal_read_xml(struct builder *builder) {
    struct pool *pool = builder->pool;
    const struct element *root = element_parse(pool, builder->network->source);
    struct document document = {.parser = {.pool = pool}};
    if (!string_equal(root->name, "nta"))
        fail_at(pool, root->span, "an UPPAAL model is an <nta> element", "this XML file is not a model");
    refuse_extension(pool, root);
    parser_open(&document.parser, root->text);
    FOR_EACH (child, &root->children) {
        const char *name = (*child)->name;
        if (string_equal(name, "template"))
            PUSH(pool, &document.items, (struct item){.template = read_template(&document.parser, *child)});
        else if ((string_equal(name, "declaration") || string_equal(name, "instantiation") ||
                  string_equal(name, "system")) &&
                 open_text(&document.parser, *child))
            parse_global_items(&document);
        for (uint32_t i = 0; string_equal(name, "queries") && i < (*child)->children.count; i++)
            read_query(builder->network, (*child)->children.items[i]);
    }
    document_build(&document, builder);
}
