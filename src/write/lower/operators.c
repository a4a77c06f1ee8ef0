#include "write/lower/operators.h"

enum { MOST_BITS = 30 };

struct operation {
    const struct variables *variables;
    const struct term *term;
    const struct expression *a;
};

static _Noreturn void refuse_range(const struct operation *operation) {
    refuse_at(operation->variables->pool, operation->term->span, "give its operands smaller ranges",
              "TChecker has no bit operators, and these operands may have too many bits for arithmetic to stand in");
}

// Division rounds towards zero, and a shift downwards.
static const struct expression *shifted_right(struct pool *pool, const struct expression *value, int32_t distance) {
    const int32_t divisor = 1 << min32(distance, MOST_BITS);
    const struct expression *up = make_with_number(pool, TERM_DIVIDE, value, divisor);
    if (value->range.low >= 0 || distance == 0)
        return up;
    return make_binary(pool, TERM_SUBTRACT, up,
                       make_with_number(pool, TERM_LESS, make_with_number(pool, TERM_REMAINDER, value, divisor), 0));
}

static const struct expression *with_right_operand(void *context, int32_t right) {
    const struct operation *operation = context;
    struct pool *pool = operation->variables->pool;
    const struct expression *result = make_constant(pool, 1);
    if (operation->term->kind == TERM_SHIFT_RIGHT)
        return shifted_right(pool, shifted_right(pool, operation->a, right), max32(0, right - MOST_BITS));
    if (operation->term->kind == TERM_SHIFT_LEFT)
        return make_with_number(pool, TERM_MULTIPLY,
                                make_with_number(pool, TERM_MULTIPLY, operation->a, 1 << min32(right, MOST_BITS)),
                                1 << max32(0, right - MOST_BITS));
    for (int32_t i = 0; i < right; i++)
        result = make_binary(pool, TERM_MULTIPLY, result, operation->a);
    return result;
}

// From 32 on only the parity of the operand matters, since a result that still changes has overflowed.
static const struct expression *by_right_operand(struct operation *operation, const struct expression *b) {
    enum { LARGE = 32 };
    struct pool *pool = operation->variables->pool;
    const struct expression *key =
        make_choice(pool, make_with_number(pool, TERM_LESS, b, LARGE), b,
                    make_with_number(pool, TERM_ADD, make_with_number(pool, TERM_REMAINDER, b, 2), LARGE));
    const struct range keys = {max32(0, min32(b->range.low, LARGE)),
                               b->range.high < LARGE ? max32(0, b->range.high) : LARGE + 1};
    return make_choice(pool, make_with_number(pool, TERM_LESS, b, 0), operation->variables->error,
                       make_table(pool, key, keys, with_right_operand, operation));
}

// How many bits there are below those that only repeat the sign.
static int32_t width_of(struct range range) {
    int32_t width = 0;
    while (width <= MOST_BITS && (range.low < -(1 << width) || range.high >= 1 << width))
        width++;
    return width;
}

static const struct expression *bit_of(struct pool *pool, const struct expression *value, int32_t bit) {
    if (bit >= width_of(value->range) && bit <= MOST_BITS)
        return make_with_number(pool, TERM_LESS, value, 0);
    return make_with_number(pool, TERM_UNEQUAL,
                            make_with_number(pool, TERM_REMAINDER, shifted_right(pool, value, bit), 2), 0);
}

// The sum of the result's bits, of which the highest counts as negative.
static const struct expression *bitwise(const struct operation *operation, const struct expression *b) {
    struct pool *pool = operation->variables->pool;
    const enum term_kind kind = operation->term->kind;
    const enum term_kind logic = kind == TERM_BIT_AND ? TERM_AND : kind == TERM_BIT_OR ? TERM_OR : TERM_UNEQUAL;
    int32_t width = max32(width_of(operation->a->range), width_of(b->range));
    if (kind == TERM_BIT_AND && b->range.low >= 0)
        width = width_of(b->range);
    if (width > MOST_BITS)
        refuse_range(operation);
    const struct expression *sum = make_constant(pool, 0);
    for (int32_t bit = 0; bit <= width; bit++) {
        const struct expression *is_set =
            make_binary(pool, logic, bit_of(pool, b, bit), bit_of(pool, operation->a, bit));
        sum = make_binary(pool, bit < width ? TERM_ADD : TERM_SUBTRACT, sum,
                          make_choice(pool, is_set, make_constant(pool, 1 << bit), make_constant(pool, 0)));
    }
    return sum;
}

const struct expression *lower_operator(const struct variables *variables, const struct term *term,
                                        const struct expression *a, const struct expression *b) {
    struct pool *pool = variables->pool;
    struct operation operation = {variables, term, a};
    switch (term->kind) {
    case TERM_MINIMUM:
    case TERM_MAXIMUM: {
        const bool is_minimum = term->kind == TERM_MINIMUM;
        const struct range range = {(is_minimum ? min32 : max32)(a->range.low, b->range.low),
                                    (is_minimum ? min32 : max32)(a->range.high, b->range.high)};
        return make_narrowed(
            pool, make_choice(pool, make_binary(pool, is_minimum ? TERM_LESS : TERM_GREATER, a, b), a, b), range);
    }
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
    case TERM_POWER:
        return by_right_operand(&operation, b);
    case TERM_BIT_AND:
    case TERM_BIT_OR:
    case TERM_BIT_XOR:
        operation.a = is_constant(a) ? b : a;
        return bitwise(&operation, is_constant(a) ? a : b);
    default:
        return make_binary(pool, term->kind, a, b);
    }
}
