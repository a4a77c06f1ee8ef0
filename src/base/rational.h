// Exact fractions in lowest terms, with a positive denominator. Overflow raises FAULT_OVERFLOW on the pool.
#ifndef ZONESTEP_BASE_RATIONAL_H
#define ZONESTEP_BASE_RATIONAL_H

#include "base/pool.h"

struct rational {
    int64_t numerator, denominator;
};

// The times from `low` up to `high`.
struct window {
    struct rational low, high;
    bool low_open, high_open, endless; // an endless window ignores `high`
};

static inline struct rational rational_whole(int64_t value) {
    return (struct rational){value, 1};
}

// For drawing only.
static inline double rational_to_double(struct rational value) {
    return (double)value.numerator / (double)value.denominator;
}

struct rational rational_of(struct pool *pool, int64_t numerator, int64_t denominator); // the second is positive
struct rational rational_add(struct pool *pool, struct rational a, struct rational b);
struct rational rational_subtract(struct pool *pool, struct rational a, struct rational b);
int64_t rational_floor(struct rational value);

// Negative, zero or positive as `a` is below, at or above `b`.
int32_t rational_compare(struct rational a, struct rational b);

// "3" or "7/2"; but "0.3183" for a decimal with four places or more, as a sampled time is.
const char *rational_text(struct pool *pool, struct rational value);

// Reads "3", "7/2" or "3.5"; no sign.
bool rational_parse(const char *text, struct rational *value);

// From 0 on.
struct window window_all(void);
void window_start_at(struct window *window, struct rational low, bool open);
void window_end_at(struct window *window, struct rational high, bool open);
bool window_is_empty(const struct window *window);
bool window_contains(const struct window *window, struct rational value);

// The low end of a non-empty window if that is in it, else its earliest member with the smallest denominator.
struct rational window_pick(struct pool *pool, const struct window *window);

#endif
