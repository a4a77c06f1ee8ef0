// UPPAAL's XML format.
#include "base/text.h"
#include "read/query/query.h"
#include "read/syntax/declaration.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"
#include "read/uppaal/document.h"
#include "read/uppaal/element.h"
#include "read/uppaal/transcribe.h"
#include "read/uppaal/uppaal.h"

#include <string.h>

struct template_reader {
    struct pool *pool;
    struct builder *builder;
    struct parser *parser;
    struct template *template;
    struct interner identifiers; // of the locations and branch points
    index_vector locations;      // by identifier: the last that has it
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
    parser_tolerate(parser, ";", "a semicolon at the end of a label");
    parser_expect_end(parser);
}

static void add_identifier(struct template_reader *reader, const struct element *element, const char *identifier) {
    if (!identifier)
        fail_at(reader->pool, element->span, "give it an id of its own", "this %s has no id", element->name);
    const uint32_t index = interner_add(&reader->identifiers, identifier, strlen(identifier));
    if (index == reader->locations.count)
        PUSH(reader->pool, &reader->locations, 0);
    else
        build_warning(reader->builder, element->span, "give it an id of its own",
                      "the id '%s' is used twice, and stands for this %s", identifier, element->name);
    reader->locations.items[index] = reader->template->locations.count;
}

static void parse_rate(struct parser *parser, void *location) {
    parse_exponential_rate(parser, location);
    finish_label(parser);
}

static void parse_invariant(struct parser *parser, void *result) {
    struct location_syntax *location = result;
    const struct syntax *invariant = parse_conjunction(parser);
    finish_label(parser);
    location->invariant =
        location->invariant ? syntax_binary(parser->pool, TERM_AND, location->invariant, invariant) : invariant;
}

static void read_location_label(struct parser *parser, const struct element *label, struct location_syntax *location) {
    const bool is_rate = has(label, "kind", "exponentialrate");
    if (!(is_rate || has(label, "kind", "invariant")) || !open_text(parser, label))
        return;
    if (!is_rate)
        location->invariant_spot = element_spot(label);
    parser_try(parser, &label_to_end, is_rate ? parse_rate : parse_invariant, location);
}

static void check_location_name(struct parser *parser, const struct token *name) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789$#";
    if (name->text[strspn(name->text, letters)] || strchr("0123456789$#", name->text[0]))
        parser_note_departure(parser, name->span, "a location name that is no identifier");
    else if (token_is_among(name,
                            "const guard sync assign process state init trans urgent commit broadcast system true "
                            "false and or not imply deadlock int bool clock chan void inf sup"))
        parser_note_departure(parser, name->span, "a keyword as the name of a location");
}

static void read_location(struct template_reader *reader, const struct element *element) {
    const char *identifier = element_attribute(element, "id");
    const struct element *name = element_child(element, "name");
    add_identifier(reader, element, identifier);
    struct location_syntax location = {
        .location = {.name = name ? span_text(reader->pool, name->text) : "", .span = element->span},
        .is_branch_point = string_equal(element->name, "branchpoint")};
    location.named = location.location.name[0];
    if (location.named)
        check_location_name(reader->parser, &(struct token){.text = location.location.name, .span = element->span});
    else
        location.location.name =
            string_format(reader->pool, "_%s", string_tidy(reader->pool, identifier, strlen(identifier)));
    if (element_child(element, "committed") || element_child(element, "urgent"))
        location.location.urgency = element_child(element, "committed") ? URGENCY_COMMITTED : URGENCY_URGENT;
    if (element_child(element, "committed") && element_child(element, "urgent"))
        parser_note_departure(reader->parser, element->span, "a location that is both urgent and committed");
    const struct spot spot = element_spot(element);
    location.location.placed = spot.given;
    location.location.x = spot.x;
    location.location.y = spot.y;
    if (name)
        location.name_spot = element_spot(name);
    FOR_EACH (label, &element->children)
        read_location_label(reader->parser, *label, &location);
    PUSH(reader->pool, &reader->template->locations, location);
}

