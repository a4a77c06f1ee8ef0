#include "model/ranges.h"

#include <stdlib.h>

// After this many rounds, a bound that still moves goes straight to its declared limit.
enum { PRECISE_ROUNDS = 4 };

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

static struct range range_of_memory(const struct program *program, struct range addresses) {
    if (is_empty(addresses))
        return nothing;
    if (addresses.low == addresses.high)
        return range_of_slot(program, (uint32_t)addresses.low);
    const uint32_t first = program->slots.items[addresses.low].block;
    struct range range = program->blocks.items[first].values;
    for (uint32_t block = first + 1; block <= program->slots.items[addresses.high].block; block++)
        range = join(range, program->blocks.items[block].values);
    return range;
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
    if (term->kind == TERM_LOAD)
        return range_of_memory(program, range_of_address(program, term->a));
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

static bool apply_store(struct program *program, const struct term *store, bool precise) {
    struct range stored = range_of_term(program, store->b);
    if (store->kind == TERM_COPY && !is_empty(stored)) {
        struct range from = range_of_address(program, store->b);
        from.high = min32(from.high + store->value, (int32_t)program->slots.count) - 1;
        stored = range_of_memory(program, from);
    }
    const struct range to = range_of_address(program, store->a);
    if (is_empty(to))
        return false;
    bool changed = false;
    for (uint32_t i = program->slots.items[to.low].block; i <= program->slots.items[to.high].block; i++) {
        struct block *block = &program->blocks.items[i];
        if (program->slots.items[block->first].storage != STORAGE_CONSTANT)
            changed |= widen(block, stored, precise);
    }
    return changed;
}

void ranges_infer(struct program *program) {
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
