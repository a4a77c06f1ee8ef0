#include "model/scope.h"

#include "base/text.h"

#include <string.h>

const struct type type_void = {.kind = TYPE_VOID};
const struct type type_integer = {.kind = TYPE_INTEGER, .range = {INT16_MIN, INT16_MAX}, .size = 1};
const struct type type_wide_integer = {.kind = TYPE_INTEGER, .range = {INT32_MIN, INT32_MAX}, .size = 1};
const struct type type_boolean = {.kind = TYPE_BOOLEAN, .range = {0, 1}, .size = 1, .bounded = true};
const struct type type_real = {.kind = TYPE_REAL, .range = {INT32_MIN, INT32_MAX}, .size = 2};
const struct type type_string = {.kind = TYPE_STRING, .range = {0, INT32_MAX}, .size = 1};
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

static int64_t total_size(const struct type *type) {
    return (int64_t)type->size + type->embedded[EMBEDDED_CLOCKS] + type->embedded[EMBEDDED_CHANNELS];
}

const struct type *type_array(struct pool *pool, struct span span, const struct type *element, struct range indices) {
    const int64_t length = (int64_t)indices.high - indices.low + 1;
    if (length <= 0)
        fail_at(pool, span, "an array has at least one element", "the size of this array is not positive");
    if (length * total_size(element) > MOST_SLOTS)
        fail_at(pool, span, "use a smaller array", "this array has more than the limit of %d values", MOST_SLOTS);
    struct type type = {.kind = TYPE_ARRAY,
                        .range = indices,
                        .size = (uint32_t)length * element->size,
                        .depth = type_depth_around(pool, span, element),
                        .constant = element->constant,
                        .element = element};
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++)
        type.embedded[kind] = (uint32_t)length * element->embedded[kind];
    return pool_copy(pool, &type, sizeof type);
}

void type_add_field(struct pool *pool, struct span span, struct type *record, const char *name,
                    const struct type *type) {
    struct field field = {.name = name, .type = type, .offset = record->size};
    const enum type_kind base = type_base(type)->kind;
    record->size += base == TYPE_CLOCK || base == TYPE_CHANNEL ? 0 : type->size;
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++) {
        field.embedded[kind] = record->embedded[kind];
        record->embedded[kind] += type_count(type, kind);
    }
    PUSH(pool, &record->fields, field);
    record->depth = (uint32_t)max64(record->depth, type_depth_around(pool, span, type));
    if (total_size(record) > MOST_SLOTS)
        fail_at(pool, span, "use smaller arrays", "this struct has more than the limit of %d values", MOST_SLOTS);
}

const struct type *type_without_clocks(struct pool *pool, struct span span, const struct type *type) {
    if (type_count(type, EMBEDDED_CLOCKS) == 0)
        return type;
    if (type->kind == TYPE_CLOCK)
        return &type_real;
    if (type->kind == TYPE_ARRAY)
        return type_array(pool, span, type_without_clocks(pool, span, type->element), type->range);
    struct type record = {.kind = TYPE_RECORD, .constant = type->constant};
    FOR_EACH (field, &type->fields)
        type_add_field(pool, span, &record, field->name, type_without_clocks(pool, span, field->type));
    return pool_copy(pool, &record, sizeof record);
}

const struct type *type_base(const struct type *type) {
    while (type->kind == TYPE_ARRAY)
        type = type->element;
    return type;
}

bool type_is_scalar(const struct type *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_BOOLEAN;
}

bool type_is_aggregate(const struct type *type) {
    return type->kind == TYPE_ARRAY || type->kind == TYPE_RECORD;
}

uint32_t type_length(const struct type *aggregate) {
    return aggregate->kind == TYPE_ARRAY ? (uint32_t)(aggregate->range.high - aggregate->range.low) + 1
                                         : aggregate->fields.count;
}

uint32_t type_count(const struct type *type, enum embedded kind) {
    const bool alone = type_base(type)->kind == (kind == EMBEDDED_CLOCKS ? TYPE_CLOCK : TYPE_CHANNEL);
    return alone ? type->size : type->embedded[kind];
}

bool type_is_data(const struct type *type) {
    return type_count(type, EMBEDDED_CLOCKS) == 0 && type_count(type, EMBEDDED_CHANNELS) == 0;
}

bool type_same_shape(const struct type *a, const struct type *b) {
    if (type_is_scalar(a) && type_is_scalar(b))
        return true;
    if (a->kind != b->kind || type_length(a) != type_length(b))
        return false;
    for (uint32_t i = 0; i < a->fields.count; i++)
        if (!type_same_shape(a->fields.items[i].type, b->fields.items[i].type))
            return false;
    return a->kind != TYPE_ARRAY || type_same_shape(a->element, b->element);
}

// A constant int has no range to UPPAAL, and so matches any.
static bool has_no_range(const struct type *type) {
    return type->kind == TYPE_INTEGER && !type->bounded && type->range.high == INT32_MAX;
}

bool type_equivalent(const struct type *a, const struct type *b) {
    if (a->kind != b->kind || type_length(a) != type_length(b))
        return false;
    if (has_no_range(a) || has_no_range(b))
        return true;
    if (a->range.low != b->range.low || a->range.high != b->range.high || a->urgent != b->urgent ||
        (!a->urgent && a->broadcast != b->broadcast))
        return false;
    for (uint32_t i = 0; i < a->fields.count; i++)
        if (!string_equal(a->fields.items[i].name, b->fields.items[i].name) ||
            !type_equivalent(a->fields.items[i].type, b->fields.items[i].type))
            return false;
    return a->kind != TYPE_ARRAY || type_equivalent(a->element, b->element);
}

const char *type_description(const struct type *type) {
    static const char *const descriptions[] = {
        [TYPE_VOID] = "no value",   [TYPE_INTEGER] = "an integer", [TYPE_BOOLEAN] = "a Boolean",
        [TYPE_CLOCK] = "a clock",   [TYPE_CHANNEL] = "a channel",  [TYPE_ARRAY] = "an array",
        [TYPE_RECORD] = "a struct", [TYPE_REAL] = "a double",      [TYPE_STRING] = "a string",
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
