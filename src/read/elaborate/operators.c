// Arithmetic and comparisons, of numbers, clocks, strings and whole arrays or structs.
#include "read/elaborate/elaborate.h"

bool value_has_clock(struct value value) {
    return value.type->kind == TYPE_CLOCK;
}

struct value value_as_difference(struct elaborator *elaborator, struct value value) {
    if (value.category == VALUE_DIFFERENCE)
        return value;
    struct value difference = {.category = VALUE_DIFFERENCE, .type = &type_clock, .span = value.span};
    difference.plus = value_has_clock(value) ? value.term : NULL;
    difference.term = difference.plus        ? term_constant(elaborator->pool, value.span, 0)
                      : value_is_real(value) ? value_real(elaborator, value)
                                             : value_integer(elaborator, value);
    return difference;
}

// Whether a sum or difference still has at most one clock of each sign.
static bool stays_difference(struct value left, enum term_kind operation, struct value right) {
    const bool left_plus = left.category == VALUE_DIFFERENCE ? left.plus != NULL : value_has_clock(left);
    const bool right_plus = right.category == VALUE_DIFFERENCE ? right.plus != NULL : value_has_clock(right);
    const bool plus = operation == TERM_ADD ? right_plus : right.minus != NULL;
    const bool minus = operation == TERM_ADD ? right.minus != NULL : right_plus;
    return !(left_plus && plus) && !(left.minus && minus);
}

static const struct term *join_offsets(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                       const struct term *left, const struct term *right) {
    return elaborate_operation(elaborator, span, operation,
                               value_plain(left->real ? &type_real : &type_wide_integer, left, span),
                               value_plain(right->real ? &type_real : &type_wide_integer, right, span))
        .term;
}

static struct value add_clocks(struct elaborator *elaborator, struct span span, enum term_kind operation,
                               struct value left, struct value right) {
    if (!stays_difference(left, operation, right))
        fail_at(elaborator->pool, span, "compare one clock, or the difference of two, with an integer",
                "clocks cannot be added up");
    left = value_as_difference(elaborator, left);
    right = value_as_difference(elaborator, right);
    left.plus = left.plus ? left.plus : (operation == TERM_ADD ? right.plus : right.minus);
    left.minus = left.minus ? left.minus : (operation == TERM_ADD ? right.minus : right.plus);
    left.term = join_offsets(elaborator, span, operation, left.term, right.term);
    left.span = span;
    return left;
}

static struct value compare_clocks(struct elaborator *elaborator, struct span span, enum term_kind comparison,
                                   struct value left, struct value right) {
    struct pool *pool = elaborator->pool;
    left = value_as_difference(elaborator, left);
    right = value_as_difference(elaborator, right);
    const struct value clocks = add_clocks(elaborator, span, TERM_SUBTRACT, left, right);
    const struct term *zero = term_constant(pool, span, 0);
    const struct term *bound = join_offsets(elaborator, span, TERM_SUBTRACT, right.term, left.term);
    elaborator->loosely_typed |= bound->real;
    if (comparison == TERM_UNEQUAL && elaborator->label != LABEL_OTHER && !elaborator->loosely_typed)
        elaborator_note_departure(elaborator, span, "write an edge for '<' and one for '>'", "'!=' on a clock");
    if (comparison == TERM_EQUAL && elaborator->label == LABEL_INVARIANT && !elaborator->loosely_typed)
        elaborator_note_departure(elaborator, span, "write '<=' and '>='", "'==' on a clock in an invariant");
    return value_plain(&type_boolean,
                       term_clock_comparison(pool, span, comparison, clocks.plus ? clocks.plus : zero,
                                             clocks.minus ? clocks.minus : zero, bound),
                       span);
}

// An address that has effects is computed once, by the first of `steps`.
static value_vector leaves_to_compare(struct elaborator *elaborator, struct value value, term_vector *steps) {
    value_vector leaves = {0};
    value_leaves(elaborator, value.term->effects ? elaborate_copy(elaborator, value.type, value, steps) : value,
                 &leaves);
    return leaves;
}

static struct value compare_aggregates(struct elaborator *elaborator, struct span span, enum term_kind comparison,
                                       struct value left, struct value right) {
    struct pool *pool = elaborator->pool;
    if (!type_same_shape(left.type, right.type))
        fail_at(pool, span, "compare their elements", "these two cannot be compared as wholes");
    if (type_is_data(left.type))
        elaborate_check_shape(elaborator, left.type, right);
    term_vector steps = {0};
    term_vector tests = {0};
    const value_vector lefts = leaves_to_compare(elaborator, left, &steps);
    const value_vector rights = leaves_to_compare(elaborator, right, &steps);
    for (uint32_t i = 0; i < lefts.count; i++)
        PUSH(pool, &tests,
             elaborate_untimed(
                 elaborator, elaborate_operation(elaborator, span, TERM_EQUAL, lefts.items[i], rights.items[i]).term));
    const struct term *equal = term_join(pool, span, TERM_AND, &tests);
    PUSH(pool, &steps, comparison == TERM_EQUAL ? equal : term_not(pool, span, equal));
    return value_plain(&type_boolean, term_join(pool, span, TERM_SEQUENCE, &steps), span);
}

