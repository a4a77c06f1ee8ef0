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

// NULL unless the term is written as the name of a global constant.
static const struct symbol *symbol_of(const struct inference *inference, const struct term *constant) {
    const struct symbol *symbol = scope_member(inference->network->scope, span_text(inference->pool, constant->span));
    return symbol && symbol->kind == SYMBOL_CONSTANT && symbol->value == constant->value ? symbol : NULL;
}

// Returns the name that the constant's value had already, or else gives it the constant's and returns NULL.
static const char *offer_name(struct inference *inference, uint32_t class, const struct symbol *constant) {
    FOR_EACH (known, &inference->names[class])
        if (known->value == constant->value)
            return known->name;
    PUSH(inference->network->pool, &inference->names[class], (struct value_name){constant->value, constant->name});
    return NULL;
}

static void note_name(struct inference *inference, uint32_t class, const struct term *constant) {
    const struct symbol *symbol = symbol_of(inference, constant);
    const char *earlier = symbol ? offer_name(inference, class, symbol) : NULL;
    inference->numeric[class] |= earlier && earlier != symbol->name;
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

static void name_initial_values(struct inference *inference) {
    FOR_EACH (start, &inference->network->named_starts) {
        const uint32_t class = class_of(inference, inference->network->program.slots.items[start->slot].block);
        const struct symbol *symbol = inference->names[class].count ? symbol_of(inference, start->constant) : NULL;
        if (symbol)
            offer_name(inference, class, symbol);
    }
}

// Whether two integer constants count up by one, in one declaration or, if `may_be_separate`, on adjacent lines.
static bool are_in_a_row(const struct symbol *first, const struct symbol *second, bool may_be_separate) {
    if (first->kind != SYMBOL_CONSTANT || second->kind != SYMBOL_CONSTANT || first->type->kind != TYPE_INTEGER ||
        second->type->kind != TYPE_INTEGER || (int64_t)first->value + 1 != second->value ||
        first->span.source != second->span.source || first->span.offset >= second->span.offset)
        return false;
    uint32_t line_ends = 0;
    bool is_separate = false;
    for (uint32_t at = first->span.offset; at < second->span.offset; at++) {
        const char c = first->span.source->text[at];
        line_ends += c == '\n';
        is_separate |= c == ';' || c == '#';
    }
    return !is_separate || (may_be_separate && line_ends <= 1);
}

// One name alone may be that of any constant, so its neighbours count only within its own declaration.
static void name_neighbours(struct inference *inference, uint32_t class) {
    enum { LONGEST_ROW = 32 };
    const struct scope *scope = inference->network->scope;
    struct symbol *const *symbols = scope->symbols.items;
    const char *name = inference->names[class].items[0].name;
    const uint32_t known = interner_find(&scope->names, name, strlen(name));
    const bool is_sure = inference->names[class].count > 1;
    for (uint32_t i = known; i > 0 && known - i < LONGEST_ROW && are_in_a_row(symbols[i - 1], symbols[i], is_sure); i--)
        offer_name(inference, class, symbols[i - 1]);
    for (uint32_t i = known + 1;
         i < scope->symbols.count && i - known < LONGEST_ROW && are_in_a_row(symbols[i - 1], symbols[i], false); i++)
        offer_name(inference, class, symbols[i]);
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
    name_initial_values(&inference);
    for (uint32_t class = 0; class < count; class ++)
        if (inference.names[class].count > 0 && !inference.numeric[class])
            name_neighbours(&inference, class);
    for (uint32_t block = 0; block < count; block++)
        if (!inference.numeric[class_of(&inference, block)])
            program->blocks.items[block].names = inference.names[class_of(&inference, block)];
    pool_destroy(pool);
}
