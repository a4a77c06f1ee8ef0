#include "sim/log.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

enum { LINES_KEPT = 100000 };

static void forget_older_half(struct log *log) {
    const uint32_t half = log->lines.count / 2;
    for (uint32_t i = 0; i < half; i++)
        pool_release(log->pool, log->lines.items[i].text, strlen(log->lines.items[i].text) + 1);
    log->lines.count -= half;
    memmove(log->lines.items, log->lines.items + half, log->lines.count * sizeof *log->lines.items);
}

static void add_lines(struct log *log, const char *text, enum style first, enum style rest, bool is_error) {
    enum style style = first;
    do {
        const size_t length = strcspn(text, "\n");
        if (log->lines.count == LINES_KEPT)
            forget_older_half(log);
        char *copy = string_copy(log->pool, text, length);
        utf8_make_printable(copy);
        PUSH(log->pool, &log->lines, (struct log_line){copy, style, is_error});
        log->total++;
        text += length + (text[length] == '\n');
        style = rest;
    } while (*text);
}

void log_say(struct log *log, enum style style, const char *format, ...) {
    struct text text = {.pool = log->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    add_lines(log, text_string(&text), style, style, false);
    RELEASE(log->pool, &text.bytes);
}

void log_diagnostic(struct log *log, const struct diagnostic *diagnostic) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_render(diagnostic, text);
    add_lines(log, text, diagnostic->kind == FAULT_WARNING ? STYLE_CHANGED : STYLE_BAD, STYLE_PLAIN, true);
}
