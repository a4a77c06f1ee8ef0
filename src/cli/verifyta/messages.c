#include "cli/verifyta/messages.h"

#include "base/text.h"
#include "base/utf8.h"
#include "io/file.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

struct reading {
    struct messages *messages;
    const char *path;
};

static void read_elements(void *argument) {
    const struct reading *reading = argument;
    const struct source *source = file_read(reading->messages->pool, reading->path);
    if (source->text[strspn(source->text, " \t\n")] == '<')
        reading->messages->root = element_parse(reading->messages->pool, source);
}

void messages_read_model(struct messages *messages, const char *path) {
    struct diagnostic ignored; // the model's reader reports it
    struct stat file;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode)) // a pipe can be read only once
        pool_try(messages->pool, read_elements, &(struct reading){messages, path}, &ignored);
}

static uint32_t offset_of(const struct source *file, const struct diagnostic *position) {
    uint32_t offset = 0;
    for (uint32_t line = 1; line < position->line && offset < file->length; offset++)
        line += file->text[offset] == '\n';
    for (uint32_t column = 1; column < position->column && offset < file->length;)
        column += !utf8_is_continuation(file->text[++offset]);
    return offset;
}

// Adds the step to the last child that starts at the offset or before, and returns that child; NULL if there is none.
static const struct element *add_step(struct text *xpath, const struct element *parent, uint32_t offset) {
    static const char repeated[] = " template location branchpoint transition label query ";
    const struct element *found = NULL;
    FOR_EACH (child, &parent->children)
        found = span_in_file((*child)->span).offset <= offset ? *child : found;
    if (!found)
        return NULL;
    uint32_t number = 0;
    FOR_EACH (child, &parent->children)
        number += span_in_file((*child)->span).offset <= offset && string_equal((*child)->name, found->name);
    text_add(xpath, "/%s", found->name);
    if (strstr(repeated, string_format(xpath->pool, " %s ", found->name)))
        text_add(xpath, "[%u]", number);
    return found;
}

// The XPath is empty outside an XML model. Within one, lines count from the start of the element.
struct place {
    const char *xpath;
    uint32_t line;
};

static struct place place_of(const struct messages *messages, const struct diagnostic *position) {
    const struct element *element = messages->root;
    struct diagnostic start = {0};
    if (element)
        span_locate(element->span, &start);
    if (!element || position->line < start.line || !string_equal(position->file, start.file))
        return (struct place){"", position->line};
    const uint32_t offset = offset_of(span_in_file(element->span).source, position);
    struct text xpath = {.pool = messages->pool};
    text_add(&xpath, "/%s", element->name);
    for (const struct element *inner = NULL; (inner = add_step(&xpath, element, offset));)
        element = inner;
    return (struct place){text_string(&xpath), position->line - span_line(element->span) + 1};
}

const char *messages_query_place(const struct messages *messages, struct span query) {
    struct diagnostic position = {0};
    span_locate(query, &position);
    const struct place place = place_of(messages, &position);
    return place.xpath[0] ? place.xpath : string_format(messages->pool, "%s:%u", position.file, place.line);
}

// Callers search the whole output for the word of a verdict, so no other text may have it.
static void print_without_verdicts(FILE *stream, const char *text) {
    static const char word[] = " satisfied";
    for (const char *found = NULL; (found = strstr(text, word)); text = found + strlen(word))
        fprintf(stream, "%.*s fulfilled", (int)(found - text), text);
    fputs(text, stream);
}

static void print_headline(const struct messages *messages, FILE *stream, const char *severity,
                           const struct diagnostic *diagnostic) {
    const struct place place = place_of(messages, diagnostic);
    if (diagnostic->line > 0)
        fprintf(stream, "%s:%s:%u: [%s] ", diagnostic->file, place.xpath, place.line, severity);
    else
        fprintf(stream, "verifyta: [%s] ", severity);
    print_without_verdicts(stream, diagnostic->message);
    fputc('\n', stream);
}

void messages_error(const struct messages *messages, const struct diagnostic *error) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_render(error, text);
    const char *details = strchr(text, '\n');
    fflush(stdout);
    print_headline(messages, stderr, "error", error);
    if (error->line > 0)
        fprintf(stderr, "  at line %u, column %u of the file:\n", error->line, error->column);
    print_without_verdicts(stderr, details ? details + 1 : "");
}

void messages_warning(const struct messages *messages, const struct diagnostic *warning) {
    print_headline(messages, stdout, "warning", warning);
}
