// A draft in UPPAAL's XML format.
#include "write/uppaal/draft.h"

#include "base/utf8.h"

// XML has no way to write a control character, which can only be in a comment.
static void add_escaped(struct text *xml, const char *text) {
    static const char *const entities[] = {['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;"};
    while (*text) {
        uint32_t character = 0;
        const uint32_t length = utf8_decode(text, &character);
        const bool is_control = character < ' ' && character != '\n' && character != '\t';
        if (!length || is_control || character == 0xFFFE || character == 0xFFFF)
            text_add(xml, " ");
        else if (character < COUNT_OF(entities) && entities[character])
            text_add(xml, "%s", entities[character]);
        else
            text_add_bytes(xml, text, length);
        text += length ? length : 1;
    }
}

static void add_spot(struct text *xml, struct spot spot) {
    if (spot.given)
        text_add(xml, " x=\"%d\" y=\"%d\"", spot.x, spot.y);
}

static void add_element(struct text *xml, int depth, const char *name, const char *kind, struct draft_label content) {
    if (!content.text)
        return;
    text_add(xml, "%.*s<%s", depth, "\t\t\t", name);
    if (kind)
        text_add(xml, " kind=\"%s\"", kind);
    add_spot(xml, content.spot);
    text_add(xml, ">");
    add_escaped(xml, content.text);
    text_add(xml, "</%s>\n", name);
}

static void add_text(struct text *xml, int depth, const char *name, const char *text) {
    add_element(xml, depth, name, NULL, (struct draft_label){.text = text});
}

// `first` is how many locations the earlier templates have.
static void add_id(struct text *xml, const char *opening, const struct draft_template *template, uint32_t first,
                   uint32_t location) {
    const char *id = template->locations.items[location].id;
    text_add(xml, "%s=\"", opening);
    add_escaped(xml, id ? id : string_format(xml->pool, "id%u", first + location));
    text_add(xml, "\"");
}

static void add_location(struct text *xml, const struct draft_template *template, uint32_t first, uint32_t index) {
    const struct draft_location *location = &template->locations.items[index];
    add_id(xml, location->is_branch_point ? "\t\t<branchpoint id" : "\t\t<location id", template, first, index);
    add_spot(xml, location->spot);
    text_add(xml, location->is_branch_point ? "/>\n" : ">\n");
    if (location->is_branch_point)
        return;
    add_element(xml, 3, "name", NULL,
                (struct draft_label){location->named ? location->name : NULL, location->name_spot});
    add_element(xml, 3, "label", "invariant", location->invariant);
    add_element(xml, 3, "label", "exponentialrate", location->rate);
    add_element(xml, 3, "label", "comments", location->comment);
    if (location->urgency != URGENCY_NONE)
        text_add(xml, "\t\t\t<%s/>\n", location->urgency == URGENCY_URGENT ? "urgent" : "committed");
    text_add(xml, "\t\t</location>\n");
}

static void add_edge(struct text *xml, const struct draft_template *template, uint32_t first,
                     const struct draft_edge *edge) {
    text_add(xml, "\t\t<transition%s>\n", edge->uncontrollable ? " controllable=\"false\"" : "");
    add_id(xml, "\t\t\t<source ref", template, first, edge->source);
    add_id(xml, "/>\n\t\t\t<target ref", template, first, edge->target);
    text_add(xml, "/>\n");
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
        add_element(xml, 3, "label", label_names_of(kind).xml, edge->labels[kind]);
    add_element(xml, 3, "label", "comments", edge->comment);
    FOR_EACH (nail, &edge->nails)
        text_add(xml, "\t\t\t<nail x=\"%d\" y=\"%d\"/>\n", nail->x, nail->y);
    text_add(xml, "\t\t</transition>\n");
}

static void add_template(struct text *xml, const struct draft_template *template, uint32_t first) {
    text_add(xml, "\t<template>\n");
    add_text(xml, 2, "name", template->name);
    add_text(xml, 2, "parameter", template->parameters);
    add_text(xml, 2, "declaration", template->declarations);
    for (uint32_t branching = 0; branching < 2; branching++)
        for (uint32_t i = 0; i < template->locations.count; i++)
            if (template->locations.items[i].is_branch_point == branching)
                add_location(xml, template, first, i);
    add_id(xml, "\t\t<init ref", template, first, template->initial);
    text_add(xml, "/>\n");
    FOR_EACH (edge, &template->edges)
        add_edge(xml, template, first, edge);
    text_add(xml, "\t</template>\n");
}

static void add_query(struct text *xml, const struct copied_query *query) {
    struct text comment = {.pool = xml->pool};
    if (query->source.comment)
        text_add(&comment, "%s\n", query->source.comment);
    add_annotations(&comment, &query->source);
    text_add(xml, "\t\t<query>\n");
    add_text(xml, 3, "formula", query->formula);
    add_text(xml, 3, "comment",
             string_copy(xml->pool, text_string(&comment), comment.bytes.count - (comment.bytes.count > 0)));
    text_add(xml, "\t\t</query>\n");
}

const char *draft_as_xml(struct pool *pool, const struct draft *draft) {
    struct text xml = {.pool = pool};
    uint32_t first = 0;
    text_add(&xml, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
                   "<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' "
                   "'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>\n<nta>\n");
    add_text(&xml, 1, "declaration", draft->declarations ? draft->declarations : "");
    FOR_EACH (template, &draft->templates) {
        add_template(&xml, template, first);
        first += template->locations.count;
    }
    add_text(&xml, 1, "system", draft->system);
    text_add(&xml, "\t<queries>\n");
    FOR_EACH (query, &draft->queries)
        add_query(&xml, query);
    text_add(&xml, "\t</queries>\n</nta>\n");
    return text_string(&xml);
}
