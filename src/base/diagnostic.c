#include "base/diagnostic.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

void diagnostic_set_list(struct diagnostic *diagnostic, enum fault_kind kind, const char *format, va_list arguments) {
    *diagnostic = (struct diagnostic){.kind = kind};
    vsnprintf(diagnostic->message, sizeof diagnostic->message, format, arguments);
    utf8_make_printable(diagnostic->message);
}

void diagnostic_set(struct diagnostic *diagnostic, enum fault_kind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(diagnostic, kind, format, arguments);
    va_end(arguments);
}

void diagnostic_hint(struct diagnostic *diagnostic, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(diagnostic->hint, sizeof diagnostic->hint, format, arguments);
    va_end(arguments);
    utf8_make_printable(diagnostic->hint);
}

bool diagnostic_is_limit(const struct diagnostic *diagnostic) {
    const enum fault_kind kind = diagnostic->kind;
    return kind == FAULT_MEMORY || kind == FAULT_TIMEOUT || kind == FAULT_INTERRUPT || kind == FAULT_OVERFLOW ||
           kind == FAULT_UNDECIDED || kind == FAULT_INTERNAL;
}

PRINTF_LIKE(2) static void append(char text[DIAGNOSTIC_TEXT_SIZE], const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, DIAGNOSTIC_TEXT_SIZE - length, format, arguments);
    va_end(arguments);
}

static void start_with_position(const struct diagnostic *diagnostic, char text[DIAGNOSTIC_TEXT_SIZE]) {
    text[0] = '\0';
    if (diagnostic->line > 0)
        append(text, "%s:%u:%u: ", diagnostic->file, diagnostic->line, diagnostic->column);
    else if (diagnostic->file[0])
        append(text, "%s: ", diagnostic->file);
}

void diagnostic_summary(const struct diagnostic *diagnostic, char text[DIAGNOSTIC_TEXT_SIZE]) {
    start_with_position(diagnostic, text);
    append(text, "%s", diagnostic->message);
}

static const char *severity(const struct diagnostic *diagnostic) {
    if (diagnostic->kind == FAULT_WARNING)
        return "warning";
    if (diagnostic->kind == FAULT_UNSUPPORTED)
        return "unsupported";
    return diagnostic_is_limit(diagnostic) ? "stopped" : "error";
}

void diagnostic_render(const struct diagnostic *diagnostic, char text[DIAGNOSTIC_TEXT_SIZE]) {
    start_with_position(diagnostic, text);
    append(text, "%s: %s\n", severity(diagnostic), diagnostic->message);
    if (diagnostic->line > 0) {
        const uint32_t indent = utf8_count(diagnostic->excerpt, diagnostic->caret);
        const uint32_t marked = utf8_count(diagnostic->excerpt + diagnostic->caret, diagnostic->width);
        append(text, "  %s\n  %*s^", diagnostic->excerpt, (int)indent, "");
        for (uint32_t i = 1; i < marked; i++)
            append(text, "~");
        append(text, "\n");
    }
    if (diagnostic->hint[0])
        append(text, "  hint: %s\n", diagnostic->hint);
}
