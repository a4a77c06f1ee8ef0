// The expressions that every target language has: integer arithmetic, comparisons, "and", "or", a conditional, and
// clock constraints. They have no effects and call nothing. Each knows the range of its values, by which the
// constructors fold; what might be an invalid evaluation is not folded away.
#ifndef ZONESTEP_WRITE_LOWER_EXPRESSION_H
#define ZONESTEP_WRITE_LOWER_EXPRESSION_H

#include "code/program.h"

// In nodes, as it is printed.
enum { LARGEST_EXPRESSION = 50000 };

enum expression_kind {
    EXPRESSION_CONSTANT,
    EXPRESSION_VARIABLE, // `value`, at the index a if it is an array
    EXPRESSION_LOCAL,    // `value`, of the update
    EXPRESSION_NOT,
    EXPRESSION_BINARY, // a `operation` b: from TERM_ADD to TERM_REMAINDER, or from TERM_EQUAL to TERM_OR
    EXPRESSION_CHOICE, // a ? b : c
    EXPRESSION_BOUND,  // clock `value` - clock `other` `operation` a, with TERM_LESS or TERM_LESS_EQUAL
    EXPRESSION_INDEX,  // an address, which is never printed: a + (b - indices.low) * `value`
};

struct expression {
    enum expression_kind kind;
    enum term_kind operation;
    int32_t value, other;
    struct range range, indices;
    uint32_t size; // stops growing past the limit
    bool timed, may_fail, is_address;
    const struct expression *a, *b, *c;
};

typedef VECTOR(const struct expression *) expression_vector;

static inline bool is_constant(const struct expression *expression) {
    return expression->kind == EXPRESSION_CONSTANT;
}

static inline bool is_false(const struct expression *expression) {
    return is_constant(expression) && !expression->value;
}

static inline bool is_true(const struct expression *expression) {
    return is_constant(expression) && expression->value;
}

static inline bool is_operation(const struct expression *expression, enum term_kind operation) {
    return expression->kind == EXPRESSION_BINARY && expression->operation == operation;
}

// Whether it is a truth value by its form.
bool is_condition(const struct expression *expression);

// Whether they are written alike. Either may be NULL.
bool expression_equal(const struct expression *a, const struct expression *b);

// Fills in what follows from the operands, without folding.
const struct expression *make_expression(struct pool *pool, struct expression pattern);

const struct expression *make_constant(struct pool *pool, int32_t value);
const struct expression *make_not(struct pool *pool, const struct expression *operand);
const struct expression *make_binary(struct pool *pool, enum term_kind operation, const struct expression *a,
                                     const struct expression *b);
const struct expression *make_with_number(struct pool *pool, enum term_kind operation, const struct expression *a,
                                          int32_t b);
const struct expression *make_choice(struct pool *pool, const struct expression *test, const struct expression *then,
                                     const struct expression *otherwise);

static inline const struct expression *make_and(struct pool *pool, const struct expression *a,
                                                const struct expression *b) {
    return make_binary(pool, TERM_AND, a, b);
}

static inline const struct expression *make_or(struct pool *pool, const struct expression *a,
                                               const struct expression *b) {
    return make_binary(pool, TERM_OR, a, b);
}

// The condition that a value is in a range, and the value once that is known.
const struct expression *make_in_range(struct pool *pool, const struct expression *value, struct range range);
const struct expression *make_narrowed(struct pool *pool, const struct expression *value, struct range range);

// A search tree that gives `entry(context, k)` where the index is k. The index must be within `keys`.
typedef const struct expression *table_entry(void *context, int32_t key);
const struct expression *make_table(struct pool *pool, const struct expression *index, struct range keys,
                                    table_entry *entry, void *context);

static inline struct range range_meet(struct range a, struct range b) {
    return (struct range){max32(a.low, b.low), min32(a.high, b.high)};
}

static inline struct range range_join(struct range a, struct range b) {
    return (struct range){min32(a.low, b.low), max32(a.high, b.high)};
}

#endif
