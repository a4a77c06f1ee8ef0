#include "base/source.h"

#include "base/text.h"
#include "base/utf8.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// How much of a long line is shown before the position, and in all.
enum { EXCERPT_LEAD = 70, EXCERPT_LENGTH = 150 };

const struct source *source_from_string(struct pool *pool, const char *name, const char *text) {
    struct source *source = NEW(pool, struct source);
    source->name = string_copy(pool, name, strlen(name));
    source->length = (uint32_t)strlen(text);
    source->text = string_copy(pool, text, source->length);
    return source;
}

struct span span_join(struct span first, struct span last) {
    if (first.source == last.source && last.offset + last.length > first.offset)
        first.length = last.offset + last.length - first.offset;
    return first;
}

const char *span_text(struct pool *pool, struct span span) {
    return span.source ? string_tidy(pool, span.source->text + span.offset, span.length) : "";
}

void span_intern_words(struct span span, const char *other_letters, struct interner *words) {
    for (uint32_t at = 0, start = 0; span.source && at <= span.length; at++) {
        const char *bytes = span.source->text + span.offset;
        if (at < span.length && (isalnum((unsigned char)bytes[at]) || strchr(other_letters, bytes[at])))
            continue;
        if (at > start)
            interner_add(words, bytes + start, at - start);
        start = at + 1;
    }
}

struct span span_in_file(struct span span) {
    if (!span.source || !span.source->file)
        return span;
    const uint32_t *offsets = span.source->file_offsets;
    return (struct span){span.source->file, offsets[span.offset],
                         offsets[span.offset + span.length] - offsets[span.offset]};
}

uint32_t span_line(struct span span) {
    span = span_in_file(span);
    uint32_t line = 1;
    for (uint32_t at = 0; at < span.offset; line++) {
        const char *newline = memchr(span.source->text + at, '\n', span.offset - at);
        if (!newline)
            break;
        at = (uint32_t)(newline - span.source->text) + 1;
    }
    return line;
}

void span_locate(struct span span, struct diagnostic *diagnostic) {
    if (!span.source)
        return;
    span = span_in_file(span);
    const char *text = span.source->text;
    uint32_t start = span.offset;
    while (start > 0 && text[start - 1] != '\n')
        start--;
    snprintf(diagnostic->file, sizeof diagnostic->file, "%s", span.source->name);
    utf8_make_printable(diagnostic->file);
    diagnostic->line = span_line(span);
    diagnostic->column = utf8_count(text + start, span.offset - start) + 1;

    uint32_t end = span.offset + (uint32_t)strcspn(text + span.offset, "\n");
    if (end - start > EXCERPT_LENGTH && span.offset - start > EXCERPT_LEAD)
        start = span.offset - EXCERPT_LEAD;
    while (start < span.offset && utf8_is_continuation(text[start]))
        start++;
    end = (uint32_t)min64(end, start + EXCERPT_LENGTH);
    while (end > span.offset && utf8_is_continuation(text[end]))
        end--;
    snprintf(diagnostic->excerpt, sizeof diagnostic->excerpt, "%.*s", (int)(end - start), text + start);
    utf8_make_printable(diagnostic->excerpt);
    diagnostic->caret = span.offset - start;
    diagnostic->width = (uint32_t)min64(span.length, end - span.offset);
}

_Noreturn static void raise_at(struct pool *pool, struct span span, const char *hint, struct diagnostic *fault) {
    span_locate(span, fault);
    if (hint)
        diagnostic_hint(fault, "%s", hint);
    pool_raise(pool, fault);
}

void fail_in_run(struct pool *pool, struct span span, const char *hint, const char *format, ...) {
    struct diagnostic fault;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&fault, FAULT_RUNTIME, format, arguments);
    va_end(arguments);
    raise_at(pool, span, hint, &fault);
}

void fail_at(struct pool *pool, struct span span, const char *hint, const char *format, ...) {
    struct diagnostic fault;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&fault, FAULT_INPUT, format, arguments);
    va_end(arguments);
    raise_at(pool, span, hint, &fault);
}

void refuse_at(struct pool *pool, struct span span, const char *hint, const char *format, ...) {
    struct diagnostic fault;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&fault, FAULT_UNSUPPORTED, format, arguments);
    va_end(arguments);
    raise_at(pool, span, hint, &fault);
}
