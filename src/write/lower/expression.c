#include "write/lower/expression.h"

#include "code/arithmetic.h"

#include <stdlib.h>

static const struct range truth_values = {0, 1};

bool is_condition(const struct expression *expression) {
    return expression->kind == EXPRESSION_NOT || expression->kind == EXPRESSION_BOUND ||
           (expression->kind == EXPRESSION_BINARY && expression->operation >= TERM_EQUAL);
}

bool expression_equal(const struct expression *a, const struct expression *b) {
    if (a == b || !a || !b)
        return a == b;
    return a->size == b->size && a->size <= LARGEST_EXPRESSION && a->kind == b->kind && a->operation == b->operation &&
           a->value == b->value && a->other == b->other && a->indices.low == b->indices.low &&
           a->indices.high == b->indices.high && expression_equal(a->a, b->a) && expression_equal(a->b, b->b) &&
           expression_equal(a->c, b->c);
}

const struct expression *make_expression(struct pool *pool, struct expression pattern) {
    const struct expression *const operands[] = {pattern.a, pattern.b, pattern.c};
    pattern.size = 1;
    pattern.timed = pattern.kind == EXPRESSION_BOUND;
    pattern.is_address = pattern.kind == EXPRESSION_INDEX;
    for (uint32_t i = 0; i < COUNT_OF(operands); i++) {
        if (!operands[i])
            continue;
        pattern.size = (uint32_t)min64(pattern.size + operands[i]->size, LARGEST_EXPRESSION + 1);
        pattern.timed |= operands[i]->timed;
        pattern.may_fail |= operands[i]->may_fail;
        pattern.is_address |= operands[i]->is_address;
    }
    pool_poll(pool);
    return pool_copy(pool, &pattern, sizeof pattern);
}

const struct expression *make_constant(struct pool *pool, int32_t value) {
    static const struct expression truths[] = {{.size = 1}, {.value = 1, .range = {1, 1}, .size = 1}};
    if (value == 0 || value == 1)
        return &truths[value];
    return make_expression(pool, (struct expression){EXPRESSION_CONSTANT, .value = value, .range = {value, value}});
}

static const struct expression *constant_if_known(struct pool *pool, const struct expression *expression) {
    const bool is_known = expression->range.low == expression->range.high && !expression->may_fail &&
                          !expression->timed && !expression->is_address;
    return is_known ? make_constant(pool, expression->range.low) : expression;
}

static const struct expression *make_truth(struct pool *pool, const struct expression *value) {
    const bool is_truth = value->timed || (value->range.low >= 0 && value->range.high <= 1);
    return is_truth ? constant_if_known(pool, value) : make_with_number(pool, TERM_UNEQUAL, value, 0);
}

const struct expression *make_not(struct pool *pool, const struct expression *operand) {
    operand = make_truth(pool, operand);
    if (is_constant(operand))
        return make_constant(pool, !operand->value);
    if (operand->kind == EXPRESSION_NOT)
        return operand->a;
    return make_expression(pool, (struct expression){EXPRESSION_NOT, .range = truth_values, .a = operand});
}

struct wide_range {
    int64_t low, high;
};

static struct wide_range range_of_arithmetic(enum term_kind operation, struct range a, struct range b) {
    const int64_t magnitude = max64(llabs(a.low), llabs(a.high));
    const int64_t corners[] = {(int64_t)a.low * b.low, (int64_t)a.low * b.high, (int64_t)a.high * b.low,
                               (int64_t)a.high * b.high};
    const int64_t remainder = min64(magnitude, max64(1, max64(llabs(b.low), llabs(b.high))) - 1);
    switch (operation) {
    case TERM_ADD:
        return (struct wide_range){(int64_t)a.low + b.low, (int64_t)a.high + b.high};
    case TERM_SUBTRACT:
        return (struct wide_range){(int64_t)a.low - b.high, (int64_t)a.high - b.low};
    case TERM_MULTIPLY:
        return (struct wide_range){min64(min64(corners[0], corners[1]), min64(corners[2], corners[3])),
                                   max64(max64(corners[0], corners[1]), max64(corners[2], corners[3]))};
    case TERM_DIVIDE:
        if (b.low <= 0)
            return (struct wide_range){-magnitude, magnitude};
        return (struct wide_range){a.low / (a.low < 0 ? b.low : b.high), a.high / (a.high < 0 ? b.high : b.low)};
    default:
        return (struct wide_range){a.low < 0 ? -remainder : 0, a.high > 0 ? remainder : 0};
    }
}

