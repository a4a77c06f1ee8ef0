// Strings built in a pool.
#ifndef ZONESTEP_BASE_TEXT_H
#define ZONESTEP_BASE_TEXT_H

#include "base/vector.h"

// Start from {.pool = pool}.
struct text {
    struct pool *pool;
    VECTOR(char) bytes; // NUL-terminated beyond the count, once anything is added
};

void text_add(struct text *text, const char *format, ...) PRINTF_LIKE(2);
void text_add_list(struct text *text, const char *format, va_list arguments);
void text_add_bytes(struct text *text, const char *bytes, size_t length);

// Adds `separator` unless the text is empty.
void text_separate(struct text *text, const char *separator);

const char *text_string(const struct text *text);

char *string_format(struct pool *pool, const char *format, ...) PRINTF_LIKE(2);
const char *string_join(struct pool *pool, const name_vector *strings, const char *separator);
// A copy, or NULL for NULL.
const char *string_keep(struct pool *pool, const char *string);
char *string_copy(struct pool *pool, const char *bytes, size_t length);

// A printable copy on one line, with each run of white space as one blank and none at the ends.
char *string_tidy(struct pool *pool, const char *bytes, size_t length);

bool string_equal(const char *a, const char *b);
bool string_starts_with(const char *string, const char *prefix);

// Reads a whole string as a decimal integer within a range.
bool string_to_integer(const char *string, int64_t low, int64_t high, int64_t *value);

#endif
