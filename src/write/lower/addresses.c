#include "write/lower/addresses.h"

static struct address moved(struct address address, const struct expression *base, int32_t distance) {
    return (struct address){base, address.offset + distance, address.span};
}

static struct address without_sums(const struct variables *variables, struct address address) {
    while (is_operation(address.base, TERM_ADD) && is_constant(address.base->b))
        address = moved(address, address.base->a, address.base->b->value);
    const struct range range = address.base->range;
    if (address.base == variables->error)
        return address;
    // A choice between the addresses 0 and 1 has been folded to its test.
    if (!address.base->is_address && address.base->kind != EXPRESSION_CHOICE && (int64_t)range.high - range.low == 1)
        address.base = make_expression(
            variables->pool,
            (struct expression){EXPRESSION_CHOICE, .range = range,
                                .a = make_with_number(variables->pool, TERM_EQUAL, address.base, range.high),
                                .b = make_constant(variables->pool, range.high),
                                .c = make_constant(variables->pool, range.low)});
    const enum expression_kind kind = address.base->kind;
    if (kind != EXPRESSION_CONSTANT && kind != EXPRESSION_CHOICE && kind != EXPRESSION_INDEX)
        refuse_at(variables->pool, address.span, "make the choice with 'if', around the call",
                  "a reference to one of several variables cannot be converted");
    return address;
}

static struct address at_key(struct address address, int32_t key) {
    return moved(address, address.base->a, (key - address.base->indices.low) * address.base->value);
}

const struct expression *address_element(const struct variables *variables, struct address address, uint32_t *slot) {
    struct pool *pool = variables->pool;
    expression_vector steps = {0};
    for (address = without_sums(variables, address); address.base->kind == EXPRESSION_INDEX;
         address = without_sums(variables, moved(address, address.base->a, 0)))
        PUSH(pool, &steps, address.base);
    *slot = (uint32_t)(address.base->value + address.offset);
    if (!is_constant(address.base) || *slot >= variables->network->program.slots.count ||
        variables->of_slot[*slot] == NONE || !variables->all.items[variables->of_slot[*slot]].length)
        return NULL;
    const uint32_t array = variables->of_slot[*slot];
    const struct expression *index = make_constant(pool, (int32_t)variables->element[*slot]);
    FOR_EACH (next, &steps) {
        const struct expression *step = *next;
        const struct expression *key = step->b;
        // The target checks an index that spans the whole array by itself.
        if (step->indices.high - step->indices.low + 1 < (int32_t)variables->all.items[array].length)
            key = make_choice(pool, make_in_range(pool, key, step->indices), make_narrowed(pool, key, step->indices),
                              variables->error);
        key = make_with_number(pool, TERM_SUBTRACT, key, step->indices.low);
        index = make_binary(pool, TERM_ADD, make_with_number(pool, TERM_MULTIPLY, key, step->value), index);
    }
    return variable_value(variables, array, index);
}

const struct expression *address_as_number(const struct variables *variables, const struct expression *value) {
    struct pool *pool = variables->pool;
    if (!value->is_address)
        return value;
    const struct expression *a = address_as_number(variables, value->a);
    const struct expression *b = address_as_number(variables, value->b);
    if (value->kind == EXPRESSION_CHOICE)
        return make_choice(pool, a, b, address_as_number(variables, value->c));
    if (value->kind == EXPRESSION_BINARY)
        return make_binary(pool, value->operation, a, b);
    const struct expression *steps =
        make_with_number(pool, TERM_SUBTRACT, make_narrowed(pool, b, value->indices), value->indices.low);
    return make_choice(pool, make_in_range(pool, b, value->indices),
                       make_binary(pool, TERM_ADD, make_with_number(pool, TERM_MULTIPLY, steps, value->value), a),
                       variables->error);
}

struct lookup {
    const struct variables *variables;
    struct address address;
    table_entry *entry;
    void *context;
};

static const struct expression *look_up_key(void *context, int32_t key) {
    const struct lookup *lookup = context;
    return address_table(lookup->variables, at_key(lookup->address, key), lookup->entry, lookup->context);
}

const struct expression *address_table(const struct variables *variables, struct address address, table_entry *entry,
                                       void *context) {
    struct pool *pool = variables->pool;
    address = without_sums(variables, address);
    const struct expression *base = address.base;
    if (base == variables->error)
        return base;
    if (is_constant(base))
        return entry(context, base->value + address.offset);
    if (base->kind == EXPRESSION_CHOICE)
        return make_choice(pool, base->a, address_table(variables, moved(address, base->b, 0), entry, context),
                           address_table(variables, moved(address, base->c, 0), entry, context));
    const struct range keys = range_meet(base->b->range, base->indices);
    if (keys.low > keys.high)
        return variables->error;
    return make_choice(
        pool, make_in_range(pool, base->b, base->indices),
        make_table(pool, base->b, keys, look_up_key, &(struct lookup){variables, address, entry, context}),
        variables->error);
}

static void add_cases(const struct variables *variables, struct address address, const struct expression *condition,
                      address_case_vector *cases) {
    struct pool *pool = variables->pool;
    address = without_sums(variables, address);
    const struct expression *base = address.base;
    if (is_false(condition))
        return;
    if (is_constant(base) || base == variables->error) {
        PUSH(pool, cases,
             (struct address_case){condition, is_constant(base) ? (uint32_t)(base->value + address.offset) : NONE});
    } else if (base->kind == EXPRESSION_CHOICE) {
        add_cases(variables, moved(address, base->b, 0), make_and(pool, condition, base->a), cases);
        add_cases(variables, moved(address, base->c, 0), make_and(pool, condition, make_not(pool, base->a)), cases);
    } else {
        const struct range keys = range_meet(base->b->range, base->indices);
        const struct expression *outside =
            make_and(pool, condition, make_not(pool, make_in_range(pool, base->b, base->indices)));
        if (!is_false(outside))
            PUSH(pool, cases, (struct address_case){outside, NONE});
        for (int64_t key = keys.low; key <= keys.high; key++)
            add_cases(variables, at_key(address, (int32_t)key),
                      make_and(pool, condition, make_with_number(pool, TERM_EQUAL, base->b, (int32_t)key)), cases);
    }
}

address_case_vector address_cases(const struct variables *variables, struct address address) {
    address_case_vector cases = {0};
    add_cases(variables, address, make_constant(variables->pool, 1), &cases);
    return cases;
}
