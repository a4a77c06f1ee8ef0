#include "analysis/ranges.h"

#include "code/arithmetic.h"
#include "code/real_functions.h"
#include "zone/bound.h"

#include <stdlib.h>

// After this many rounds, a bound that still moves goes straight to its declared limit.
enum { PRECISE_ROUNDS = 4 };

// For one access through references.
enum { MOST_ARGUMENTS = 4096, DEEPEST_REFERENCE = 64 };

static struct range clamped(int64_t low, int64_t high) {
    return (struct range){(int32_t)max64(INT32_MIN, min64(low, INT32_MAX)),
                          (int32_t)max64(INT32_MIN, min64(high, INT32_MAX))};
}

static struct range join(struct range a, struct range b) {
    return (struct range){min32(a.low, b.low), max32(a.high, b.high)};
}

static struct range meet(struct range a, struct range b) {
    return (struct range){max32(a.low, b.low), min32(a.high, b.high)};
}

// An empty range belongs to a term that is never evaluated, as far as is known yet.
static const struct range nothing = {INT32_MAX, INT32_MIN};

static bool is_empty(struct range range) {
    return range.low > range.high;
}

struct range range_of_slot(const struct program *program, uint32_t slot) {
    const struct slot *described = &program->slots.items[slot];
    const struct block *block = &program->blocks.items[described->block];
    const struct range stored = block->written ? meet(block->values, described->range) : nothing;
    if (described->storage == STORAGE_SCRATCH)
        return is_empty(stored) ? nothing : stored;
    const struct range initial = {described->initial, described->initial};
    return is_empty(stored) ? initial : join(initial, stored);
}

struct range range_of_address(const struct program *program, const struct term *address) {
    return meet(range_of_term(program, address), (struct range){0, (int32_t)program->slots.count - 1});
}

// A reference can name variables that lie far apart, so its arguments are followed one by one.
struct access {
    const struct program *program;
    slot_visitor *visit;
    void *context;
    int32_t effort; // left; after that, one range serves for all the arguments of a reference
};

static const term_vector *sources_of(const struct program *program, const struct term *address) {
    if (address->kind != TERM_LOAD || !term_is_constant(address->a))
        return NULL;
    const term_vector *sources = &program->blocks.items[program->slots.items[address->a->value].block].sources;
    return sources->count ? sources : NULL;
}

static struct range range_of_arithmetic(const struct term *term, struct range a, struct range b);

static void follow_address(struct access *access, const struct term *address, struct range offsets, uint32_t depth) {
    const struct program *program = access->program;
    const term_vector *sources =
        --access->effort > 0 && depth < DEEPEST_REFERENCE ? sources_of(program, address) : NULL;
    if (sources) {
        FOR_EACH (source, sources)
            follow_address(access, *source, offsets, depth + 1);
    } else if (address->kind == TERM_ADD || address->kind == TERM_INDEX) {
        offsets = range_of_arithmetic(address, offsets, range_of_term(program, address->b));
        if (!is_empty(offsets))
            follow_address(access, address->a, offsets, depth);
    } else if (address->kind == TERM_CONDITIONAL || address->kind == TERM_SEQUENCE) {
        follow_address(access, address->b, offsets, depth);
        if (address->c)
            follow_address(access, address->c, offsets, depth);
    } else {
        const struct range base = range_of_term(program, address);
        const struct range slots = meet(clamped((int64_t)base.low + offsets.low, (int64_t)base.high + offsets.high),
                                        (struct range){0, (int32_t)program->slots.count - 1});
        if (!is_empty(base) && !is_empty(slots))
            access->visit(access->context, slots);
    }
}

void visit_slots_at(const struct program *program, const struct term *address, int32_t width, slot_visitor *visit,
                    void *context) {
    follow_address(&(struct access){program, visit, context, MOST_ARGUMENTS}, address, (struct range){0, width - 1}, 0);
}

struct reading {
    const struct program *program;
    struct range values;
};

static void read_slots(void *context, struct range slots) {
    struct reading *reading = context;
    const struct program *program = reading->program;
    if (slots.low == slots.high)
        reading->values = join(reading->values, range_of_slot(program, (uint32_t)slots.low));
    for (uint32_t block = program->slots.items[slots.low].block;
         slots.low < slots.high && block <= program->slots.items[slots.high].block; block++)
        reading->values = join(reading->values, program->blocks.items[block].values);
}

