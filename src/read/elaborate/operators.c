// Arithmetic and comparisons, of integers, clocks and whole arrays or structs.
#include "read/elaborate/elaborate.h"

bool value_has_clock(struct value value) {
    return value.type->kind == TYPE_CLOCK;
}

struct value value_as_difference(struct elaborator *elaborator, struct value value) {
    if (value.category == VALUE_DIFFERENCE)
        return value;
    struct value difference = {.category = VALUE_DIFFERENCE, .type = &type_clock, .span = value.span};
    difference.plus = value_has_clock(value) ? value.term : NULL;
    difference.term =
        difference.plus ? term_constant(elaborator->pool, value.span, 0) : value_integer(elaborator, value);
    return difference;
}

static struct value add_clocks(struct elaborator *elaborator, struct span span, enum term_kind operation,
                               struct value left, struct value right) {
    left = value_as_difference(elaborator, left);
    right = value_as_difference(elaborator, right);
    const struct term *plus = operation == TERM_ADD ? right.plus : right.minus;
    const struct term *minus = operation == TERM_ADD ? right.minus : right.plus;
    if ((left.plus && plus) || (left.minus && minus))
        fail_at(elaborator->pool, span, "compare one clock, or the difference of two, with an integer",
                "clocks cannot be added up");
    left.plus = left.plus ? left.plus : plus;
    left.minus = left.minus ? left.minus : minus;
    left.term = term_binary(elaborator->pool, span, operation, left.term, right.term);
    left.span = span;
    return left;
}

static struct value compare_clocks(struct elaborator *elaborator, const struct syntax *syntax, struct value left,
                                   struct value right) {
    struct pool *pool = elaborator->pool;
    if (elaborator->function)
        fail_at(pool, syntax->span, "move the test into a guard", "a function cannot read a clock");
    left = value_as_difference(elaborator, left);
    right = value_as_difference(elaborator, right);
    const struct value clocks = add_clocks(elaborator, syntax->span, TERM_SUBTRACT, left, right);
    const struct term *zero = term_constant(pool, syntax->span, 0);
    const struct term *bound = term_binary(pool, syntax->span, TERM_SUBTRACT, right.term, left.term);
    return value_plain(&type_boolean,
                       term_clock_comparison(pool, syntax->span, syntax->operation, clocks.plus ? clocks.plus : zero,
                                             clocks.minus ? clocks.minus : zero, bound),
                       syntax->span);
}

// Appends the slots of an array or struct. An address that has effects is computed once, by the first of `steps`.
static void load_slots(struct elaborator *elaborator, struct value value, term_vector *steps, term_vector *slots) {
    if (value.term->effects) {
        const uint32_t copy = build_slots(elaborator->program, value.span, "a copy", value.type, STORAGE_SCRATCH, NULL);
        const struct value kept = value_at_slot(elaborator, value.span, value.type, copy);
        PUSH(elaborator->pool, steps, elaborate_store(elaborator, value.span, kept, value));
        value = kept;
    }
    elaborate_scalars(elaborator, value.type, value, slots);
}

static struct value compare_aggregates(struct elaborator *elaborator, const struct syntax *syntax, struct value left,
                                       struct value right) {
    struct pool *pool = elaborator->pool;
    const enum type_kind base = type_base(left.type)->kind;
    if (!type_same_shape(left.type, right.type) || base == TYPE_CLOCK || base == TYPE_CHANNEL)
        fail_at(pool, syntax->span, "compare their elements", "these two cannot be compared as wholes");
    term_vector steps = {0};
    term_vector lefts = {0};
    term_vector rights = {0};
    load_slots(elaborator, left, &steps, &lefts);
    load_slots(elaborator, right, &steps, &rights);
    for (uint32_t i = 0; i < lefts.count; i++)
        lefts.items[i] = term_binary(pool, syntax->span, TERM_EQUAL, lefts.items[i], rights.items[i]);
    const struct term *equal = term_join(pool, syntax->span, TERM_AND, &lefts);
    PUSH(pool, &steps, syntax->operation == TERM_EQUAL ? equal : term_not(pool, syntax->span, equal));
    return value_plain(&type_boolean, term_join(pool, syntax->span, TERM_SEQUENCE, &steps), syntax->span);
}

static bool is_chain(const struct syntax *syntax) {
    const struct syntax *left = syntax->a;
    return syntax->operation >= TERM_LESS && left->kind == SYNTAX_BINARY && !(left->flags & FLAG_BRACKETED) &&
           left->operation >= TERM_LESS && left->operation <= TERM_GREATER_EQUAL;
}

struct value elaborate_binary(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const enum term_kind operation = syntax->operation;
    if (is_state_test(elaborator, syntax))
        return elaborate_state_test(elaborator, syntax);
    if (is_chain(syntax) && elaborator->dialect != DIALECT_UPPAAL)
        return elaborate_value(elaborator, syntax_binary(pool, TERM_AND, syntax->a,
                                                         syntax_binary(pool, operation, syntax->a->b, syntax->b)));
    if (is_chain(syntax) && elaborator->builder)
        build_warning(elaborator->builder, syntax->span, "for a range, join two comparisons with '&&'",
                      "this compares the truth value of the first comparison, 0 or 1");
    const struct value left = elaborate_value(elaborator, syntax->a);
    const struct value right = elaborate_value(elaborator, syntax->b);
    const bool clocks = value_has_clock(left) || value_has_clock(right);
    if (clocks && term_is_comparison(operation))
        return compare_clocks(elaborator, syntax, left, right);
    if (clocks && (operation == TERM_ADD || operation == TERM_SUBTRACT))
        return add_clocks(elaborator, syntax->span, operation, left, right);
    const bool aggregate = left.type->kind == TYPE_ARRAY || left.type->kind == TYPE_RECORD;
    if (aggregate && (operation == TERM_EQUAL || operation == TERM_UNEQUAL))
        return compare_aggregates(elaborator, syntax, left, right);
    const struct term *first = value_integer(elaborator, left);
    const struct term *term = term_binary(pool, syntax->span, operation, first, value_integer(elaborator, right));
    return value_plain(term_is_comparison(operation) ? &type_boolean : &type_wide_integer, term, syntax->span);
}
