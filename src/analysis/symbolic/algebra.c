// The identities that bring expressions into normal form.
#include "analysis/symbolic/normal.h"
#include "code/arithmetic.h"

#include <string.h>

enum { MOST_LISTED_VALUES = 4 };

static const struct range TRUTH = {0, 1};

static struct range range_of(const struct normals *normals, uint32_t number) {
    return normals->ranges.items[number];
}

static bool is_truth(const struct normals *normals, uint32_t number) {
    return range_of(normals, number).low >= 0 && range_of(normals, number).high <= 1;
}

uint32_t normal_not(struct normals *normals, uint32_t operand) {
    const struct normal *normal = normal_at(normals, operand);
    if (normal->kind == NORMAL_CONSTANT)
        return normal->value ? NORMAL_FALSE : NORMAL_TRUE;
    return normal->kind == NORMAL_NOT ? normal->items[0] : NORMAL_OF(normals, NORMAL_NOT, 0, operand);
}

uint32_t normal_truth(struct normals *normals, uint32_t operand) {
    return normal_not(normals, normal_equal(normals, operand, NORMAL_FALSE));
}

uint32_t normal_join(struct normals *normals, enum normal_kind kind, const uint32_t *items, uint32_t count) {
    const uint32_t neutral = kind == NORMAL_AND ? NORMAL_TRUE : NORMAL_FALSE;
    uint32_t result = neutral;
    index_vector flat = {0};
    for (uint32_t i = 0; i < count && result == neutral; i++) {
        const struct normal *item = normal_at(normals, items[i]);
        if (item->kind == NORMAL_CONSTANT)
            result = items[i];
        else if (item->kind != kind)
            PUSH(normals->pool, &flat, items[i]);
        for (uint32_t j = 0; item->kind == kind && j < item->count; j++)
            PUSH(normals->pool, &flat, item->items[j]);
    }
    if (result == neutral && flat.count)
        result = normal_make(normals, kind, 0, flat.items, flat.count, TRUTH);
    RELEASE(normals->pool, &flat);
    return result;
}

uint32_t normal_and(struct normals *normals, uint32_t a, uint32_t b) {
    return normal_join(normals, NORMAL_AND, (const uint32_t[]){a, b}, 2);
}

static uint32_t normal_or(struct normals *normals, uint32_t a, uint32_t b) {
    return normal_join(normals, NORMAL_OR, (const uint32_t[]){a, b}, 2);
}

// An expression as a sum of terms and a constant.
struct addends {
    const uint32_t *items;
    uint32_t count;
    int64_t constant;
};

static struct addends addends_of(const struct normals *normals, const uint32_t *number) {
    const struct normal *normal = normal_at(normals, *number);
    if (normal->kind == NORMAL_SUM || normal->kind == NORMAL_CONSTANT)
        return (struct addends){normal->items, normal->count, normal->value};
    return (struct addends){number, 1, 0};
}

// Returns NONE if some order of adding could overflow.
static uint32_t add(struct normals *normals, uint32_t a, uint32_t b) {
    const struct addends parts[] = {addends_of(normals, &a), addends_of(normals, &b)};
    const int64_t constant = parts[0].constant + parts[1].constant;
    int64_t low = constant;
    int64_t high = constant;
    int64_t magnitude = max64(constant, -constant);
    index_vector terms = {0};
    for (uint32_t i = 0; i < COUNT_OF(parts); i++) {
        FOR_EACH (term, &parts[i]) {
            const struct range range = range_of(normals, *term);
            low += range.low;
            high += range.high;
            magnitude += max64(range.high, -(int64_t)range.low);
            PUSH(normals->pool, &terms, *term);
        }
    }
    uint32_t sum = NONE;
    if (terms.count == 1 && constant == 0)
        sum = terms.items[0];
    else if (magnitude <= INT32_MAX)
        sum = normal_make(normals, terms.count ? NORMAL_SUM : NORMAL_CONSTANT, (int32_t)constant, terms.items,
                          terms.count, (struct range){(int32_t)low, (int32_t)high});
    RELEASE(normals->pool, &terms);
    return sum;
}

uint32_t normal_equal(struct normals *normals, uint32_t a, uint32_t b) {
    if (a == b)
        return NORMAL_TRUE;
    if (range_of(normals, a).high < range_of(normals, b).low || range_of(normals, b).high < range_of(normals, a).low)
        return NORMAL_FALSE;
    if (normal_is_constant(normals, a))
        return normal_equal(normals, b, a);
    if (b <= NORMAL_TRUE && is_truth(normals, a))
        return b == NORMAL_TRUE ? a : normal_not(normals, a);
    const struct normal *sum = normal_at(normals, a);
    if (sum->kind == NORMAL_SUM && sum->count == 1 && normal_is_constant(normals, b))
        return normal_equal(normals, sum->items[0],
                            normal_constant(normals, normal_at(normals, b)->value - sum->value));
    return NORMAL_OF(normals, NORMAL_EQUAL, 0, a, b);
}