static uint32_t referenced_location(struct template_reader *reader, const struct element *owner, const char *role) {
    const struct element *reference = element_child(owner, role);
    const char *identifier = reference ? element_attribute(reference, "ref") : NULL;
    const uint32_t index = identifier ? interner_find(&reader->identifiers, identifier, strlen(identifier)) : NONE;
    if (index < reader->locations.count)
        return reader->locations.items[index];
    if (identifier)
        recovery_fail_at(reader->builder->recovery, reader->pool, reference->span,
                         "use the id of a location in the same template", "there is no location '%s'", identifier);
    else
        recovery_fail_at(reader->builder->recovery, reader->pool, owner->span,
                         string_format(reader->pool, "add <%s ref=\"...\"/>, with the id of a location", role),
                         "this %s has no %s location", owner->name, string_equal(role, "init") ? "initial" : role);
    if (reader->template->locations.count == 0)
        recovery_abandon(reader->pool);
    return 0; // any will do for finding the other errors
}

struct edge_label {
    enum label_kind kind;
    struct edge_syntax *edge;
};

static void parse_edge_label(struct parser *parser, void *result) {
    const struct edge_label *label = result;
    struct edge_syntax edge = *label->edge;
    if (label->kind == LABEL_KIND_SELECT)
        edge.selections = parse_selections(parser);
    else if (label->kind == LABEL_KIND_GUARD)
        edge.guard = parse_conjunction(parser);
    else if (label->kind == LABEL_KIND_SYNC)
        parse_synchronisation(parser, &edge);
    else if (label->kind == LABEL_KIND_UPDATE)
        edge.update = parse_expression_list(parser);
    else
        edge.weight = parse_expression(parser);
    finish_label(parser);
    *label->edge = edge;
}

static void read_edge_label(struct template_reader *reader, const struct element *label, struct edge_syntax *edge) {
    struct parser *parser = reader->parser;
    const bool given[] = {edge->selections.count > 0, edge->guard, edge->channel, edge->update, edge->weight};
    static const char *const kinds[LABEL_KIND_COUNT] = {"select", "guard", "synchronisation", "assignment",
                                                        "probability"};
    uint32_t kind = 0;
    while (kind < COUNT_OF(kinds) && !has(label, "kind", kinds[kind]))
        kind++;
    if (kind == COUNT_OF(kinds) || !open_text(parser, label))
        return;
    if (given[kind] && kind == LABEL_KIND_SELECT)
        fail_at(reader->pool, label->span, "join the two", "the edge has a 'select' label already");
    if (given[kind])
        build_warning(reader->builder, label->span, "join the two", "this replaces the edge's earlier '%s' label",
                      kinds[kind]);
    edge->label_spots[kind] = element_spot(label);
    parser_try(parser, kind == LABEL_KIND_SELECT ? &phrase_to_end : &label_to_end, parse_edge_label,
               &(struct edge_label){(enum label_kind)kind, edge});
}

static void read_transition(struct template_reader *reader, const struct element *element) {
    struct edge_syntax edge = {.source = referenced_location(reader, element, "source"), .span = element->span};
    edge.target = referenced_location(reader, element, "target");
    edge.uncontrollable = element_attribute(element, "controllable") && !has(element, "controllable", "true");
    FOR_EACH (child, &element->children) {
        read_edge_label(reader, *child, &edge);
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): no child is NULL
        edge.span = span_join(edge.span, span_in_file((*child)->text));
        if (string_equal((*child)->name, "nail") && element_spot(*child).given)
            PUSH(reader->pool, &edge.nails, element_spot(*child));
    }
    PUSH(reader->pool, &reader->template->edges, edge);
}

// A template with a name and nothing else, which is all that is kept of a live sequence chart.
static struct template *read_template_name(struct parser *parser, const struct element *element) {
    if (!open_text(parser, element_child(element, "name")))
        fail_at(parser->pool, element->span, "add a <name> element", "this template has no name");
    const struct token *name = parser_word(parser, "a name for the template");
    parser_expect_end(parser);
    const struct template template = {.name = name->text, .span = name->span, .initial = NONE};
    return pool_copy(parser->pool, &template, sizeof template);
}

static void parse_parameter_text(struct parser *parser, void *template) {
    ((struct template *)template)->parameters = parse_parameters(parser);
    parser_expect_end(parser);
}

