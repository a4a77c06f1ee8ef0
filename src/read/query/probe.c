// An expression whose value is to be shown.
#include "analysis/ranges.h"
#include "base/text.h"
#include "read/query/query.h"

static void add_clock(struct query *query, const char *name, uint32_t clock, uint32_t minus) {
    PUSH(query->pool, &query->measures, (struct measure){.clock = clock, .minus = minus, .entry = NONE, .name = name});
}

static void add_clocks(struct translator *translator, struct value value) {
    struct query *query = translator->query;
    if (value.category == VALUE_PLACE && term_is_constant(value.term)) {
        for (uint32_t clock = (uint32_t)value.term->value; clock < (uint32_t)value.term->value + value.type->size;
             clock++)
            add_clock(query, query->network->clocks.items[clock], clock, 0);
        return;
    }
    if (value.category != VALUE_DIFFERENCE || !value.plus || !value.minus || !term_is_constant(value.plus) ||
        !term_is_constant(value.minus) || !term_is_constant(value.term) || value.term->value)
        refuse_at(query->pool, value.span, "show a clock, or the difference of two",
                  "this clock expression cannot be shown");
    add_clock(query, query->text, (uint32_t)value.plus->value, (uint32_t)value.minus->value);
}

static void add_scalars(struct translator *translator, struct value value) {
    struct query *query = translator->query;
    term_vector terms = {0};
    elaborate_scalars(&translator->elaborator, value.type, value, &terms);
    const struct range slots =
        value.category == VALUE_PLACE ? range_of_address(&query->program, value.term) : (struct range){1, 0};
    for (uint32_t i = 0; i < terms.count; i++) {
        const uint32_t slot = slots.low <= slots.high ? (uint32_t)slots.low + i : NONE;
        const bool named = terms.count > 1 && term_is_constant(value.term);
        PUSH(query->pool, &query->measures,
             (struct measure){.entry = compile_value(&query->program, terms.items[i]),
                              .slot = slot,
                              .name = named ? query->program.slots.items[slot].name : query->text});
    }
}

void translate_probe(struct translator *translator, const struct syntax *syntax) {
    struct query *query = translator->query;
    translator->elaborator.pure = "an expression to show";
    const struct value value = syntax->flags & FLAG_MODAL ? value_plain(&type_boolean, NULL, syntax->span)
                                                          : elaborate_value(&translator->elaborator, syntax);
    const enum type_kind base = type_base(value.type)->kind;
    if (base == TYPE_CLOCK)
        add_clocks(translator, value);
    else if (value.type->kind == TYPE_BOOLEAN)
        query->formula = translate_formula(translator, syntax);
    else if (base == TYPE_CHANNEL || base == TYPE_VOID)
        value_integer(&translator->elaborator, value);
    else
        add_scalars(translator, value);
    if (query->formula && query->formula->temporal)
        fail_at(query->pool, syntax->span, "to check it from the current state, use 'here'",
                "a temporal formula has no value to show");
}