static struct range range_of_memory(const struct program *program, const struct term *address, int32_t width) {
    struct reading reading = {program, nothing};
    visit_slots_at(program, address, width, read_slots, &reading);
    return reading.values;
}

static struct range range_of_product(struct range a, struct range b) {
    const int64_t corners[] = {(int64_t)a.low * b.low, (int64_t)a.low * b.high, (int64_t)a.high * b.low,
                               (int64_t)a.high * b.high};
    return clamped(min64(min64(corners[0], corners[1]), min64(corners[2], corners[3])),
                   max64(max64(corners[0], corners[1]), max64(corners[2], corners[3])));
}

static struct range range_of_division(enum term_kind kind, struct range a, struct range b) {
    const int64_t magnitude = max64(llabs(a.low), llabs(a.high));
    if (kind == TERM_DIVIDE)
        return a.low >= 0 && b.low > 0 ? (struct range){a.low / b.high, a.high / b.low}
                                       : clamped(-magnitude, magnitude);
    const int64_t largest = min64(magnitude, max64(1, max64(llabs(b.low), llabs(b.high))) - 1);
    return clamped(a.low < 0 ? -largest : 0, a.high > 0 ? largest : 0);
}

static struct range range_of_power(struct range a, struct range b) {
    const struct range magnitudes = clamped(1, max64(1, max64(llabs(a.low), llabs(a.high))));
    int32_t largest = 0;
    if (!arithmetic_power(magnitudes.high, max32(0, b.high), &largest))
        largest = INT32_MAX;
    return (struct range){a.low < 0 ? -largest - 1 : 0, largest};
}

static struct range range_of_bits(enum term_kind kind, struct range a, struct range b) {
    if (a.low < 0 || b.low < 0)
        return range_everything();
    if (kind == TERM_SHIFT_LEFT)
        return clamped(a.low, (int64_t)a.high << min32(b.high, 31));
    if (kind == TERM_SHIFT_RIGHT || kind == TERM_BIT_AND)
        return (struct range){0, a.high};
    return clamped(0, (int64_t)a.high + b.high);
}

static struct range range_of_arithmetic(const struct term *term, struct range a, struct range b) {
    if (is_empty(a) || is_empty(b))
        return nothing;
    switch (term->kind) {
    case TERM_INDEX: {
        const struct range valid = meet(b, (struct range){term->low, term->high});
        if (is_empty(valid))
            return nothing;
        return clamped(a.low + ((int64_t)valid.low - term->low) * term->stride,
                       a.high + ((int64_t)valid.high - term->low) * term->stride);
    }
    case TERM_ADD:
        return clamped((int64_t)a.low + b.low, (int64_t)a.high + b.high);
    case TERM_SUBTRACT:
        return clamped((int64_t)a.low - b.high, (int64_t)a.high - b.low);
    case TERM_MULTIPLY:
        return range_of_product(a, b);
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        return range_of_division(term->kind, a, b);
    case TERM_POWER:
        return range_of_power(a, b);
    case TERM_MINIMUM:
        return (struct range){min32(a.low, b.low), min32(a.high, b.high)};
    case TERM_MAXIMUM:
        return (struct range){max32(a.low, b.low), max32(a.high, b.high)};
    default:
        return range_of_bits(term->kind, a, b);
    }
}

struct range range_of_term(const struct program *program, const struct term *term) {
    if (term->kind == TERM_CONSTANT)
        return (struct range){term->value, term->value};
    if (term->real)
        return range_everything();
    if (term->kind == TERM_TO_INTEGER)
        return term->a->kind == TERM_REAL_FUNCTION &&
                       real_function_at((uint32_t)term->a->value)->result == RESULT_BOOLEAN
                   ? (struct range){0, 1}
                   : range_everything();
    if (term->kind == TERM_LOAD)
        return range_of_memory(program, term->a, 1);
    if (term->kind == TERM_CONDITIONAL)
        return join(range_of_term(program, term->b), range_of_term(program, term->c));
    if (term->kind == TERM_ASSIGN || term->kind == TERM_COPY || term->kind == TERM_SEQUENCE)
        return range_of_term(program, term->b);
    if (term->kind == TERM_INDEX || (term->kind >= TERM_ADD && term->kind <= TERM_BIT_XOR))
        return range_of_arithmetic(term, range_of_term(program, term->a), range_of_term(program, term->b));
    return (struct range){0, 1};
}

