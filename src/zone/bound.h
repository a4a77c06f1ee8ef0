// A bound "< c" or "<= c" as one integer, 2c or 2c + 1, so that the tighter bound is the smaller number.
#ifndef ZONESTEP_ZONE_BOUND_H
#define ZONESTEP_ZONE_BOUND_H

#include "base/vector.h"

typedef int32_t bound_t;

enum {
    BOUND_ZERO = 1,              // <= 0
    BOUND_INFINITY = 0x3FFFFFFE, // no bound
    BOUND_LIMIT = 0x1FFFFFFF,    // two finite bounds below this magnitude add up without reaching infinity
    LARGEST_CLOCK_CONSTANT = 250000000,
};

// Clock `left` minus clock `right` is within `bound`. Clock 0 is always zero.
struct constraint {
    uint16_t left, right;
    bound_t bound;
};

typedef VECTOR(struct constraint) constraint_vector;

// A conjunction that lives elsewhere.
struct constraints {
    const struct constraint *items;
    uint32_t count;
};

static inline bound_t bound_make(int32_t value, bool strict) {
    return 2 * value + !strict;
}

static inline int32_t bound_value(bound_t bound) {
    return bound >> 1;
}

static inline bool bound_is_strict(bound_t bound) {
    return !(bound & 1);
}

static inline bool bound_in_range(bound_t bound) {
    return (bound > -BOUND_LIMIT && bound < BOUND_LIMIT) || bound == BOUND_INFINITY;
}

// Exact for bounds in range.
static inline bound_t bound_add(bound_t a, bound_t b) {
    return a == BOUND_INFINITY || b == BOUND_INFINITY ? BOUND_INFINITY : a + b - ((a | b) & 1);
}

static inline struct constraint constraint_make(uint32_t left, uint32_t right, bound_t bound) {
    return (struct constraint){(uint16_t)left, (uint16_t)right, bound};
}

static inline struct constraint constraint_negate(struct constraint constraint) {
    return (struct constraint){constraint.right, constraint.left, 1 - constraint.bound};
}

#endif
