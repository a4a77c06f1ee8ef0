// The elements and fields of arrays and structs.
#include "read/elaborate/elaborate.h"

static const struct term *shifted(struct pool *pool, struct span span, const struct term *first, uint32_t offset) {
    return term_binary(pool, span, TERM_ADD, first, term_constant(pool, span, (int32_t)offset));
}

struct value value_field(struct elaborator *elaborator, struct span span, struct value record,
                         const struct field *field) {
    struct pool *pool = elaborator->pool;
    struct value part = record;
    part.term = shifted(pool, span, record.term, field->offset);
    part.type = field->type;
    part.span = span;
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++) {
        const bool inside = field->type->embedded[kind] > 0;
        const struct term *first =
            type_count(field->type, kind) ? shifted(pool, span, record.embedded[kind], field->embedded[kind]) : NULL;
        part.embedded[kind] = inside ? first : NULL;
        part.term = first && !inside ? first : part.term;
    }
    return part;
}

struct value value_element(struct elaborator *elaborator, struct span span, struct value array,
                           const struct term *index) {
    const struct range indices = array.type->range;
    array.type = array.type->element;
    array.span = span;
    array.term = term_index(elaborator->pool, span, array.term, index, indices.low, indices.high, array.type->size);
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++)
        if (array.embedded[kind])
            array.embedded[kind] = term_index(elaborator->pool, span, array.embedded[kind], index, indices.low,
                                              indices.high, array.type->embedded[kind]);
    return array;
}

struct value value_either(struct elaborator *elaborator, struct span span, const struct term *test, struct value then,
                          struct value otherwise) {
    then.term = term_conditional(elaborator->pool, span, test, then.term, otherwise.term);
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++)
        if (then.embedded[kind])
            then.embedded[kind] =
                term_conditional(elaborator->pool, span, test, then.embedded[kind], otherwise.embedded[kind]);
    then.read_only |= otherwise.read_only;
    then.span = span;
    return then;
}

void value_leaves(struct elaborator *elaborator, struct value value, value_vector *leaves) {
    if (!type_is_aggregate(value.type))
        PUSH(elaborator->pool, leaves, value);
    FOR_EACH (field, &value.type->fields)
        value_leaves(elaborator, value_field(elaborator, value.span, value, field), leaves);
    for (uint32_t i = 0; value.type->kind == TYPE_ARRAY && i < type_length(value.type); i++) {
        const struct term *index = term_constant(elaborator->pool, value.span, value.type->range.low + (int32_t)i);
        value_leaves(elaborator, value_element(elaborator, value.span, value, index), leaves);
    }
}

void elaborate_check_shape(struct elaborator *elaborator, const struct type *type, struct value source) {
    struct pool *pool = elaborator->pool;
    if (!type_is_aggregate(type) && !type_is_aggregate(source.type))
        return;
    type = type_without_clocks(pool, source.span, type);
    const struct type *given = type_without_clocks(pool, source.span, source.type);
    if (!type_is_data(type))
        fail_at(pool, source.span, "pass it by reference, or use its index", "a channel has no value");
    if (!type_same_shape(type, given))
        fail_at(pool, source.span, "arrays and structs go together when they have the same shape",
                "expected %s of the declared shape, but this is %s", type_description(type), type_description(given));
    if (!type_equivalent(type, given))
        elaborator_note_departure(elaborator, source.span, "give both the same type",
                                  "mixing arrays or structs whose ranges or field names differ");
}

void elaborate_scalars(struct elaborator *elaborator, const struct type *type, struct value source,
                       term_vector *values) {
    value_vector leaves = {0};
    elaborate_check_shape(elaborator, type, source);
    value_leaves(elaborator, source, &leaves);
    FOR_EACH (leaf, &leaves) {
        if (value_is_real(*leaf) || value_has_clock(*leaf))
            refuse_at(elaborator->pool, source.span, "name an integer, a Boolean or a clock by itself",
                      "%s is not supported here", type_description(leaf->type));
        PUSH(elaborator->pool, values, value_integer(elaborator, *leaf));
    }
    RELEASE(elaborator->pool, &leaves);
}
