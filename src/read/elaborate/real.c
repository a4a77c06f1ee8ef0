// Doubles, UPPAAL's mathematical constants and functions, and clocks that are read as numbers.
#include "code/real.h"
#include "base/text.h"
#include "read/elaborate/elaborate.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

static const struct named_constant {
    const char *name;
    double number;
} constants[] = {
    {"FLT_MIN", FLT_MIN},     {"FLT_MAX", FLT_MAX},   {"DBL_MIN", DBL_MIN},       {"DBL_MAX", DBL_MAX},
    {"M_PI", M_PI},           {"M_PI_2", M_PI_2},     {"M_PI_4", M_PI_4},         {"M_E", M_E},
    {"M_LOG2E", M_LOG2E},     {"M_LOG10E", M_LOG10E}, {"M_LN2", M_LN2},           {"M_LN10", M_LN10},
    {"M_1_PI", M_1_PI},       {"M_2_PI", M_2_PI},     {"M_2_SQRTPI", M_2_SQRTPI}, {"M_SQRT2", M_SQRT2},
    {"M_SQRT1_2", M_SQRT1_2},
};

bool value_is_real(struct value value) {
    return value.type->kind == TYPE_REAL;
}

// Clock `plus` - clock `minus`; either may be NULL.
static const struct term *clock_difference(struct pool *pool, struct span span, const struct term *plus,
                                           const struct term *minus) {
    const struct term *first = plus ? real_clock_value(pool, span, plus) : real_constant(pool, span, 0);
    return minus ? real_binary(pool, span, TERM_SUBTRACT, first, real_clock_value(pool, span, minus)) : first;
}

const struct term *value_real(struct elaborator *elaborator, struct value value) {
    struct pool *pool = elaborator->pool;
    if (value_is_real(value))
        return value.category == VALUE_PLACE ? real_load(elaborator->program, value.span, value.term) : value.term;
    if (!value_has_clock(value))
        return real_from_integer(pool, value_integer(elaborator, value));
    if (value.category == VALUE_PLACE)
        return real_clock_value(pool, value.span, value.term);
    return real_binary(pool, value.span, TERM_ADD, clock_difference(pool, value.span, value.plus, value.minus),
                       value.term);
}

// The decimal point is a dot whatever the user's locale.
struct value elaborate_real_literal(struct elaborator *elaborator, const struct syntax *literal) {
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain)
        pool_fail(elaborator->pool, FAULT_MEMORY, "out of memory");
    const double number = strtod_l(literal->name, NULL, plain);
    freelocale(plain);
    return value_plain(&type_real, real_constant(elaborator->pool, literal->span, number), literal->span);
}

struct value elaborate_real_operation(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                      struct value left, struct value right) {
    const struct term *first = value_real(elaborator, left);
    const struct term *term = real_binary(elaborator->pool, span, operation, first, value_real(elaborator, right));
    if (!term)
        fail_at(elaborator->pool, span, "use fmod(), or make an integer with fint()",
                "this operator takes integers only");
    return value_plain(term_is_comparison(operation) ? &type_boolean : &type_real, term, span);
}

// Clock 0 is always zero.
static const struct term *clock_unless_zero(const struct term *clock) {
    return term_is_constant(clock) && clock->value == 0 ? NULL : clock;
}

const struct term *elaborate_untimed(struct elaborator *elaborator, const struct term *condition) {
    struct pool *pool = elaborator->pool;
    const struct span span = condition->span;
    if (!condition->timed)
        return condition;
    if (condition->kind == TERM_CLOCK_RATE)
        fail_at(pool, span, "join it to the rest of the invariant with &&", "a clock rate has no value");
    if (condition->kind == TERM_CLOCK_BOUND)
        return real_binary(
            pool, span, condition->value ? TERM_LESS : TERM_LESS_EQUAL,
            clock_difference(pool, span, clock_unless_zero(condition->a), clock_unless_zero(condition->b)),
            condition->c);
    const struct term *first = elaborate_untimed(elaborator, condition->a);
    const struct term *second = elaborate_untimed(elaborator, condition->b);
    if (condition->kind == TERM_CONDITIONAL)
        return term_conditional(pool, span, first, second, elaborate_untimed(elaborator, condition->c));
    return term_binary(pool, span, condition->kind, first, second);
}

static const struct named_constant *find_constant(const char *name) {
    for (uint32_t i = 0; i < COUNT_OF(constants); i++)
        if (string_equal(name, constants[i].name))
            return &constants[i];
    return NULL;
}

bool is_built_in(const char *name) {
    return find_constant(name) || real_function_find(name) != NONE;
}

bool elaborate_built_in_constant(struct elaborator *elaborator, const struct syntax *name, struct value *value) {
    const struct named_constant *constant = elaborator->dialect == DIALECT_UPPAAL ? find_constant(name->name) : NULL;
    if (constant)
        *value = value_plain(&type_real, real_constant(elaborator->pool, name->span, constant->number), name->span);
    return constant != NULL;
}

bool elaborate_built_in_call(struct elaborator *elaborator, const struct syntax *call, struct value *value) {
    const uint32_t number = elaborator->dialect == DIALECT_UPPAAL ? real_function_find(call->a->name) : NONE;
    if (number == NONE)
        return false;
    const struct real_function *function = real_function_at(number);
    const struct term *operands[3] = {0};
    // UPPAAL's grammar gives isunordered() one argument, and its reference two.
    if (!string_equal(function->name, "isunordered") || call->list.count != 1)
        elaborate_check_arity(elaborator, call, function->arity);
    for (uint32_t i = 0; i < function->arity; i++)
        operands[i] = i < call->list.count ? value_real(elaborator, elaborate_value(elaborator, call->list.items[i]))
                                           : operands[0];
    const struct term *term = real_apply(elaborator->pool, call->span, number, operands);
    const struct type *whole = function->result == RESULT_BOOLEAN ? &type_boolean : &type_wide_integer;
    *value = value_plain(term->real ? &type_real : whole, term, call->span);
    return true;
}
