#include "analysis/warnings/usage.h"

struct usage *usage_create(struct pool *pool) {
    struct usage *usage = NEW(pool, struct usage);
    *usage = (struct usage){.pool = pool, .entered = {.pool = pool}, .excused = {.pool = pool}};
    return usage;
}

enum numbering numbering_of(const struct type *type) {
    const enum type_kind kind = type_base(type)->kind;
    if (kind == TYPE_CLOCK)
        return NUMBERING_CLOCKS;
    return kind == TYPE_CHANNEL ? NUMBERING_CHANNELS : NUMBERING_SLOTS;
}

// A struct of clocks or channels alone has no slot to be known by.
void usage_declare(struct usage *usage, struct declared declared) {
    if (usage && !usage->is_paused && declared.type->size > 0)
        PUSH(usage->pool, &usage->declarations, declared);
}

static void count(struct usage *usage, enum numbering numbering, int32_t number, int32_t change) {
    if (!usage || usage->is_paused || number < 0)
        return;
    while (usage->mentions[numbering].count <= (uint32_t)number)
        PUSH(usage->pool, &usage->mentions[numbering], 0);
    usage->mentions[numbering].items[number] += change;
}

void usage_mention(struct usage *usage, const struct symbol *variable) {
    if (usage && variable->kind == SYMBOL_VARIABLE)
        count(usage, numbering_of(variable->type), variable->value, 1);
}

void usage_discount(struct usage *usage, const struct type *type, const struct term *number) {
    if (!usage || numbering_of(type) != NUMBERING_CLOCKS)
        return;
    while (number->kind == TERM_INDEX || number->kind == TERM_ADD)
        number = number->a;
    if (term_is_constant(number))
        count(usage, NUMBERING_CLOCKS, number->value, -1);
}

void usage_enter(struct usage *usage, uint32_t location) {
    if (usage)
        interner_add(&usage->entered, &location, sizeof location);
}

void usage_excuse(struct usage *usage, struct span text) {
    if (!usage)
        return;
    span_intern_words(text, "_$#", &usage->excused);
    span_intern_words(text, "_$#.", &usage->excused); // a name of TChecker's may have dots
}

bool usage_is_mentioned(const struct usage *usage, const struct declared *declared) {
    const enum numbering numbering = numbering_of(declared->type);
    int64_t sum = 0;
    for (uint32_t i = declared->first;
         i < declared->first + declared->type->size && i < usage->mentions[numbering].count; i++)
        sum += usage->mentions[numbering].items[i];
    return sum > 0;
}