static bool always_holds(enum term_kind comparison, struct range a, struct range b) {
    switch (comparison) {
    case TERM_EQUAL:
        return a.low == b.high && a.high == b.low;
    case TERM_UNEQUAL:
        return a.high < b.low || b.high < a.low;
    case TERM_LESS:
    case TERM_LESS_EQUAL:
        return a.high < (int64_t)b.low + (comparison == TERM_LESS_EQUAL);
    default:
        return b.high < (int64_t)a.low + (comparison == TERM_GREATER_EQUAL);
    }
}

static const struct expression *make_logic(struct pool *pool, enum term_kind operation, const struct expression *a,
                                           const struct expression *b) {
    const bool deciding = operation == TERM_OR;
    a = make_truth(pool, a);
    b = make_truth(pool, b);
    if (is_constant(a))
        return a->value == deciding ? a : b;
    if (is_constant(b) && (b->value != deciding || !a->may_fail))
        return b->value == deciding ? b : a;
    if (expression_equal(a, b))
        return a;
    return make_expression(pool,
                           (struct expression){EXPRESSION_BINARY, operation, .range = truth_values, .a = a, .b = b});
}

// The constant that is added in "a + c" or "a - c", where that cannot overflow; else 0.
static int64_t offset_of(const struct expression *sum) {
    if ((!is_operation(sum, TERM_ADD) && !is_operation(sum, TERM_SUBTRACT)) || !is_constant(sum->b) ||
        sum->may_fail != sum->a->may_fail)
        return 0;
    return sum->operation == TERM_ADD ? sum->b->value : -(int64_t)sum->b->value;
}

// Returns NULL when nothing folds.
static const struct expression *fold_number(struct pool *pool, enum term_kind operation, const struct expression *a,
                                            int32_t b) {
    const bool is_sum = operation == TERM_ADD || operation == TERM_SUBTRACT;
    const int64_t offset = offset_of(a);
    int32_t result = 0;
    if (is_constant(a))
        return arithmetic_apply(operation, a->value, b, &result) ? make_constant(pool, result) : NULL;
    if (is_sum ? b == 0 : b == 1 && (operation == TERM_MULTIPLY || operation == TERM_DIVIDE))
        return a;
    if (operation == TERM_REMAINDER && a->range.low >= 0 && a->range.high < b)
        return a;
    if (!offset || (!is_sum && !term_is_comparison(operation)))
        return NULL;
    const int64_t joined = is_sum ? offset + (operation == TERM_ADD ? b : -(int64_t)b) : b - offset;
    if (llabs(joined) > INT32_MAX)
        return NULL;
    const struct expression *base =
        make_narrowed(pool, a->a, (struct range){(int32_t)(a->range.low - offset), (int32_t)(a->range.high - offset)});
    if (!is_sum)
        return make_with_number(pool, operation, base, (int32_t)joined);
    return make_with_number(pool, joined < 0 ? TERM_SUBTRACT : TERM_ADD, base, (int32_t)llabs(joined));
}

static const struct expression *fold(struct pool *pool, enum term_kind operation, const struct expression *a,
                                     const struct expression *b) {
    if (is_constant(b))
        return fold_number(pool, operation, a, b->value);
    if (is_constant(a) && (operation == TERM_ADD || operation == TERM_MULTIPLY))
        return make_binary(pool, operation, b, a);
    if (operation == TERM_SUBTRACT && is_false(a) && is_operation(b, TERM_SUBTRACT) && is_false(b->a))
        return b->b;
    return NULL;
}

