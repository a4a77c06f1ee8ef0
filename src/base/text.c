#include "base/text.h"

#include "base/utf8.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_add_list(struct text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)max32(0, vsnprintf(NULL, 0, format, again));
    va_end(again);
    RESERVE(text->pool, &text->bytes, length + 1);
    vsnprintf(text->bytes.items + text->bytes.count, length + 1, format, arguments);
    text->bytes.count += (uint32_t)length;
}

void text_add(struct text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add_list(text, format, arguments);
    va_end(arguments);
}

void text_add_bytes(struct text *text, const char *bytes, size_t length) {
    RESERVE(text->pool, &text->bytes, length + 1);
    memcpy(text->bytes.items + text->bytes.count, bytes, length);
    text->bytes.count += (uint32_t)length;
    text->bytes.items[text->bytes.count] = '\0';
}

void text_separate(struct text *text, const char *separator) {
    if (text->bytes.count)
        text_add_bytes(text, separator, strlen(separator));
}

const char *text_string(const struct text *text) {
    return text->bytes.count ? text->bytes.items : "";
}

char *string_format(struct pool *pool, const char *format, ...) {
    struct text text = {.pool = pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes.items;
}

const char *string_join(struct pool *pool, const name_vector *strings, const char *separator) {
    struct text text = {.pool = pool};
    for (uint32_t i = 0; i < strings->count; i++)
        text_add(&text, "%s%s", i ? separator : "", strings->items[i]);
    return text_string(&text);
}

char *string_copy(struct pool *pool, const char *bytes, size_t length) {
    char *copy = pool_take(pool, length + 1);
    memcpy(copy, bytes, length);
    copy[length] = '\0';
    return copy;
}

const char *string_keep(struct pool *pool, const char *string) {
    return string ? string_copy(pool, string, strlen(string)) : NULL;
}

char *string_tidy(struct pool *pool, const char *bytes, size_t length) {
    char *copy = string_copy(pool, bytes, length);
    utf8_make_printable(copy);
    size_t kept = 0;
    for (const char *next = copy; *next; next++)
        if (*next != ' ' || (kept > 0 && next[1] != ' ' && next[1] != '\0'))
            copy[kept++] = *next;
    copy[kept] = '\0';
    return copy;
}

bool string_equal(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

bool string_starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_to_integer(const char *string, int64_t low, int64_t high, int64_t *value) {
    char *end = NULL;
    errno = 0;
    *value = strtoll(string, &end, 10);
    return errno == 0 && end != string && *end == '\0' && *value >= low && *value <= high;
}
