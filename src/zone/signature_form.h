// How a signature lies in memory. See zone/signature.h for what it means.
#ifndef ZONESTEP_ZONE_SIGNATURE_FORM_H
#define ZONESTEP_ZONE_SIGNATURE_FORM_H

#include "zone/matrix.h"

#include <string.h>

// The L or U of a clock that meets no such bound.
enum { NO_CEILING = -1 };

// A ceiling may always be too high, so 32 bits do for any: past EXACT_CEILING, each further one stands for a doubling.
enum { EXACT_CEILING = 1 << 30, LARGEST_CEILING = EXACT_CEILING + 18 };

static inline int64_t ceiling_value(int32_t ceiling) {
    return ceiling <= EXACT_CEILING ? ceiling : (int64_t)EXACT_CEILING << (ceiling - EXACT_CEILING);
}

// The least ceiling whose value is at least `value`.
static inline int32_t ceiling_for(int64_t value) {
    int32_t ceiling = (int32_t)min64(value, EXACT_CEILING);
    while (ceiling_value(ceiling) < value)
        ceiling++;
    return ceiling;
}

// Encoding may write this many bytes past a signature's size.
enum { SIGNATURE_SLACK = 48 };

enum { SKETCHED_ENTRIES = 128 };

// How one signature relates to another; ORDER_EQUAL is both BELOW and ABOVE.
enum order { ORDER_UNRELATED, ORDER_BELOW, ORDER_ABOVE, ORDER_EQUAL };

struct kernels;

struct signature_form {
    uint32_t dimension, row_count, column_count;
    uint32_t width, size;          // bytes in an entry, and in a signature, padded to a multiple of 16
    uint16_t *rows;                // the clocks with an L
    const int32_t *lower, *upper;  // L and U by clock
    const struct kernels *kernels; // the fastest that can handle this width

    // For the vector kernels, so not for a width of 8.
    narrow_t *lift;   // 2 L for each row
    narrow_t *beyond; // signature_beyond() for each column
};

static inline uint32_t signature_sketched_entries(const struct signature_form *form) {
    return (uint32_t)min64(SKETCHED_ENTRIES, form->row_count * form->column_count);
}

static inline bound_t signature_floor(const struct signature_form *form) {
    return INT64_MIN >> (64 - 8 * form->width);
}

// The entry (0, x) that says x > U(x).
static inline bound_t signature_beyond(const struct signature_form *form, uint32_t x) {
    return bound_make(-ceiling_value(form->upper[x]), true);
}

// The value from which on an entry of `row` says nothing, given the entry (0, x) of its column.
static inline bound_t signature_cap(const struct signature_form *form, uint32_t row, bound_t least) {
    return (least + 2 * ceiling_value(form->lower[form->rows[row]]) + 1) & ~1;
}

static inline bound_t signature_entry(const struct signature_form *form, const uint8_t *signature, size_t index) {
    int16_t half = 0;
    int32_t whole = 0;
    int64_t wide = 0;
    if (form->width == 1)
        return (signature[index] ^ 0x80) - 0x80;
    if (form->width == 2)
        memcpy(&half, signature + 2 * index, sizeof half);
    else if (form->width == 4)
        memcpy(&whole, signature + 4 * index, sizeof whole);
    else
        memcpy(&wide, signature + 8 * index, sizeof wide);
    return half + whole + wide;
}

#endif