static uint32_t less(struct normals *normals, uint32_t a, uint32_t b) {
    if (range_of(normals, a).high < range_of(normals, b).low)
        return NORMAL_TRUE;
    if (range_of(normals, a).low >= range_of(normals, b).high)
        return NORMAL_FALSE;
    return NORMAL_OF(normals, NORMAL_OPERATION, TERM_LESS, a, b);
}

// A few values are tested one by one, as an order would stop the operand from being an identity.
uint32_t normal_outside(struct normals *normals, uint32_t operand, struct range range) {
    const struct range own = range_of(normals, operand);
    if (max64(0, (int64_t)range.low - own.low) + max64(0, (int64_t)own.high - range.high) > MOST_LISTED_VALUES)
        return normal_or(normals, less(normals, operand, normal_constant(normals, range.low)),
                         less(normals, normal_constant(normals, range.high), operand));
    uint32_t outside = NORMAL_FALSE;
    for (int32_t value = own.low; value < range.low; value++)
        outside = normal_or(normals, outside, normal_equal(normals, operand, normal_constant(normals, value)));
    for (int32_t value = own.high; value > range.high; value--)
        outside = normal_or(normals, outside, normal_equal(normals, operand, normal_constant(normals, value)));
    return outside;
}

uint32_t normal_cases(struct normals *normals, const alternative_vector *alternatives) {
    index_vector cases = {0};
    struct range range = {INT32_MAX, INT32_MIN};
    uint32_t common = NORMAL_FALSE;
    FOR_EACH (alternative, alternatives) {
        if (alternative->condition == NORMAL_FALSE)
            continue;
        const struct range own = range_of(normals, alternative->value);
        range = (struct range){min32(range.low, own.low), max32(range.high, own.high)};
        common = cases.count == 0 || common == alternative->value ? alternative->value : NONE;
        const uint32_t made = NORMAL_OF(normals, NORMAL_CASE, 0, alternative->condition, alternative->value);
        PUSH(normals->pool, &cases, made);
    }
    if (common == NONE)
        common = normal_make(normals, NORMAL_CASES, 0, cases.items, cases.count, range);
    RELEASE(normals->pool, &cases);
    return common;
}

// "if (c) n++" becomes n + (c ? 1 : 0), so that counting does not depend on the order. Returns NONE for other shapes.
static uint32_t conditional_increment(struct normals *normals, uint32_t condition, uint32_t then, uint32_t otherwise) {
    const struct addends more = addends_of(normals, &then);
    const struct addends base = addends_of(normals, &otherwise);
    const int64_t step = more.constant - base.constant;
    if (base.count == 0 || more.count != base.count || step != (int32_t)step ||
        memcmp(more.items, base.items, base.count * sizeof *base.items) != 0)
        return NONE;
    return add(normals, otherwise,
               normal_choice(normals, condition, normal_constant(normals, (int32_t)step), NORMAL_FALSE));
}

uint32_t normal_choice(struct normals *normals, uint32_t condition, uint32_t then, uint32_t otherwise) {
    if (condition <= NORMAL_TRUE || then == otherwise)
        return condition == NORMAL_TRUE ? then : otherwise;
    const uint32_t opposite = normal_not(normals, condition);
    if (is_truth(normals, then) && is_truth(normals, otherwise) && then <= NORMAL_TRUE)
        return then ? normal_or(normals, condition, otherwise) : normal_and(normals, opposite, otherwise);
    if (is_truth(normals, then) && otherwise <= NORMAL_TRUE)
        return otherwise ? normal_or(normals, opposite, then) : normal_and(normals, condition, then);
    const uint32_t counted = conditional_increment(normals, condition, then, otherwise);
    struct alternative both[] = {{condition, then}, {opposite, otherwise}};
    return counted != NONE ? counted : normal_cases(normals, &(alternative_vector){both, 2, 2});
}

static uint32_t compare(struct normals *normals, enum term_kind kind, uint32_t a, uint32_t b) {
    if (kind == TERM_EQUAL)
        return normal_equal(normals, a, b);
    if (kind == TERM_LESS || kind == TERM_GREATER)
        return kind == TERM_LESS ? less(normals, a, b) : less(normals, b, a);
    return normal_not(normals, compare(normals, term_opposite(kind), a, b));
}

