#include "engine/diagram/dd/word.h"

enum { INTEGER_BITS = 32 };

static dd_t *new_bits(struct workspace space, uint32_t width) {
    dd_spend(space.manager, 1);
    return pool_take(space.pool, width * sizeof(dd_t));
}

static uint32_t wider(struct word a, struct word b) {
    return a.width > b.width ? a.width : b.width;
}

struct word word_of_bits(const dd_t *bits, uint32_t width) {
    while (width > 1 && bits[width - 1] == bits[width - 2])
        width--;
    return (struct word){bits, width};
}

struct word word_constant(struct workspace space, int64_t value) {
    const uint32_t width = 64 - (uint32_t)__builtin_clrsbll(value);
    dd_t *bits = new_bits(space, width);
    for (uint32_t i = 0; i < width; i++)
        bits[i] = (dd_t)(value >> i & 1);
    return (struct word){bits, width};
}

struct word word_of_truth(struct workspace space, dd_t truth) {
    dd_t *bits = new_bits(space, 2);
    bits[0] = truth;
    bits[1] = DD_FALSE;
    return word_of_bits(bits, 2);
}

bool word_is_constant(struct word word, int32_t *value) {
    uint32_t bits = word_sign(word) == DD_TRUE ? UINT32_MAX : 0;
    for (uint32_t i = word.width; i-- > 0;) {
        if (!dd_is_constant(word.bits[i]))
            return false;
        bits = bits << 1 | word.bits[i];
    }
    *value = (int32_t)bits;
    return true;
}

struct word word_if(struct workspace space, dd_t condition, struct word then, struct word otherwise) {
    if (dd_is_constant(condition))
        return condition == DD_TRUE ? then : otherwise;
    const uint32_t width = wider(then, otherwise);
    dd_t *bits = new_bits(space, width);
    for (uint32_t i = 0; i < width; i++)
        bits[i] = dd_if(space.manager, condition, word_bit(then, i), word_bit(otherwise, i));
    return word_of_bits(bits, width);
}

struct word word_simplify(struct workspace space, struct word word, dd_t care) {
    if (care == DD_TRUE)
        return word;
    dd_t *bits = new_bits(space, word.width);
    for (uint32_t i = 0; i < word.width; i++) {
        const bool can_be_set = dd_meets(space.manager, care, word.bits[i]);
        bits[i] = can_be_set && dd_meets(space.manager, care, dd_not(word.bits[i])) ? word.bits[i] : can_be_set;
    }
    return word_of_bits(bits, word.width);
}

struct word word_confine(struct workspace space, struct word word, dd_t care) {
    if (care == DD_TRUE)
        return word;
    dd_t *bits = new_bits(space, word.width);
    for (uint32_t i = 0; i < word.width; i++) {
        bits[i] = dd_and(space.manager, word.bits[i], care);
        bits[i] = bits[i] == care ? DD_TRUE : bits[i];
    }
    return word_of_bits(bits, word.width);
}

struct word word_narrow(struct workspace space, struct word word, dd_t *overflows) {
    *overflows = DD_FALSE;
    for (uint32_t i = INTEGER_BITS; i < word.width; i++)
        *overflows = dd_or(space.manager, *overflows, dd_xor(space.manager, word.bits[i], word.bits[i - 1]));
    return word.width > INTEGER_BITS ? word_of_bits(word.bits, INTEGER_BITS) : word;
}

static struct word add_or_subtract(struct workspace space, struct word a, struct word b, bool subtracts) {
    const uint32_t width = wider(a, b) + 1;
    dd_t *bits = new_bits(space, width);
    dd_t carry = subtracts;
    for (uint32_t i = 0; i < width; i++) {
        const dd_t differ = dd_xor(space.manager, word_bit(a, i), dd_flip(word_bit(b, i), subtracts));
        bits[i] = dd_xor(space.manager, differ, carry);
        carry = dd_if(space.manager, differ, carry, word_bit(a, i));
    }
    return word_of_bits(bits, width);
}

struct word word_add(struct workspace space, struct word a, struct word b) {
    return add_or_subtract(space, a, b, false);
}

struct word word_subtract(struct workspace space, struct word a, struct word b) {
    return add_or_subtract(space, a, b, true);
}

