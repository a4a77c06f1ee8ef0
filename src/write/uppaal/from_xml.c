// Takes the texts of a draft from the elements of an XML model.
#include "write/uppaal/sources.h"

#include <string.h>

struct reader {
    struct pool *pool;
    struct revision *revision;
    struct copy *copy;
};

static bool is_named(const struct element *element, const char *names) {
    return token_is_among(&(struct token){.text = element->name}, names);
}

static bool is_blank(struct span text) {
    return strspn(text.source->text + text.offset, " \t\n") >= text.length;
}

static bool has_code(struct pool *pool, struct span text) {
    token_vector tokens = {0};
    lexer_scan(pool, text, DIALECT_UPPAAL, false, NULL, &tokens);
    const bool found = tokens.count > 1;
    RELEASE(pool, &tokens);
    return found;
}

static void add_comment(const struct reader *reader, const struct element *label, struct draft_label *comment) {
    comment->text = join_texts(reader->pool, comment->text, "\n", label->text.source->text);
    comment->spot = comment->spot.given ? comment->spot : element_spot(label);
}

// Returns the kind of a label that has code for one of `kinds`, or NULL once it has dealt with any other element.
static const char *code_kind(const struct reader *reader, const struct element *label, const char *kinds,
                             struct draft_label *comment) {
    const char *kind = element_attribute(label, "kind");
    if (!kind || is_blank(label->text))
        return NULL;
    const bool is_known = token_is_among(&(struct token){.text = kind}, kinds);
    if (is_known && has_code(reader->pool, label->text))
        return kind;
    if (is_known || string_equal(kind, "comments"))
        add_comment(reader, label, comment);
    else
        copy_warn(reader->pool, reader->copy, label->span, NULL, "the copy leaves out labels of the kind '%s'", kind);
    return NULL;
}

static void read_location(const struct reader *reader, const struct element *element, struct draft_location *location) {
    location->id = element_attribute(element, "id");
    FOR_EACH (child, &element->children) {
        const char *kind = code_kind(reader, *child, "invariant exponentialrate", &location->comment);
        if (!kind)
            continue;
        const bool is_rate = string_equal(kind, "exponentialrate");
        const char *text = revised_text(reader->revision, (*child)->text, is_rate ? PASSAGE_LABEL : PASSAGE_CONDITION);
        if (!is_rate && location->invariant.text)
            text = string_format(reader->pool, "(%s\n) && (%s\n)", location->invariant.text, text);
        *(is_rate ? &location->rate : &location->invariant) = (struct draft_label){text, element_spot(*child)};
    }
}

static void read_edge(const struct reader *reader, const struct element *element, struct draft_edge *edge) {
    FOR_EACH (child, &element->children) {
        const char *name =
            code_kind(reader, *child, "select guard synchronisation assignment probability", &edge->comment);
        for (uint32_t kind = 0; name && kind < LABEL_KIND_COUNT; kind++)
            if (string_equal(name, label_names_of(kind).xml))
                edge->labels[kind] =
                    (struct draft_label){revised_label(reader->revision, (*child)->text, kind), element_spot(*child)};
    }
}

static const char *child_text(const struct reader *reader, const struct element *element, const char *name,
                              enum passage passage) {
    const struct element *child = element_child(element, name);
    return child ? revised_text(reader->revision, child->text, passage) : NULL;
}

static struct draft_template read_template(const struct reader *reader, const struct element *element,
                                           const struct document *document) {
    const struct item *item = document->items.items;
    while (!item->template || item->template->span.source != element_child(element, "name")->text.source)
        item++;
    struct draft_template template = revised_outline(reader->revision, item->template);
    struct draft_location *location = template.locations.items;
    struct draft_edge *edge = template.edges.items;
    template.parameters = child_text(reader, element, "parameter", PASSAGE_PARAMETERS);
    template.declarations = child_text(reader, element, "declaration", PASSAGE_DECLARATIONS);
    FOR_EACH (child, &element->children) {
        if (is_named(*child, "location branchpoint"))
            read_location(reader, *child, location++);
        else if (is_named(*child, "transition"))
            read_edge(reader, *child, edge++);
    }
    return template;
}

struct draft draft_from_xml(struct pool *pool, struct revision *revision, const struct document *document,
                            const struct element *root, struct copy *copy) {
    const struct reader reader = {pool, revision, copy};
    struct draft draft = {0};
    FOR_EACH (child, &root->children) {
        const char **text = is_named(*child, "declaration") ? &draft.declarations : &draft.system;
        if (is_named(*child, "template"))
            PUSH(pool, &draft.templates, read_template(&reader, *child, document));
        else if (is_named(*child, "declaration instantiation system"))
            *text = join_texts(pool, *text, "\n\n", revised_text(revision, (*child)->text, PASSAGE_DECLARATIONS));
        else if (is_named(*child, "lsc"))
            refuse_at(pool, (*child)->span, "remove the chart", "a live sequence chart cannot be converted");
        else if (is_named(*child, "queries") && element_child(*child, "option"))
            copy_warn(pool, copy, element_child(*child, "option")->span, NULL,
                      "the copy leaves out the options for UPPAAL's verifier");
    }
    return draft;
}
