// What went wrong, and where. A diagnostic owns no memory, so it can report a lack of it and outlives its source.
#ifndef ZONESTEP_BASE_DIAGNOSTIC_H
#define ZONESTEP_BASE_DIAGNOSTIC_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

enum fault_kind {
    FAULT_WARNING,
    FAULT_INPUT,       // a mistake in a model, query, trace or command
    FAULT_UNSUPPORTED, // valid input that Zonestep cannot decide
    FAULT_RUNTIME,     // an invalid evaluation while the model runs
    FAULT_MEMORY,
    FAULT_TIMEOUT,
    FAULT_INTERRUPT,
    FAULT_OVERFLOW,  // exact arithmetic left its range
    FAULT_UNDECIDED, // an approximation left the question open
    FAULT_INTERNAL,  // a self-check failed
};

struct diagnostic {
    enum fault_kind kind;
    uint32_t line, column; // from 1, the column in characters; 0 when there is no position
    uint32_t caret, width; // the marked bytes of `excerpt`
    char file[512];
    char excerpt[200]; // the line, or the part of a long line around the position
    char message[400];
    char hint[300];
};

enum { MOST_FAULTS = 20 };

// The errors of one file, in its order.
struct faults {
    struct diagnostic items[MOST_FAULTS];
    uint32_t count;
    bool has_more; // than there is room for
};

// Room for any diagnostic as text.
enum { DIAGNOSTIC_TEXT_SIZE = 2048 };

void diagnostic_set(struct diagnostic *diagnostic, enum fault_kind kind, const char *format, ...) PRINTF_LIKE(3);
void diagnostic_set_list(struct diagnostic *diagnostic, enum fault_kind kind, const char *format, va_list arguments);
void diagnostic_hint(struct diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(2);

// Whether the work merely stopped short, with nothing wrong in the input.
bool diagnostic_is_limit(const struct diagnostic *diagnostic);

// Writes "file:line:column: message".
void diagnostic_summary(const struct diagnostic *diagnostic, char text[DIAGNOSTIC_TEXT_SIZE]);

// Writes the position and message, the excerpt with a caret, and the hint, each line ended by a newline.
void diagnostic_render(const struct diagnostic *diagnostic, char text[DIAGNOSTIC_TEXT_SIZE]);

#endif
