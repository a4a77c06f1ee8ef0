// Integer arithmetic, defined once for constant folding and for the machine.
#ifndef ZONESTEP_CODE_ARITHMETIC_H
#define ZONESTEP_CODE_ARITHMETIC_H

#include "code/term_kind.h"

#include <stdbool.h>
#include <stdint.h>

// By squaring. The last square is not needed, and may not fit.
static inline bool arithmetic_power(int32_t base, int32_t exponent, int32_t *result) {
    *result = 1;
    for (int32_t left = exponent; left > 0; left /= 2)
        if ((left % 2 && __builtin_mul_overflow(*result, base, result)) ||
            (left > 1 && __builtin_mul_overflow(base, base, &base)))
            return false;
    return exponent >= 0;
}

// Applies a kind from TERM_ADD to TERM_GREATER_EQUAL. False for division by zero, a negative shift or exponent, or
// overflow.
static inline __attribute__((always_inline)) bool arithmetic_apply(enum term_kind kind, int32_t a, int32_t b,
                                                                   int32_t *result) {
    switch (kind) {
    case TERM_ADD:
        return !__builtin_add_overflow(a, b, result);
    case TERM_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case TERM_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        if (b == 0 || (a == INT32_MIN && b == -1))
            return false;
        *result = kind == TERM_DIVIDE ? a / b : a % b;
        return true;
    case TERM_SHIFT_LEFT:
        return b >= 0 && !__builtin_mul_overflow(a, (int64_t)1 << min32(b, 32), result);
    case TERM_SHIFT_RIGHT:
        *result = a >> max32(0, min32(b, 31));
        return b >= 0;
    case TERM_POWER:
        return arithmetic_power(a, b, result);
    case TERM_MINIMUM:
    case TERM_MAXIMUM:
        *result = kind == TERM_MINIMUM ? min32(a, b) : max32(a, b);
        return true;
    case TERM_BIT_AND:
    case TERM_BIT_OR:
        *result = kind == TERM_BIT_AND ? a & b : a | b;
        return true;
    case TERM_BIT_XOR:
        *result = a ^ b;
        return true;
    case TERM_EQUAL:
    case TERM_UNEQUAL:
        *result = (a == b) == (kind == TERM_EQUAL);
        return true;
    case TERM_LESS:
    case TERM_GREATER_EQUAL:
        *result = (a < b) == (kind == TERM_LESS);
        return true;
    default:
        *result = (a > b) == (kind == TERM_GREATER);
        return true;
    }
}

#endif
