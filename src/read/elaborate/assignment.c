// Assignments to variables, clocks, arrays and structs.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

struct value value_at_slot(struct elaborator *elaborator, struct span span, const struct type *type, uint32_t slot) {
    const struct term *address = term_constant(elaborator->pool, span, (int32_t)slot);
    return (struct value){.category = VALUE_PLACE, .type = type, .term = address, .local = true, .span = span};
}

void elaborate_note_write(struct elaborator *elaborator, struct value target) {
    if (target.alternatives) {
        elaborate_note_write(elaborator, target.alternatives[0]);
        elaborate_note_write(elaborator, target.alternatives[1]);
        return;
    }
    elaborator->writes++;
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
    const bool goes_back = source.plus && !source.term->real && term_is_constant(source.term) && source.term->value < 0;
    if ((source.minus || goes_back) && elaborator_in_uppaal_model(elaborator))
        source = value_as_difference(elaborator, value_plain(&type_real, value_real(elaborator, source), source.span));
    if (source.minus)
        fail_at(elaborator->pool, source.span, "set it to an integer, or to a clock plus an integer",
                "a clock cannot be set to a difference of clocks");
    if (source.plus && goes_back)
        refuse_at(elaborator->pool, span, "it makes reachability undecidable", "turning a clock back is not supported");
    const struct term *from = source.plus ? source.plus : term_constant(elaborator->pool, span, 0);
    return term_clock_set(elaborator->pool, span, target.term, from, source.term);
}

// For an aggregate with clocks on either side, which has no single run of slots to copy.
static const struct term *store_leaves(struct elaborator *elaborator, struct span span, struct value target,
                                       struct value source) {
    value_vector targets = {0};
    value_vector sources = {0};
    term_vector stores = {0};
    if (target.term->effects || (source.term->effects && !type_is_data(source.type)))
        return elaborate_unsupported(elaborator, span, "a copy of clocks at an index that has effects");
    value_leaves(elaborator, target, &targets);
    value_leaves(elaborator, source.term->effects ? elaborate_copy(elaborator, source.type, source, &stores) : source,
                 &sources);
    for (uint32_t i = 0; i < targets.count; i++)
        PUSH(elaborator->pool, &stores, elaborate_store(elaborator, span, targets.items[i], sources.items[i]));
    return term_join(elaborator->pool, span, TERM_SEQUENCE, &stores);
}

const struct term *elaborate_store(struct elaborator *elaborator, struct span span, struct value target,
                                   struct value source) {
    struct pool *pool = elaborator->pool;
    if (value_has_clock(target))
        return set_clock(elaborator, span, target, source);
    if (value_is_real(target))
        return term_binary(pool, span, TERM_ASSIGN, target.term, value_real(elaborator, source));
    if (target.type->kind == TYPE_STRING && source.type->kind == TYPE_STRING)
        target.type = source.type = &type_wide_integer;
    if (type_is_scalar(target.type)) {
        const struct term *stored = value_integer(elaborator, source);
        elaborator_check_scalar_set(elaborator, target.type->scalar_set, source);
        if (target.type->kind == TYPE_BOOLEAN && source.type->kind != TYPE_BOOLEAN)
            stored = term_truth(pool, stored);
        return term_binary(pool, span, TERM_ASSIGN, target.term, stored);
    }
    if (type_count(target.type, EMBEDDED_CHANNELS) || !type_is_aggregate(target.type) ||
        !type_same_shape(type_without_clocks(pool, span, target.type), type_without_clocks(pool, span, source.type)))
        fail_at(pool, span, "arrays and structs of data can be assigned when they have the same shape",
                "%s cannot be assigned to %s here", type_description(source.type), type_description(target.type));
    elaborate_check_shape(elaborator, target.type, source);
    if (!type_is_data(target.type) || !type_is_data(source.type))
        return store_leaves(elaborator, span, target, source);
    return term_make(
        pool,
        (struct term){
            .kind = TERM_COPY, .a = target.term, .b = source.term, .value = (int32_t)target.type->size, .span = span});
}

