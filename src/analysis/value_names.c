#include "analysis/value_names.h"

#include "analysis/ranges.h"
#include "base/text.h"

// Blocks that exchange values form a class.
struct inference {
    struct pool *pool;
    struct network *network;
    uint32_t *leader;
    bool *numeric;
    value_name_vector *names;
};

static uint32_t class_of(const struct inference *inference, uint32_t block) {
    while (inference->leader[block] != block)
        block = inference->leader[block] = inference->leader[inference->leader[block]];
    return block;
}

static uint32_t class_at(const struct inference *inference, const struct term *address) {
    const struct program *program = &inference->network->program;
    const struct range range = range_of_address(program, address);
    if (range.low > range.high || program->slots.items[range.low].block != program->slots.items[range.high].block)
        return NONE;
    return class_of(inference, program->slots.items[range.low].block);
}

static void note_name(struct inference *inference, uint32_t class, const struct term *constant) {
    const struct symbol *symbol = scope_member(inference->network->scope, span_text(inference->pool, constant->span));
    if (!symbol || symbol->kind != SYMBOL_CONSTANT || symbol->value != constant->value)
        return;
    FOR_EACH (known, &inference->names[class]) {
        if (known->value == symbol->value) {
            inference->numeric[class] |= known->name != symbol->name;
            return;
        }
    }
    PUSH(inference->network->pool, &inference->names[class], (struct value_name){symbol->value, symbol->name});
}

// The first pass joins classes, and the second names their values.
static void relate(struct inference *inference, const struct term *address, const struct term *value, bool naming) {
    const uint32_t class = class_at(inference, address);
    if (class == NONE)
        return;
    if (value->kind == TERM_CONDITIONAL || value->kind == TERM_SEQUENCE) {
        relate(inference, address, value->b, naming);
        if (value->c)
            relate(inference, address, value->c, naming);
    } else if (value->kind == TERM_LOAD) {
        const uint32_t other = class_at(inference, value->a);
        inference->leader[class] = other == NONE ? class : other;
    } else if (naming && term_is_constant(value)) {
        note_name(inference, class, value);
    } else if (naming) {
        inference->numeric[class] = true;
    }
}

static void relate_all(struct inference *inference, bool naming) {
    const struct program *program = &inference->network->program;
    FOR_EACH (store, &program->stores)
        if ((*store)->kind == TERM_ASSIGN)
            relate(inference, (*store)->a, (*store)->b, naming);
    FOR_EACH (origin, &program->origins) {
        const struct term *term = *origin;
        if (!term_is_comparison(term->kind) || term->a->kind != TERM_LOAD)
            continue;
        const uint32_t class = class_at(inference, term->a->a);
        if (term->kind == TERM_EQUAL || term->kind == TERM_UNEQUAL)
            relate(inference, term->a->a, term->b, naming);
        else if (naming && class != NONE)
            inference->numeric[class] = true;
    }
}

void value_names_infer(struct network *network) {
    struct program *program = &network->program;
    const uint32_t count = program->blocks.count;
    struct pool *pool = pool_child(network->pool);
    struct inference inference = {pool, network, NEW_ARRAY(pool, uint32_t, count), NEW_ARRAY(pool, bool, count),
                                  NEW_ARRAY(pool, value_name_vector, count)};
    for (uint32_t block = 0; block < count; block++)
        inference.leader[block] = block;
    relate_all(&inference, false);
    relate_all(&inference, true);
    for (uint32_t block = 0; block < count; block++)
        if (!inference.numeric[class_of(&inference, block)])
            program->blocks.items[block].names = inference.names[class_of(&inference, block)];
    pool_destroy(pool);
}