static void parse_declaration_text(struct parser *parser, void *template) {
    parse_local_declarations(parser, template);
    parser_expect_end(parser);
}

static struct template *read_template(struct builder *builder, struct parser *parser, const struct element *element) {
    struct template *template = read_template_name(parser, element);
    struct template_reader reader = {parser->pool, builder, parser, template, .identifiers = {.pool = parser->pool}};
    if (open_text(parser, element_child(element, "parameter")))
        template->lacks_parameters = !parser_try(parser, &phrase_to_end, parse_parameter_text, template);
    if (open_text(parser, element_child(element, "declaration")))
        parser_try(parser, &phrase_to_end, parse_declaration_text, template);
    FOR_EACH (child, &element->children)
        if (string_equal((*child)->name, "location") || string_equal((*child)->name, "branchpoint"))
            read_location(&reader, *child);
    FOR_EACH (child, &element->children)
        if (string_equal((*child)->name, "transition"))
            read_transition(&reader, *child);
    if (element_child(element, "init"))
        template->initial = referenced_location(&reader, element, "init");
    else
        parser_note_departure(parser, element->span, "a template without an initial location");
    template_draw(parser->pool, template);
    return template;
}

// The verdict that an <expect> element asks for, or NULL. A query for a value succeeds with any value.
static const char *expected_verdict(const struct element *expect, const char *query) {
    const char *type = element_attribute(expect, "type");
    if (has(expect, "outcome", "failure"))
        return "violated";
    const size_t word = strcspn(query, " {:");
    const bool measures =
        strchr("{:", query[word + strspn(query + word, " ")]) && query[word] &&
        (string_starts_with(query, "sup") || string_starts_with(query, "inf") || string_starts_with(query, "bounds"));
    return has(expect, "outcome", "success") && !measures && (!type || string_equal(type, "symbolic")) ? "satisfied"
                                                                                                       : NULL;
}

// A formula is one query, even over several lines, unless its later lines start queries of their own.
static void read_query(struct network *network, const struct element *query) {
    struct pool *pool = network->pool;
    const struct element *formula = element_child(query, "formula");
    const struct element *comment = element_child(query, "comment");
    const struct element *expect = element_child(query, "expect");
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
        const char *expected =
            expect && i == 0 ? expected_verdict(expect, query_text_tidy(pool, lines.items[i].span)) : NULL;
        if (expected)
            LAST(&network->queries).expected = expected;
    }
}

struct section {
    struct builder *builder;
    struct document *document;
    const struct element *element; // a child of the root
};

static void read_section(void *argument) {
    const struct section *section = argument;
    const struct element *element = section->element;
    struct document *document = section->document;
    struct parser *parser = &document->parser;
    const struct token name = {.text = element->name};
    if (token_is_among(&name, "template"))
        PUSH(parser->pool, &document->items,
             (struct item){.template = read_template(section->builder, parser, element)});
    else if (token_is_among(&name, "lsc"))
        PUSH(parser->pool, &document->items, (struct item){.template = read_template_name(parser, element)});
    else if (token_is_among(&name, "declaration instantiation system") && open_text(parser, element))
        parse_global_items(document);
    else if (token_is_among(&name, "queries"))
        FOR_EACH (query, &element->children)
            read_query(section->builder->network, *query);
}

void document_parse_xml(struct document *document, struct builder *builder, const struct element *root) {
    *document = (struct document){.parser = {.pool = builder->pool, .recovery = builder->recovery}};
    if (!string_equal(root->name, "nta") && !string_equal(root->name, "project"))
        fail_at(builder->pool, root->span, "an UPPAAL model is an <nta> element", "this XML file is not a model");
    parser_open(&document->parser, root->text);
    FOR_EACH (child, &root->children)
        if (!recovery_try(builder->recovery, NULL, read_section, &(struct section){builder, document, *child}) &&
            element_child(*child, "name"))
            recovery_doubt_words(builder->recovery, element_child(*child, "name")->text);
}

void uppaal_read_xml(struct builder *builder) {
    const struct element *root = element_parse(builder->pool, builder->network->source);
    struct document document;
    document_parse_xml(&document, builder, root);
    document_build(&document, builder);
    if (builder->wants_transcript)
        builder->network->transcript = transcribe(builder->pool, root, &document);
}
