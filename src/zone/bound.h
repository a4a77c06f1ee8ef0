// A bound "< c" or "<= c" as one integer, 2c or 2c + 1, so that the tighter bound is the smaller number.
#ifndef ZONESTEP_ZONE_BOUND_H
#define ZONESTEP_ZONE_BOUND_H

#include "base/vector.h"

typedef int64_t bound_t;

#define BOUND_ZERO INT64_C(1)                   // <= 0
#define BOUND_LIMIT ((INT64_C(1) << 50) - 1)    // a finite bound stays below this magnitude
#define BOUND_INFINITY ((INT64_C(1) << 52) - 2) // no bound; above any sum of three finite ones

enum { LARGEST_CLOCK_CONSTANT = (1 << 30) - 2 }; // in a model or a query, as in UPPAAL
#define LARGEST_CLOCK_VALUE (INT64_C(1) << 48)   // in a simulated run, or as a result

// Most zones keep their bounds in 32 bits, with an infinity of their own.
typedef int32_t narrow_t;

enum {
    NARROW_INFINITY = 0x3FFFFFFE,
    NARROW_LIMIT = 0x1FFFFFFF, // two finite bounds below this magnitude add up without reaching infinity
};

// Clock `left` minus clock `right` is within `bound`. Clock 0 is always zero. It can lie in a vector of words, and has
// no padding, so that equal constraints have equal bytes.
struct __attribute__((packed, aligned(4))) constraint {
    bound_t bound;
    uint16_t left, right;
};

typedef VECTOR(struct constraint) constraint_vector;

// A conjunction that lives elsewhere.
struct constraints {
    const struct constraint *items;
    uint32_t count;
};

static inline bound_t bound_make(int64_t value, bool strict) {
    return 2 * value + !strict;
}

static inline int64_t bound_value(bound_t bound) {
    return bound >> 1;
}

static inline bool bound_is_strict(bound_t bound) {
    return !(bound & 1);
}

static inline bool bound_is_narrow(bound_t bound) {
    return bound > -NARROW_LIMIT && bound < NARROW_LIMIT;
}

// For a bound that is narrow or infinite.
static inline narrow_t narrow_of(bound_t bound) {
    return (narrow_t)min64(bound, NARROW_INFINITY);
}

static inline bound_t bound_add(bound_t a, bound_t b) {
    return a == BOUND_INFINITY || b == BOUND_INFINITY ? BOUND_INFINITY : a + b - ((a | b) & 1);
}

static inline struct constraint constraint_make(uint32_t left, uint32_t right, bound_t bound) {
    return (struct constraint){bound, (uint16_t)left, (uint16_t)right};
}

static inline struct constraint constraint_negate(struct constraint constraint) {
    return (struct constraint){1 - constraint.bound, constraint.right, constraint.left};
}

#endif