static bool widen(struct block *block, struct range stored, bool precise) {
    stored = meet(stored, block->declared);
    if (is_empty(stored))
        return false;
    const struct range old = block->values;
    const bool changed = !block->written || stored.low < old.low || stored.high > old.high;
    block->written = true;
    block->values = join(old, stored);
    precise |= is_empty(old);
    if (!precise && stored.low < old.low)
        block->values.low = block->declared.low;
    if (!precise && stored.high > old.high)
        block->values.high = block->declared.high;
    return changed;
}

struct writing {
    struct program *program;
    struct range stored;
    bool precise, changed;
};

static void write_slots(void *context, struct range slots) {
    struct writing *writing = context;
    struct program *program = writing->program;
    for (uint32_t i = program->slots.items[slots.low].block; i <= program->slots.items[slots.high].block; i++) {
        struct block *block = &program->blocks.items[i];
        if (program->slots.items[block->first].storage != STORAGE_CONSTANT)
            writing->changed |= widen(block, writing->stored, writing->precise);
    }
}

static bool apply_store(struct program *program, const struct term *store, bool precise) {
    const struct range stored =
        store->kind == TERM_COPY ? range_of_memory(program, store->b, store->value) : range_of_term(program, store->b);
    struct writing writing = {program, stored, precise, false};
    visit_slots_at(program, store->a, term_width(store), write_slots, &writing);
    return writing.changed;
}

// The same constant, or the same parameter passed on, is listed once.
static bool is_new_source(struct interner *seen, uint32_t slot, const struct term *source) {
    const struct term *plain = source->kind == TERM_LOAD ? source->a : source;
    const int32_t key[] = {(int32_t)slot, (int32_t)source->kind, plain->value};
    const uint32_t known = seen->keys.count;
    return !term_is_constant(plain) || interner_add(seen, key, sizeof key) == known;
}

// No model can take the address of a slot that holds one, so such a slot has no other sources.
static void list_sources(struct program *program) {
    struct interner seen = {.pool = pool_child(program->pool)};
    FOR_EACH (block, &program->blocks)
        block->sources = (term_vector){0};
    FOR_EACH (store, &program->stores) {
        const struct term *address = (*store)->a;
        const struct slot *slot = term_is_constant(address) ? &program->slots.items[address->value] : NULL;
        struct block *block = slot && slot->storage == STORAGE_SCRATCH ? &program->blocks.items[slot->block] : NULL;
        if (block && block->count == 1 && (*store)->kind == TERM_ASSIGN &&
            is_new_source(&seen, block->first, (*store)->b))
            PUSH(program->pool, &block->sources, (*store)->b);
    }
    pool_destroy(seen.pool);
}

void ranges_infer(struct program *program) {
    list_sources(program);
    bool changed = true;
    for (uint32_t round = 0; changed; round++) {
        changed = false;
        // Alternating the direction lets a long chain of assignments settle in few rounds.
        for (uint32_t i = 0; i < program->stores.count; i++) {
            const uint32_t next = round % 2 ? program->stores.count - 1 - i : i;
            changed |= apply_store(program, program->stores.items[next], round < PRECISE_ROUNDS);
        }
    }
}

static bool is_within(struct range inner, struct range outer) {
    return is_empty(inner) || (inner.low >= outer.low && inner.high <= outer.high);
}

// The ranges of arithmetic stop at the ends of the 32 bits, so one that stays clear of them cannot overflow.
static bool operation_may_fail(const struct program *program, const struct term *term) {
    switch (term->kind) {
    case TERM_INDEX:
        return !is_within(range_of_term(program, term->b), (struct range){term->low, term->high});
    case TERM_ADD:
    case TERM_SUBTRACT:
    case TERM_MULTIPLY:
        return !is_within(range_of_term(program, term), (struct range){INT32_MIN + 1, INT32_MAX - 1});
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        return range_of_term(program, term->b).low <= 0;
    case TERM_CLOCK_BOUND:
        return !is_within(range_of_term(program, term->c),
                          (struct range){-LARGEST_CLOCK_CONSTANT, LARGEST_CLOCK_CONSTANT});
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
    case TERM_POWER:
    case TERM_UNSUPPORTED:
    case TERM_TO_INTEGER:
        return true;
    default:
        return term->kind >= TERM_ASSIGN;
    }
}

bool term_may_fail(const struct program *program, const struct term *term) {
    return term && (operation_may_fail(program, term) || term_may_fail(program, term->a) ||
                    term_may_fail(program, term->b) || term_may_fail(program, term->c));
}
