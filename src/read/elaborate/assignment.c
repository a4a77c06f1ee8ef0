// Assignments to variables, clocks, arrays and structs.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

struct value value_at_slot(struct elaborator *elaborator, struct span span, const struct type *type, uint32_t slot) {
    const struct term *address = term_constant(elaborator->pool, span, (int32_t)slot);
    return (struct value){.category = VALUE_PLACE, .type = type, .term = address, .local = true, .span = span};
}

void elaborate_note_write(struct elaborator *elaborator, struct value target) {
    if (elaborator->pure && !target.local)
        fail_at(elaborator->pool, target.span, "to compare, write '=='; changes belong in an update",
                "%s cannot change the state", elaborator->pure);
    if (target.category != VALUE_PLACE || target.read_only)
        fail_at(elaborator->pool, target.span, "only a variable or a clock can be assigned to",
                "'%s' cannot be changed", span_text(elaborator->pool, target.span));
    if (target.parameter)
        target.parameter->written = true;
    else if (elaborator->function && !target.local)
        elaborator->function->writes_state = true;
}

static const struct term *set_clock(struct elaborator *elaborator, struct span span, struct value target,
                                    struct value source) {
    source = value_as_difference(elaborator, source);
    if (source.minus)
        fail_at(elaborator->pool, source.span, "set it to an integer, or to a clock plus an integer",
                "a clock cannot be set to a difference of clocks");
    if (source.plus && term_is_constant(source.term) && source.term->value < 0)
        refuse_at(elaborator->pool, span, "it makes reachability undecidable", "turning a clock back is not supported");
    const struct term *from = source.plus ? source.plus : term_constant(elaborator->pool, span, 0);
    return term_make(
        elaborator->pool,
        (struct term){.kind = TERM_CLOCK_SET, .a = target.term, .b = from, .c = source.term, .span = span});
}

const struct term *elaborate_store(struct elaborator *elaborator, struct span span, struct value target,
                                   struct value source) {
    struct pool *pool = elaborator->pool;
    if (value_has_clock(target))
        return set_clock(elaborator, span, target, source);
    if (type_is_scalar(target.type)) {
        const struct term *stored = value_integer(elaborator, source);
        if (target.type->kind == TYPE_BOOLEAN && source.type->kind != TYPE_BOOLEAN)
            stored = term_truth(pool, stored);
        return term_binary(pool, span, TERM_ASSIGN, target.term, stored);
    }
    const enum type_kind base = type_base(target.type)->kind;
    if (base == TYPE_CLOCK || base == TYPE_CHANNEL || !type_same_shape(target.type, source.type))
        fail_at(pool, span, "arrays and structs of data can be assigned when they have the same shape",
                "%s cannot be assigned to %s here", type_description(source.type), type_description(target.type));
    return term_make(
        pool,
        (struct term){
            .kind = TERM_COPY, .a = target.term, .b = source.term, .value = (int32_t)target.type->size, .span = span});
}

// The new value in "target operation= operand".
static struct value combine(struct elaborator *elaborator, const struct syntax *syntax, struct value target,
                            struct value operand) {
    if (value_has_clock(target))
        fail_at(elaborator->pool, syntax->span, "set the clock with '='", "this operator does not apply to a clock");
    const struct term *old = value_integer(elaborator, target);
    const struct term *term =
        term_binary(elaborator->pool, syntax->span, syntax->operation, old, value_integer(elaborator, operand));
    return value_plain(&type_wide_integer, term, syntax->span);
}

struct value elaborate_assignment(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct span span = syntax->span;
    struct value target = elaborate_value(elaborator, syntax->a);
    struct value source = elaborate_value(elaborator, syntax->b);
    elaborate_note_write(elaborator, target);
    const struct term *preparation = term_constant(pool, span, 0);
    if (syntax->operation != TERM_ASSIGN) {
        if (target.term->effects) { // as in a[i++] += 1, where the address is needed twice
            const struct term *kept = term_slot(pool, span, program_add_scratch(elaborator->program, span));
            preparation = term_binary(pool, span, TERM_ASSIGN, kept->a, target.term);
            target.term = kept;
        }
        source = combine(elaborator, syntax, target, source);
    }
    const struct term *term =
        term_binary(pool, span, TERM_SEQUENCE, preparation, elaborate_store(elaborator, span, target, source));
    if (type_is_scalar(target.type))
        return value_plain(target.type,
                           term_binary(pool, span, TERM_ADD, term, term_constant(pool, span, syntax->value)), span);
    if (term->kind == TERM_COPY)
        return (struct value){
            .category = VALUE_PLACE, .type = target.type, .term = term, .read_only = true, .span = span};
    // So that x = y = 0 sets both clocks.
    const bool chainable =
        term->kind == TERM_CLOCK_SET && term_is_constant(term->c) && term_is_constant(term->b) && !term->b->value;
    return chainable ? value_plain(&type_wide_integer, term_binary(pool, span, TERM_SEQUENCE, term, term->c), span)
                     : value_plain(&type_void, term, span);
}
