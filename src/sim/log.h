// What the simulator has said, as lines with a style.
#ifndef ZONESTEP_SIM_LOG_H
#define ZONESTEP_SIM_LOG_H

#include "base/vector.h"

// Every style also differs in its text or a marker, so that colour is never the only signal.
enum style {
    STYLE_PLAIN,
    STYLE_DIM,
    STYLE_STRONG,
    STYLE_ACCENT,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_CHANGED,
    STYLE_SELECTED,
    STYLE_COUNT,
};

struct log_line {
    char *text;
    enum style style;
    bool is_error;
};

// Start from {.pool = pool}.
struct log {
    struct pool *pool;
    VECTOR(struct log_line) lines; // the latest ones
    uint64_t total;                // all there have been
};

// Splits the text at newlines, and makes it printable.
void log_say(struct log *log, enum style style, const char *format, ...) PRINTF_LIKE(3);
void log_diagnostic(struct log *log, const struct diagnostic *diagnostic);

#endif
