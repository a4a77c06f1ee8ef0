// Integers that depend on the variables of decision diagrams. A word is a diagram for each bit of its two's
// complement, and has as many bits as its values need: its arithmetic never overflows. Words never change.
#ifndef ZONESTEP_ENGINE_DIAGRAM_DD_WORD_H
#define ZONESTEP_ENGINE_DIAGRAM_DD_WORD_H

#include "engine/diagram/dd/operations.h"

struct word {
    const dd_t *bits; // the least significant first, and the sign last
    uint32_t width;
};

// Where the diagrams and the words of a calculation live.
struct workspace {
    struct dd_manager *manager;
    struct pool *pool;
};

static inline dd_t word_bit(struct word word, uint32_t index) {
    return word.bits[index < word.width ? index : word.width - 1];
}

static inline dd_t word_sign(struct word word) {
    return word.bits[word.width - 1];
}

// Takes over the bits.
struct word word_of_bits(const dd_t *bits, uint32_t width);
struct word word_constant(struct workspace space, int64_t value);
struct word word_of_truth(struct workspace space, dd_t truth); // 0 or 1

// Returns whether it has one value only. It must fit.
bool word_is_constant(struct word word, int32_t *value);

struct word word_if(struct workspace space, dd_t condition, struct word then, struct word otherwise);

// Has the same values where `care` holds, and constants for the bits that do not vary there.
struct word word_simplify(struct workspace space, struct word word, dd_t care);

// The same, and its other bits are 0 elsewhere.
struct word word_confine(struct workspace space, struct word word, dd_t care);

// Drops the bits past 32, and tells where that changed the value.
struct word word_narrow(struct workspace space, struct word word, dd_t *overflows);

struct word word_add(struct workspace space, struct word a, struct word b);
struct word word_subtract(struct workspace space, struct word a, struct word b);
struct word word_multiply(struct workspace space, struct word a, struct word b);
struct word word_shift(struct workspace space, struct word word, int32_t places); // to the right if negative

// As in C. The results mean nothing where the divisor is 0.
struct division {
    struct word quotient, remainder;
};

struct division word_divide(struct workspace space, struct word a, struct word b);

typedef dd_t bit_operation(struct dd_manager *manager, dd_t f, dd_t g);
struct word word_bitwise(struct workspace space, bit_operation *operation, struct word a, struct word b);

dd_t word_is_true(struct workspace space, struct word word);
dd_t word_equal(struct workspace space, struct word a, struct word b);
dd_t word_less(struct workspace space, struct word a, struct word b);
dd_t word_within(struct workspace space, struct word word, int32_t low, int32_t high);

struct word_value {
    int32_t value;
    dd_t where;
};

typedef VECTOR(struct word_value) word_value_vector;

// Appends each value that a word of at most 32 bits has where `care` holds. Their `where` does not include `care`.
// False if there are more than `most`.
bool word_list_values(struct workspace space, struct word word, dd_t care, uint32_t most, word_value_vector *values);

#endif
