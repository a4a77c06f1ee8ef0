// A draft in UPPAAL's text format.
#include "read/syntax/lexer.h"
#include "write/uppaal/draft.h"

#include <string.h>

// An edge whose labels are wider than this gets a line for each.
enum { WIDEST_LABELS = 80 };

static void add_lines(struct text *xta, const char *prefix, const char *text) {
    while (text && *text) {
        const int length = (int)strcspn(text, "\n");
        // A backslash at the end of a comment would continue it.
        const bool continues = length && text[length - 1] == '\\' && strstr(prefix, "//");
        text_add(xta, "%s%.*s%s\n", length ? prefix : "", length, text, continues ? "." : "");
        text += length + (text[length] == '\n');
    }
}

// Puts `closing` after the code in a text, ahead of any comment. Such a comment gets the rest of its line.
static void add_closed(struct text *xta, const char *text, const char *closing) {
    const struct source *source = source_from_string(xta->pool, "", text);
    token_vector tokens = {0};
    lexer_scan(xta->pool, (struct span){source, 0, source->length}, DIALECT_UPPAAL, false, NULL, &tokens);
    const struct span last = tokens.count > 1 ? tokens.items[tokens.count - 2].span : (struct span){0};
    const char *rest = source->text + last.offset + last.length;
    text_add(xta, "%.*s%s%s%s", (int)(rest - source->text), source->text, closing, rest,
             strstr(rest, "//") ? "\n        " : "");
    RELEASE(xta->pool, &tokens);
}

// Before a line break.
static void drop_blanks_at_end(struct text *xta) {
    while (LAST(&xta->bytes) == ' ' || LAST(&xta->bytes) == '\n')
        xta->bytes.count--;
}

static void add_location(struct text *xta, const struct draft_location *location) {
    add_lines(xta, "        // ", location->comment.text);
    text_add(xta, "        %s", location->name);
    if (!location->invariant.text && !location->rate.text)
        return;
    text_add(xta, " { ");
    add_closed(xta, location->invariant.text ? location->invariant.text : "", location->rate.text ? "; " : " }");
    if (location->rate.text)
        add_closed(xta, location->rate.text, " }");
}

static void add_marked(struct text *xta, const struct draft_template *template, const char *word, enum urgency urgency,
                       bool of_branch_points) {
    name_vector names = {0};
    FOR_EACH (location, &template->locations)
        if (location->is_branch_point == of_branch_points && location->urgency == urgency)
            PUSH(xta->pool, &names, location->name);
    if (names.count)
        text_add(xta, "    %s %s;\n", word, string_join(xta->pool, &names, ", "));
}

static bool fits_one_line(const struct draft_edge *edge) {
    size_t width = 0;
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++) {
        const char *text = edge->labels[kind].text;
        if (text && (strchr(text, '\n') || strstr(text, "//")))
            return false;
        width += text ? strlen(text) + sizeof "assign ;" : 0;
    }
    return width <= WIDEST_LABELS;
}

static void add_edge(struct text *xta, const struct draft_template *template, const struct draft_edge *edge) {
    const bool is_short = fits_one_line(edge);
    add_lines(xta, "        // ", edge->comment.text);
    text_add(xta, "        %s %s %s {", template->locations.items[edge->source].name,
             edge->uncontrollable ? "-u->" : "->", template->locations.items[edge->target].name);
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++) {
        if (!edge->labels[kind].text)
            continue;
        text_add(xta, "%s%s ", is_short ? " " : "\n            ", label_names_of(kind).xta);
        add_closed(xta, edge->labels[kind].text, ";");
        drop_blanks_at_end(xta);
    }
    text_add(xta, is_short ? " }" : "\n        }");
}

static void add_template(struct text *xta, const struct draft_template *template) {
    const char *separator = "    state\n";
    text_separate(xta, "\n");
    text_add(xta, "process %s(", template->name);
    add_closed(xta, template->parameters ? template->parameters : "", ") {");
    drop_blanks_at_end(xta);
    text_add(xta, "\n");
    add_lines(xta, "    ", template->declarations);
    text_add(xta, "%s", template->declarations ? "\n" : "");
    FOR_EACH (location, &template->locations) {
        if (location->is_branch_point)
            continue;
        text_add(xta, "%s", separator);
        add_location(xta, location);
        separator = ",\n";
    }
    text_add(xta, ";\n");
    add_marked(xta, template, "branchpoint", URGENCY_NONE, true);
    add_marked(xta, template, "commit", URGENCY_COMMITTED, false);
    add_marked(xta, template, "urgent", URGENCY_URGENT, false);
    text_add(xta, "    init %s", template->locations.items[template->initial].name);
    FOR_EACH (edge, &template->edges) {
        text_add(xta, edge == template->edges.items ? ";\n    trans\n" : ",\n");
        add_edge(xta, template, edge);
    }
    text_add(xta, ";\n}\n");
}

const char *draft_as_xta(struct pool *pool, const struct draft *draft) {
    struct text xta = {.pool = pool};
    add_lines(&xta, "", draft->declarations);
    FOR_EACH (template, &draft->templates)
        add_template(&xta, template);
    text_add(&xta, "\n");
    add_lines(&xta, "", draft->system);
    return text_string(&xta);
}