// Strings and channels are equal when their numbers are.
static struct value number_of(struct value value) {
    value.category = value.type->kind == TYPE_CHANNEL ? VALUE_PLAIN : value.category;
    value.type = &type_wide_integer;
    return value;
}

static struct value operate_on_clocks(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                      struct value left, struct value right) {
    const bool compares = term_is_comparison(operation);
    const bool adds = operation == TERM_ADD || operation == TERM_SUBTRACT;
    const bool fits_zone = (compares || adds) && stays_difference(left, compares ? TERM_SUBTRACT : operation, right);
    const bool in_zone = fits_zone && (adds || (elaborator->pure && !elaborator->function));
    elaborator->loosely_typed |= operation == TERM_SUBTRACT && !value_has_clock(left);
    if (!in_zone && (elaborator_in_uppaal_model(elaborator) || elaborator->is_statistical))
        return elaborate_real_operation(elaborator, span, operation, left, right);
    if (!compares && !adds)
        value_integer(elaborator, value_has_clock(left) ? left : right);
    return compares ? compare_clocks(elaborator, span, operation, left, right)
                    : add_clocks(elaborator, span, operation, left, right);
}

struct value elaborate_operation(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                 struct value left, struct value right) {
    const enum type_kind kind = left.type->kind;
    const bool equality = operation == TERM_EQUAL || operation == TERM_UNEQUAL;
    if (value_has_clock(left) || value_has_clock(right))
        return operate_on_clocks(elaborator, span, operation, left, right);
    if (value_is_real(left) || value_is_real(right))
        return elaborate_real_operation(elaborator, span, operation, left, right);
    if (equality && type_is_aggregate(left.type))
        return compare_aggregates(elaborator, span, operation, left, right);
    if (equality && kind == right.type->kind && (kind == TYPE_STRING || kind == TYPE_CHANNEL))
        return elaborate_operation(elaborator, span, operation, number_of(left), number_of(right));
    const struct term *first = value_integer(elaborator, left);
    elaborator_check_scalar_set(elaborator, equality ? right.type->scalar_set : NULL, left);
    elaborator_check_scalar_set(elaborator, equality ? left.type->scalar_set : NULL, right);
    const struct term *term = term_binary(elaborator->pool, span, operation, first, value_integer(elaborator, right));
    return value_plain(term_is_comparison(operation) ? &type_boolean : &type_wide_integer, term, span);
}

// Keeps the term of a long chain shallow: its value so far goes into a scratch variable, by a step of its own.
static void set_aside(struct elaborator *elaborator, struct value *value, term_vector *steps) {
    const struct type *type = value->term->real ? &type_real : &type_wide_integer;
    const struct value kept = elaborate_copy(elaborator, type, value_plain(type, value->term, value->span), steps);
    value->term = type == &type_real ? value_real(elaborator, kept) : value_integer(elaborator, kept);
}

static struct value elaborate_operands(struct elaborator *elaborator, const struct syntax *syntax) {
    enum { LONGEST_RUN = 256 };
    struct pool *pool = elaborator->pool;
    syntax_vector links = syntax_links(pool, syntax);
    term_vector steps = {0};
    struct value value = elaborate_value(elaborator, LAST(&links)->a);
    for (uint32_t i = links.count; i-- > 0;) {
        if ((links.count - i) % LONGEST_RUN == 0 && !term_is_constant(value.term))
            set_aside(elaborator, &value, &steps);
        const struct syntax *link = links.items[i];
        value =
            elaborate_operation(elaborator, link->span, link->operation, value, elaborate_value(elaborator, link->b));
    }
    if (steps.count > 0)
        value.term = term_binary(pool, syntax->span, TERM_SEQUENCE,
                                 term_join(pool, syntax->span, TERM_SEQUENCE, &steps), value.term);
    RELEASE(pool, &links);
    return value;
}

// "x' == rate", either way round.
static struct value elaborate_rate(struct elaborator *elaborator, const struct syntax *syntax) {
    const bool reversed = syntax->a->kind != SYNTAX_PRIMED;
    const struct value clock = elaborate_value(elaborator, (reversed ? syntax->b : syntax->a)->a);
    if (!value_has_clock(clock) || clock.category != VALUE_PLACE)
        fail_at(elaborator->pool, clock.span, "declare it as a clock", "only a clock has a rate");
    const struct value rate = elaborate_value(elaborator, reversed ? syntax->a : syntax->b);
    const struct term *term =
        type_is_scalar(rate.type) ? value_integer(elaborator, rate) : value_real(elaborator, rate);
    return value_plain(&type_boolean, term_clock_rate(elaborator->pool, syntax->span, clock.term, term), syntax->span);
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
    const bool primed = syntax->a->kind == SYNTAX_PRIMED || syntax->b->kind == SYNTAX_PRIMED;
    if (primed && operation == TERM_EQUAL && elaborator->label == LABEL_INVARIANT)
        return elaborate_rate(elaborator, syntax);
    return elaborate_operands(elaborator, syntax);
}