struct word word_shift(struct workspace space, struct word word, int32_t places) {
    const uint32_t width = (uint32_t)max64(1, (int64_t)word.width + places);
    dd_t *bits = new_bits(space, width);
    for (int32_t i = 0; i < (int32_t)width; i++)
        bits[i] = i < places ? DD_FALSE : word_bit(word, (uint32_t)(i - places));
    return word_of_bits(bits, width);
}

// The sign of a word has a negative weight.
struct word word_multiply(struct workspace space, struct word a, struct word b) {
    const struct word zero = word_constant(space, 0);
    struct word product = zero;
    for (uint32_t i = 0; i < b.width; i++)
        if (b.bits[i] != DD_FALSE)
            product = add_or_subtract(space, product, word_if(space, b.bits[i], word_shift(space, a, (int32_t)i), zero),
                                      i + 1 == b.width);
    return product;
}

static struct word negate_if(struct workspace space, dd_t condition, struct word word) {
    return condition == DD_FALSE ? word
                                 : word_if(space, condition, word_subtract(space, word_constant(space, 0), word), word);
}

// Long division of the magnitudes.
struct division word_divide(struct workspace space, struct word a, struct word b) {
    const struct word dividend = negate_if(space, word_sign(a), a);
    const struct word divisor = negate_if(space, word_sign(b), b);
    struct word rest = word_constant(space, 0);
    dd_t *bits = new_bits(space, dividend.width + 1);
    bits[dividend.width] = DD_FALSE;
    for (uint32_t i = dividend.width; i-- > 0;) {
        rest = word_bitwise(space, dd_or, word_shift(space, rest, 1), word_of_truth(space, dividend.bits[i]));
        const struct word less = word_subtract(space, rest, divisor);
        bits[i] = dd_not(word_sign(less));
        rest = word_if(space, bits[i], less, rest);
    }
    const dd_t is_negative = dd_xor(space.manager, word_sign(a), word_sign(b));
    return (struct division){negate_if(space, is_negative, word_of_bits(bits, dividend.width + 1)),
                             negate_if(space, word_sign(a), rest)};
}

struct word word_bitwise(struct workspace space, bit_operation *operation, struct word a, struct word b) {
    const uint32_t width = wider(a, b);
    dd_t *bits = new_bits(space, width);
    for (uint32_t i = 0; i < width; i++)
        bits[i] = operation(space.manager, word_bit(a, i), word_bit(b, i));
    return word_of_bits(bits, width);
}

dd_t word_is_true(struct workspace space, struct word word) {
    dd_t any = DD_FALSE;
    for (uint32_t i = 0; i < word.width; i++)
        any = dd_or(space.manager, any, word.bits[i]);
    return any;
}

dd_t word_equal(struct workspace space, struct word a, struct word b) {
    return dd_not(word_is_true(space, word_bitwise(space, dd_xor, a, b)));
}

dd_t word_less(struct workspace space, struct word a, struct word b) {
    const uint32_t width = wider(a, b);
    dd_t less = DD_FALSE;
    for (uint32_t i = 0; i < width; i++)
        less = dd_if(space.manager, dd_xor(space.manager, word_bit(a, i), word_bit(b, i)),
                     word_bit(i + 1 == width ? a : b, i), less);
    return less;
}

dd_t word_within(struct workspace space, struct word word, int32_t low, int32_t high) {
    const dd_t below = word_less(space, word, word_constant(space, low));
    return dd_not(dd_or(space.manager, below, word_less(space, word_constant(space, high), word)));
}

struct listing {
    struct workspace space;
    struct word word;
    dd_t care;
    uint32_t most;
    word_value_vector *values;
};

// The bits from `index` on are those of `value` where `where` holds.
static bool list_from(const struct listing *listing, uint32_t index, uint32_t value, dd_t where) {
    struct dd_manager *manager = listing->space.manager;
    if (!dd_meets(manager, where, listing->care))
        return true;
    if (index == 0) {
        PUSH(listing->space.pool, listing->values, (struct word_value){(int32_t)value, where});
        return listing->values->count <= listing->most;
    }
    const dd_t bit = listing->word.bits[index - 1];
    const uint32_t weight = (index == listing->word.width ? UINT32_MAX : 1) << (index - 1);
    return list_from(listing, index - 1, value, dd_except(manager, where, bit)) &&
           list_from(listing, index - 1, value | weight, dd_and(manager, where, bit));
}

bool word_list_values(struct workspace space, struct word word, dd_t care, uint32_t most, word_value_vector *values) {
    return list_from(&(struct listing){space, word, care, most, values}, word.width, 0, DD_TRUE);
}
