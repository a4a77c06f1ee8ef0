// Input texts and positions in them.
#ifndef ZONESTEP_BASE_SOURCE_H
#define ZONESTEP_BASE_SOURCE_H

#include "base/interner.h"

struct source {
    const char *name;
    const char *text; // UTF-8 with "\n" line ends, NUL-terminated
    uint32_t length;

    // For a text that was decoded from a part of a file, such as an XML element: where each byte, and the end, was.
    const struct source *file;
    const uint32_t *file_offsets;
};

// A range of bytes. A zeroed span is nowhere.
struct span {
    const struct source *source;
    uint32_t offset, length;
};

// Copies a text that was typed or given on the command line.
const struct source *source_from_string(struct pool *pool, const char *name, const char *text);

// From the start of `first` to the end of `last`.
struct span span_join(struct span first, struct span last);

// The span's text, tidied onto one line.
const char *span_text(struct pool *pool, struct span span);

// Adds each run of letters, digits and `other_letters` in the span.
void span_intern_words(struct span span, const char *other_letters, struct interner *words);

// The same place in the file that the span's text came from.
struct span span_in_file(struct span span);

uint32_t span_line(struct span span);

// Fills in the position and excerpt of a diagnostic.
void span_locate(struct span span, struct diagnostic *diagnostic);

// Raise FAULT_RUNTIME, FAULT_INPUT and FAULT_UNSUPPORTED at a position. `hint` may be NULL.
_Noreturn void fail_in_run(struct pool *pool, struct span span, const char *hint, const char *format, ...)
    PRINTF_LIKE(4);
_Noreturn void fail_at(struct pool *pool, struct span span, const char *hint, const char *format, ...) PRINTF_LIKE(4);
_Noreturn void refuse_at(struct pool *pool, struct span span, const char *hint, const char *format, ...) PRINTF_LIKE(4);

#endif
