#include "read/uppaal/transcribe.h"

#include "base/text.h"

#include <string.h>

// An edge that is wider than this gets a line for each label.
enum { INDENT = 4, WIDEST_LINE = 56 };

struct writer {
    struct pool *pool;
    struct transcript *transcript;
    index_vector line_starts; // of the file
    uint32_t owner, indent;   // of the lines that are being added
};

static uint32_t line_number(const struct writer *writer, struct span place) {
    const uint32_t offset = span_in_file(place).offset;
    uint32_t low = 0;
    for (uint32_t high = writer->line_starts.count; place.source && low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (writer->line_starts.items[middle] <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

PRINTF_LIKE(3) static void add_line(struct writer *writer, struct span place, const char *format, ...) {
    struct text text = {.pool = writer->pool};
    va_list arguments;
    text_add(&text, "%*s", (int)writer->indent, "");
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(writer->pool, &writer->transcript->lines,
         (struct transcript_line){text_string(&text), line_number(writer, place), writer->owner});
}

static void add_gap(struct writer *writer) {
    if (writer->transcript->lines.count > 0 && LAST(&writer->transcript->lines).text[0])
        PUSH(writer->pool, &writer->transcript->lines, (struct transcript_line){"", 0, NONE});
}

static const char *bytes_of(struct span span) {
    return span.source->text + span.offset;
}

static struct span trimmed(struct span span) {
    while (span.length > 0 && strchr(" \t\n", bytes_of(span)[span.length - 1]))
        span.length--;
    const uint32_t blanks = span.length ? (uint32_t)strspn(bytes_of(span), " \t\n") : 0;
    return (struct span){span.source, span.offset + blanks, span.length - blanks};
}

// Takes the first line off a text.
static struct span take_line(struct span *text) {
    const char *newline = memchr(bytes_of(*text), '\n', text->length);
    const struct span line = {text->source, text->offset,
                              newline ? (uint32_t)(newline - bytes_of(*text)) : text->length};
    text->offset += line.length + (newline != NULL);
    text->length -= line.length + (newline != NULL);
    return line;
}

static void add_verbatim(struct writer *writer, struct span text, const char *prefix) {
    for (text = trimmed(text); text.length > 0;) {
        const struct span line = take_line(&text);
        add_line(writer, line, "%s%.*s", prefix, (int)line.length, bytes_of(line));
    }
}

// The length of a text up to the end of its last token other than a semicolon; 0 if it has only comments.
static uint32_t code_length(struct pool *pool, struct span text) {
    token_vector tokens = {0};
    uint32_t length = 0;
    lexer_scan(pool, text, DIALECT_UPPAAL, false, NULL, &tokens);
    FOR_EACH (token, &tokens)
        if (token->kind != TOKEN_END && !token_is_among(token, ";"))
            length = token->span.offset + token->span.length - text.offset;
    RELEASE(pool, &tokens);
    return length;
}

// Puts `opening` before the code in a text and `closing` after it, ahead of any comment.
static void add_enclosed(struct writer *writer, const char *opening, struct span text, const char *closing) {
    const uint32_t end = text.offset + code_length(writer->pool, text);
    if (end == text.offset) {
        add_verbatim(writer, text, "");
        return;
    }
    for (const char *lead = opening; text.length > 0; lead = "    ") {
        const struct span line = trimmed(take_line(&text));
        const bool closes = line.length > 0 && line.offset < end && end <= line.offset + line.length;
        const uint32_t code = closes ? end - line.offset : line.length;
        const uint32_t rest = code + (code < line.length && bytes_of(line)[code] == ';');
        add_line(writer, line, "%s%.*s%s%.*s", lead, (int)code, bytes_of(line), closes ? closing : "",
                 (int)(line.length - rest), bytes_of(line) + rest);
    }
}

static bool is_label(const struct element *element, const char *kind) {
    const char *actual = element_attribute(element, "kind");
    return actual && string_equal(actual, kind) && trimmed(element->text).length > 0;
}

static bool is_plain(struct pool *pool, struct span text) {
    return !memchr(bytes_of(text), '\n', text.length) && code_length(pool, text) == text.length;
}

static void add_comments(struct writer *writer, const struct element *element) {
    writer->owner = NONE;
    FOR_EACH (child, &element->children)
        if (is_label(*child, "comments"))
            add_verbatim(writer, (*child)->text, "// ");
    writer->owner = element->span.offset;
}

struct label_form {
    const char *kind, *opening;
};

// How a location or an edge is written: `heading { opening text; ... }`.
struct part_form {
    const struct label_form *labels;
    uint32_t label_count;
    const char *terminator; // of each label
    const char *bare;       // in the place of the braces, if there is no label
};

struct label_text {
    const char *opening;
    struct span text;
};

typedef VECTOR(struct label_text) label_text_vector;

static label_text_vector labels_of(struct pool *pool, const struct element *element, const struct part_form *form) {
    label_text_vector labels = {0};
    for (uint32_t i = 0; i < form->label_count; i++)
        FOR_EACH (child, &element->children)
            if (is_label(*child, form->labels[i].kind))
                PUSH(pool, &labels, (struct label_text){form->labels[i].opening, trimmed((*child)->text)});
    return labels;
}

static void add_part(struct writer *writer, const struct element *element, const struct part_form *form,
                     const char *heading, const char *separator) {
    const label_text_vector labels = labels_of(writer->pool, element, form);
    struct text joined = {.pool = writer->pool};
    bool fits = true;
    FOR_EACH (label, &labels) {
        fits &= is_plain(writer->pool, label->text);
        text_add(&joined, " %s%.*s%s", label->opening, (int)label->text.length, bytes_of(label->text),
                 form->terminator);
    }
    add_comments(writer, element);
    if (labels.count == 0) {
        add_line(writer, element->span, "%s%s%s", heading, form->bare, separator);
    } else if (fits && strlen(heading) + joined.bytes.count <= WIDEST_LINE) {
        add_line(writer, element->span, "%s {%s }%s", heading, text_string(&joined), separator);
    } else {
        add_line(writer, element->span, "%s {", heading);
        writer->indent += INDENT;
        FOR_EACH (label, &labels)
            add_enclosed(writer, label->opening, label->text, form->terminator);
        writer->indent -= INDENT;
        add_line(writer, (struct span){0}, "}%s", separator);
    }
    writer->owner = NONE;
}

static void add_locations(struct writer *writer, const struct element *element, const struct template *template) {
    static const struct label_form labels[] = {{"invariant", ""}, {"exponentialrate", "; "}};
    static const struct part_form form = {labels, COUNT_OF(labels), "", ""};
    uint32_t next = 0;
    uint32_t left = 0;
    FOR_EACH (location, &template->locations)
        left += !location->is_branch_point;
    if (left == 0)
        return;
    add_line(writer, (struct span){0}, "state");
    writer->indent += INDENT;
    FOR_EACH (child, &element->children) {
        if (string_equal((*child)->name, "location"))
            add_part(writer, *child, &form, template->locations.items[next].location.name, --left ? "," : ";");
        next += string_equal((*child)->name, "location") || string_equal((*child)->name, "branchpoint");
    }
    writer->indent -= INDENT;
}

static void add_marked(struct writer *writer, const struct template *template, const char *word, enum urgency urgency,
                       bool of_branch_points) {
    name_vector names = {0};
    FOR_EACH (syntax, &template->locations)
        if (syntax->is_branch_point == of_branch_points && syntax->location.urgency == urgency)
            PUSH(writer->pool, &names, syntax->location.name);
    if (names.count > 0)
        add_line(writer, (struct span){0}, "%s %s;", word, string_join(writer->pool, &names, ", "));
}

static void add_edges(struct writer *writer, const struct element *element, const struct template *template) {
    static const struct label_form labels[] = {{"select", "select "},
                                               {"guard", "guard "},
                                               {"synchronisation", "sync "},
                                               {"assignment", "assign "},
                                               {"probability", "probability "}};
    static const struct part_form form = {labels, COUNT_OF(labels), ";", " { }"};
    const struct location_syntax *locations = template->locations.items;
    uint32_t count = 0;
    if (template->edges.count > 0)
        add_line(writer, (struct span){0}, "trans");
    writer->indent += INDENT;
    FOR_EACH (child, &element->children) {
        if (!string_equal((*child)->name, "transition"))
            continue;
        const struct edge_syntax *edge = &template->edges.items[count++];
        add_part(writer, *child, &form,
                 string_format(writer->pool, "%s %s %s", locations[edge->source].location.name,
                               edge->uncontrollable ? "-u->" : "->", locations[edge->target].location.name),
                 count < template->edges.count ? "," : ";");
    }
    writer->indent -= INDENT;
}

static void add_heading(struct writer *writer, const struct element *element, const struct template *template) {
    const struct element *parameter = element_child(element, "parameter");
    const struct span text = parameter ? trimmed(parameter->text) : (struct span){element->span.source, 0, 0};
    if (template->parameters.count > 0) {
        add_enclosed(writer, string_format(writer->pool, "process %s(", template->name), text, ") {");
        return;
    }
    add_verbatim(writer, text, "");
    add_line(writer, template->span, "process %s() {", template->name);
}

static void add_template(struct writer *writer, const struct element *element, const struct template *template) {
    const struct element *declaration = element_child(element, "declaration");
    add_heading(writer, element, template);
    writer->indent = INDENT;
    if (declaration && trimmed(declaration->text).length > 0) {
        add_verbatim(writer, declaration->text, "");
        add_gap(writer);
    }
    add_locations(writer, element, template);
    add_marked(writer, template, "branchpoint", URGENCY_NONE, true);
    add_marked(writer, template, "commit", URGENCY_COMMITTED, false);
    add_marked(writer, template, "urgent", URGENCY_URGENT, false);
    if (template->initial != NONE)
        add_line(writer, element_child(element, "init")->span, "init %s;",
                 template->locations.items[template->initial].location.name);
    add_edges(writer, element, template);
    writer->indent = 0;
    add_line(writer, (struct span){0}, "}");
}

// The templates come in the order of their elements, among others that a text defines.
static const struct item *find_template(const struct item *item, const struct element *element) {
    while (!item->template || item->template->span.source != element_child(element, "name")->text.source)
        item++;
    return item;
}

const struct transcript *transcribe(struct pool *pool, const struct element *root, const struct document *document) {
    struct writer writer = {pool, NEW(pool, struct transcript), .owner = NONE};
    const struct item *item = document->items.items;
    for (struct span rest = {root->span.source, 0, root->span.source->length}; rest.length > 0;)
        PUSH(pool, &writer.line_starts, take_line(&rest).offset);
    FOR_EACH (child, &root->children) {
        const struct token name = {.text = (*child)->name};
        if (token_is_among(&name, "template")) {
            item = find_template(item, *child);
            add_gap(&writer);
            add_template(&writer, *child, item->template);
        } else if (token_is_among(&name, "declaration instantiation system")) {
            add_gap(&writer);
            add_verbatim(&writer, (*child)->text, "");
        }
    }
    RELEASE(pool, &writer.line_starts);
    return writer.transcript;
}