// False if the operation might be invalid.
static bool safe_range(enum term_kind kind, struct range a, struct range b, struct range *range) {
    const bool divides = kind == TERM_DIVIDE || kind == TERM_REMAINDER;
    if (kind == TERM_POWER || (divides && b.low <= 0))
        return false;
    if (kind == TERM_REMAINDER)
        *range = (struct range){a.low < 0 ? 1 - b.high : 0, b.high - 1};
    if (kind == TERM_REMAINDER || (kind >= TERM_BIT_AND && kind <= TERM_BIT_XOR))
        return true;
    // The others are monotonic in each operand.
    struct range found = {INT32_MAX, INT32_MIN};
    for (uint32_t corner = 0; corner < 4; corner++) {
        int32_t value = 0;
        if (!arithmetic_apply(kind, corner & 1U ? a.low : a.high, corner & 2U ? b.low : b.high, &value))
            return false;
        found = (struct range){min32(found.low, value), max32(found.high, value)};
    }
    *range = found;
    return true;
}

uint32_t normal_operation(struct normals *normals, enum term_kind kind, uint32_t a, uint32_t b, uint32_t *fails) {
    const struct range right = range_of(normals, b);
    *fails = NORMAL_FALSE;
    if (term_is_comparison(kind))
        return compare(normals, kind, a, b);
    if (normal_is_constant(normals, a) && normal_is_constant(normals, b)) {
        int32_t value = 0;
        *fails = arithmetic_apply(kind, normal_at(normals, a)->value, right.low, &value) ? NORMAL_FALSE : NORMAL_TRUE;
        return normal_constant(normals, value);
    }
    if ((kind == TERM_BIT_AND || kind == TERM_BIT_OR) && is_truth(normals, a) && is_truth(normals, b))
        return kind == TERM_BIT_AND ? normal_and(normals, a, b) : normal_or(normals, a, b);
    uint32_t sum = kind == TERM_ADD ? add(normals, a, b) : NONE;
    if (kind == TERM_SUBTRACT && normal_is_constant(normals, b) && right.low != INT32_MIN)
        sum = add(normals, a, normal_constant(normals, -right.low));
    if (sum != NONE)
        return sum;
    struct range range = range_everything();
    const bool safe = safe_range(kind, range_of(normals, a), right, &range);
    const uint32_t result = normal_make(normals, NORMAL_OPERATION, (int32_t)kind, (const uint32_t[]){a, b}, 2, range);
    *fails = safe ? NORMAL_FALSE : NORMAL_OF(normals, NORMAL_LIST, TAG_FAILS, result);
    return result;
}

// Appends each sum of a known alternative and one of `operand`.
static void add_combinations(struct normals *normals, struct alternative known, uint32_t operand,
                             alternative_vector *all) {
    alternative_vector own = normal_alternatives(normals, operand);
    FOR_EACH (next, &own) {
        const uint32_t condition = normal_and(normals, known.condition, next->condition);
        normals_spend(normals, 1);
        if (condition != NORMAL_FALSE)
            PUSH(normals->pool, all, (struct alternative){condition, known.value + next->value});
    }
    RELEASE(normals->pool, &own);
}

alternative_vector normal_alternatives(struct normals *normals, uint32_t operand) {
    const struct normal *normal = normal_at(normals, operand);
    alternative_vector all = {0};
    if (normal->kind == NORMAL_CASES) {
        for (uint32_t i = 0; i < normal->count; i++) {
            const struct normal *item = normal_at(normals, normal->items[i]);
            add_combinations(normals, (struct alternative){item->items[0], 0}, item->items[1], &all);
        }
    } else if (normal->kind == NORMAL_SUM || normal->kind == NORMAL_CONSTANT) {
        PUSH(normals->pool, &all, (struct alternative){NORMAL_TRUE, (uint32_t)normal->value});
        FOR_EACH (term, normal) {
            alternative_vector partial = all;
            all = (alternative_vector){0};
            FOR_EACH (known, &partial)
                add_combinations(normals, *known, *term, &all);
            RELEASE(normals->pool, &partial);
        }
    } else {
        const struct range range = range_of(normals, operand);
        normals_spend(normals, (int64_t)range.high - range.low);
        for (int64_t value = range.low; value <= range.high; value++) {
            const uint32_t condition = normal_equal(normals, operand, normal_constant(normals, (int32_t)value));
            PUSH(normals->pool, &all, (struct alternative){condition, (uint32_t)value});
        }
    }
    return all;
}
