#include "model/scope.h"

#include "base/text.h"

#include <string.h>

const struct type type_void = {.kind = TYPE_VOID};
const struct type type_integer = {.kind = TYPE_INTEGER, .range = {INT16_MIN, INT16_MAX}, .size = 1};
const struct type type_wide_integer = {.kind = TYPE_INTEGER, .range = {INT32_MIN, INT32_MAX}, .size = 1};
const struct type type_boolean = {.kind = TYPE_BOOLEAN, .range = {0, 1}, .size = 1, .bounded = true};
const struct type type_clock = {.kind = TYPE_CLOCK, .size = 1};

const struct type *type_range(struct pool *pool, struct range range) {
    const struct type type = {.kind = TYPE_INTEGER, .range = range, .size = 1, .bounded = true};
    return pool_copy(pool, &type, sizeof type);
}

uint32_t type_depth_around(struct pool *pool, struct span span, const struct type *part) {
    enum { DEEPEST_TYPE = 32 };
    if (part->depth == DEEPEST_TYPE)
        fail_at(pool, span, "use a flatter type", "this type is nested deeper than the limit of %d levels",
                DEEPEST_TYPE);
    return part->depth + 1;
}

const struct type *type_array(struct pool *pool, struct span span, const struct type *element, struct range indices) {
    const int64_t size = ((int64_t)indices.high - indices.low + 1) * element->size;
    if (size <= 0)
        fail_at(pool, span, "an array has at least one element", "the size of this array is not positive");
    if (size > MOST_SLOTS)
        fail_at(pool, span, "use a smaller array", "this array has more than the limit of %d values", MOST_SLOTS);
    const struct type type = {.kind = TYPE_ARRAY,
                              .range = indices,
                              .size = (uint32_t)size,
                              .depth = type_depth_around(pool, span, element),
                              .constant = element->constant,
                              .element = element};
    return pool_copy(pool, &type, sizeof type);
}

const struct type *type_base(const struct type *type) {
    while (type->kind == TYPE_ARRAY)
        type = type->element;
    return type;
}

bool type_is_scalar(const struct type *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_BOOLEAN;
}

bool type_same_shape(const struct type *a, const struct type *b) {
    if (type_is_scalar(a) && type_is_scalar(b))
        return true;
    if (a->kind != b->kind || a->size != b->size || a->fields.count != b->fields.count)
        return false;
    for (uint32_t i = 0; i < a->fields.count; i++)
        if (!type_same_shape(a->fields.items[i].type, b->fields.items[i].type))
            return false;
    return a->kind != TYPE_ARRAY || type_same_shape(a->element, b->element);
}

const char *type_description(const struct type *type) {
    static const char *const descriptions[] = {
        [TYPE_VOID] = "no value",   [TYPE_INTEGER] = "an integer", [TYPE_BOOLEAN] = "a Boolean",
        [TYPE_CLOCK] = "a clock",   [TYPE_CHANNEL] = "a channel",  [TYPE_ARRAY] = "an array",
        [TYPE_RECORD] = "a struct",
    };
    return descriptions[type->kind];
}

struct scope *scope_create(struct pool *pool, const struct scope *parent) {
    struct scope *scope = NEW(pool, struct scope);
    *scope = (struct scope){.parent = parent, .inherited = NONE, .names = {.pool = pool}};
    return scope;
}

struct symbol *scope_add(struct scope *scope, struct symbol symbol) {
    struct pool *pool = scope->names.pool;
    const uint32_t index = interner_add(&scope->names, symbol.name, strlen(symbol.name));
    if (index < scope->symbols.count) {
        const uint32_t line = span_line(scope->symbols.items[index]->span);
        fail_at(pool, symbol.span, string_format(pool, "the first is on line %u; rename one of them", line),
                "'%s' is declared twice", symbol.name);
    }
    PUSH(pool, &scope->symbols, pool_copy(pool, &symbol, sizeof symbol));
    return LAST(&scope->symbols);
}

struct symbol *scope_member(const struct scope *scope, const char *name) {
    const uint32_t index = interner_find(&scope->names, name, strlen(name));
    return index == NONE ? NULL : scope->symbols.items[index];
}

struct symbol *scope_find(const struct scope *scope, const char *name) {
    for (uint32_t visible = NONE; scope; visible = scope->inherited, scope = scope->parent) {
        const uint32_t index = interner_find(&scope->names, name, strlen(name));
        if (index < visible)
            return scope->symbols.items[index];
    }
    return NULL;
}

void scope_offer_names(const struct scope *scope, struct spelling *spelling) {
    FOR_EACH (symbol, &scope->symbols)
        spelling_offer(spelling, (*symbol)->name);
}
