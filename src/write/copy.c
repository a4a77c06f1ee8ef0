#include "write/copy.h"

void copy_warn(struct pool *pool, struct copy *copy, struct span span, const char *hint, const char *format, ...) {
    struct diagnostic warning;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&warning, FAULT_WARNING, format, arguments);
    va_end(arguments);
    FOR_EACH (earlier, &copy->warnings)
        if (string_equal(earlier->message, warning.message))
            return;
    if (hint)
        diagnostic_hint(&warning, "%s", hint);
    span_locate(span, &warning);
    PUSH(pool, &copy->warnings, warning);
}

void add_annotations(struct text *text, const struct query_text *query) {
    if (query->name)
        text_add(text, "//@ name: %s\n", query->name);
    if (query->expected)
        text_add(text, "//@ expect: %s\n", query->expected);
}

const char *query_file_text(struct pool *pool, const copied_query_vector *queries) {
    struct text text = {.pool = pool};
    FOR_EACH (query, queries) {
        text_separate(&text, "\n");
        if (query->source.comment)
            text_add(&text, "// %s\n", query->source.comment);
        add_annotations(&text, &query->source);
        text_add(&text, "%s\n", query->formula);
    }
    return queries->count ? text_string(&text) : NULL;
}