struct value elaborate_copy(struct elaborator *elaborator, const struct type *type, struct value source,
                            term_vector *steps) {
    type = type_without_clocks(elaborator->pool, source.span, type);
    elaborate_check_shape(elaborator, type, source);
    const uint32_t slot = build_slots(elaborator->program, source.span, "a copy", type, STORAGE_SCRATCH, NULL);
    const struct value copy = value_at_slot(elaborator, source.span, type, slot);
    PUSH(elaborator->pool, steps, elaborate_store(elaborator, source.span, copy, source));
    return copy;
}

// The new value in "target operation= operand".
static struct value combine(struct elaborator *elaborator, const struct syntax *syntax, struct value target,
                            struct value operand) {
    if (value_has_clock(target) && !target.type->hybrid)
        fail_at(elaborator->pool, syntax->span, "set the clock with '='", "this operator does not apply to a clock");
    if (target.type->kind == TYPE_BOOLEAN && syntax->operation == TERM_ADD)
        elaborator_note_departure(elaborator, syntax->span, "assign with '='", "adding to a Boolean");
    return elaborate_operation(elaborator, syntax->span, syntax->operation, target, operand);
}

// Returns the term that assigns. `target` becomes the place that was assigned to, with no effects if `lasting` is set.
static const struct term *assign(struct elaborator *elaborator, const struct syntax *syntax, bool lasting,
                                 struct value *target) {
    struct pool *pool = elaborator->pool;
    const struct span span = syntax->span;
    *target = elaborate_place(elaborator, syntax->a);
    struct value source = elaborate_value(elaborator, syntax->b);
    if (source.type->kind == TYPE_VOID && syntax->b->kind == SYNTAX_ASSIGN) // as in x = y = n, with a clock y
        source = elaborate_place(elaborator, syntax->b);
    elaborate_note_write(elaborator, *target);
    usage_discount(elaborator_usage(elaborator), target->type, target->term);
    const struct term *preparation = term_constant(pool, span, 0);
    const bool compound = syntax->operation != TERM_ASSIGN;
    // As in a[i++] += 1, where the address is needed twice.
    if ((compound && target->term->effects) || (lasting && !term_is_constant(target->term))) {
        const struct term *kept = term_slot(pool, span, program_add_scratch(elaborator->program, span));
        preparation = term_binary(pool, span, TERM_ASSIGN, kept->a, target->term);
        target->term = kept;
    }
    if (compound)
        source = combine(elaborator, syntax, *target, source);
    return term_binary(pool, span, TERM_SEQUENCE, preparation, elaborate_store(elaborator, span, *target, source));
}

struct value elaborate_place(struct elaborator *elaborator, const struct syntax *syntax) {
    if (syntax->kind != SYNTAX_ASSIGN || syntax->value || !elaborator_in_uppaal_model(elaborator))
        return elaborate_value(elaborator, syntax);
    struct value target;
    const struct term *assignment = assign(elaborator, syntax, true, &target);
    target.term = term_binary(elaborator->pool, syntax->span, TERM_SEQUENCE, assignment, target.term);
    target.read_only = target.type->embedded[EMBEDDED_CLOCKS] > 0;
    return target;
}

// So that x = y = 0 sets both clocks.
static struct value value_of_set_clock(struct pool *pool, struct span span, const struct term *set) {
    const bool to_constant = set->kind == TERM_CLOCK_SET && term_is_constant(set->c) && !set->c->real &&
                             term_is_constant(set->b) && !set->b->value;
    return to_constant ? value_plain(&type_wide_integer, term_binary(pool, span, TERM_SEQUENCE, set, set->c), span)
                       : value_plain(&type_void, set, span);
}

struct value elaborate_assignment(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct span span = syntax->span;
    struct value target;
    const struct term *term = assign(elaborator, syntax, false, &target);
    if (type_is_scalar(target.type) || value_is_real(target)) {
        const struct value stored = value_plain(target.type, term, span);
        const struct value undone = value_plain(&type_wide_integer, term_constant(pool, span, syntax->value), span);
        return syntax->value ? elaborate_operation(elaborator, span, TERM_ADD, stored, undone) : stored;
    }
    if (term->kind == TERM_COPY)
        return (struct value){
            .category = VALUE_PLACE, .type = target.type, .term = term, .read_only = true, .span = span};
    return value_of_set_clock(pool, span, term);
}