const struct expression *make_binary(struct pool *pool, enum term_kind operation, const struct expression *a,
                                     const struct expression *b) {
    if (operation == TERM_AND || operation == TERM_OR)
        return make_logic(pool, operation, a, b);
    const struct expression *folded = fold(pool, operation, a, b);
    if (folded)
        return folded;
    struct expression binary = {EXPRESSION_BINARY, operation, .a = a, .b = b};
    if (term_is_comparison(operation)) {
        binary.range = (struct range){always_holds(operation, a->range, b->range),
                                      !always_holds(term_opposite(operation), a->range, b->range)};
    } else {
        const struct wide_range range = range_of_arithmetic(operation, a->range, b->range);
        const bool overflows = range.low < INT32_MIN || range.high > INT32_MAX;
        binary.range = overflows ? range_everything() : (struct range){(int32_t)range.low, (int32_t)range.high};
        binary.may_fail = overflows || (operation >= TERM_DIVIDE && b->range.low <= 0 && b->range.high >= 0);
    }
    return constant_if_known(pool, make_expression(pool, binary));
}

const struct expression *make_with_number(struct pool *pool, enum term_kind operation, const struct expression *a,
                                          int32_t b) {
    return make_binary(pool, operation, a, make_constant(pool, b));
}

static bool is_truth_value(const struct expression *expression) {
    return is_condition(expression) || (is_constant(expression) && (expression->value | 1) == 1);
}

// "c ? n + k : n" would double the size of n, as a loop that counts does in each round.
static const struct expression *make_increment(struct pool *pool, const struct expression *test,
                                               const struct expression *then, const struct expression *otherwise) {
    const bool is_sum = is_operation(then, TERM_ADD) || is_operation(then, TERM_SUBTRACT);
    if (!is_sum || otherwise->size == 1 || then->is_address || !expression_equal(then->a, otherwise))
        return NULL;
    const struct expression *step = make_choice(pool, test, then->b, make_constant(pool, 0));
    return make_narrowed(pool, make_binary(pool, then->operation, otherwise, step),
                         range_join(then->range, otherwise->range));
}

const struct expression *make_choice(struct pool *pool, const struct expression *test, const struct expression *then,
                                     const struct expression *otherwise) {
    test = make_truth(pool, test);
    if (is_constant(test))
        return test->value ? then : otherwise;
    const struct range range = range_join(then->range, otherwise->range);
    if (!test->may_fail && expression_equal(then, otherwise) && then->range.low == range.low &&
        then->range.high == range.high)
        return then;
    if (is_truth_value(then) && is_truth_value(otherwise) && is_constant(then))
        return then->value ? make_or(pool, test, otherwise) : make_and(pool, make_not(pool, test), otherwise);
    if (is_truth_value(then) && is_truth_value(otherwise) && is_constant(otherwise))
        return otherwise->value ? make_or(pool, make_not(pool, test), then) : make_and(pool, test, then);
    const struct expression *increment = make_increment(pool, test, then, otherwise);
    return increment ? increment
                     : make_expression(pool, (struct expression){EXPRESSION_CHOICE, .range = range, .a = test,
                                                                 .b = then, .c = otherwise});
}

const struct expression *make_in_range(struct pool *pool, const struct expression *value, struct range range) {
    const struct expression *yes = make_constant(pool, 1);
    return make_and(pool,
                    value->range.low < range.low ? make_with_number(pool, TERM_GREATER_EQUAL, value, range.low) : yes,
                    value->range.high > range.high ? make_with_number(pool, TERM_LESS_EQUAL, value, range.high) : yes);
}

const struct expression *make_narrowed(struct pool *pool, const struct expression *value, struct range range) {
    struct expression narrowed = *value;
    narrowed.range = range_meet(value->range, range);
    if (narrowed.range.low > narrowed.range.high ||
        (narrowed.range.low == value->range.low && narrowed.range.high == value->range.high))
        return value;
    return pool_copy(pool, &narrowed, sizeof narrowed);
}

const struct expression *make_table(struct pool *pool, const struct expression *index, struct range keys,
                                    table_entry *entry, void *context) {
    if (keys.low == keys.high)
        return entry(context, keys.low);
    const int32_t middle = (int32_t)(((int64_t)keys.low + keys.high) >> 1);
    const struct expression *lower = make_table(pool, index, (struct range){keys.low, middle}, entry, context);
    return make_choice(pool, make_with_number(pool, middle == keys.low ? TERM_EQUAL : TERM_LESS_EQUAL, index, middle),
                       lower, make_table(pool, index, (struct range){middle + 1, keys.high}, entry, context));
}
