#include "code/program.h"

#include "base/text.h"

#include <stdlib.h>

void program_init(struct program *program, struct pool *pool) {
    *program = (struct program){.pool = pool, .literals = {.pool = pool}};
}

void program_extend(struct program *program, struct pool *pool, const struct program *base) {
    *program = *base;
    program->pool = pool;
    program->literals = (struct interner){.pool = pool};
    program->literal_slots = program->temporaries = (index_vector){0};
    UNSHARE(pool, &program->slots);
    UNSHARE(pool, &program->blocks);
    UNSHARE(pool, &program->code);
    UNSHARE(pool, &program->origins);
    UNSHARE(pool, &program->stores);
}

bool difference_is_guessed(const struct difference_guess *guess, int32_t value) {
    FOR_EACH (range, &guess->magnitudes)
        if (abs(value) >= range->low && abs(value) <= range->high)
            return true;
    return false;
}

void difference_miss(struct pool *pool, struct difference_guess *guess, int32_t value) {
    guess->missed = abs(value);
    pool_fail(pool, FAULT_UNSUPPORTED, "a clock difference is compared with %d, which the search did not foresee",
              value);
}

void program_begin_block(struct program *program) {
    const struct range nothing = {INT32_MAX, INT32_MIN};
    PUSH(program->pool, &program->blocks, (struct block){program->slots.count, 0, nothing, nothing, .written = false});
}

uint32_t program_add_slot(struct program *program, struct span span, struct slot slot) {
    if (program->slots.count == MOST_SLOTS)
        fail_at(program->pool, span, "use smaller arrays", "the model needs more than the limit of %d values",
                MOST_SLOTS);
    struct block *block = &LAST(&program->blocks);
    block->count++;
    block->declared =
        (struct range){min32(block->declared.low, slot.range.low), max32(block->declared.high, slot.range.high)};
    if (slot.storage != STORAGE_SCRATCH)
        block->values = (struct range){min32(block->values.low, slot.initial), max32(block->values.high, slot.initial)};
    slot.block = program->blocks.count - 1;
    PUSH(program->pool, &program->slots, slot);
    return program->slots.count - 1;
}

uint32_t program_add_real(struct program *program, struct span span, struct slot slot, double initial) {
    int32_t halves[2];
    real_to_slots(initial, halves);
    slot.real = true;
    slot.range = range_everything();
    for (uint32_t i = 0; i < COUNT_OF(halves); i++) {
        slot.initial = halves[i];
        program_add_slot(program, span, slot);
    }
    return program->slots.count - COUNT_OF(halves);
}

uint32_t program_add_scratch(struct program *program, struct span span) {
    program_begin_block(program);
    return program_add_slot(program, span, (struct slot){.range = range_everything(), .storage = STORAGE_SCRATCH});
}

uint32_t program_literal(struct program *program, struct span span, int32_t value) {
    const uint32_t index = interner_add(&program->literals, &value, sizeof value);
    if (index == program->literal_slots.count) {
        program_begin_block(program);
        const struct slot slot = {.range = {value, value}, .initial = value, .storage = STORAGE_CONSTANT};
        PUSH(program->pool, &program->literal_slots, program_add_slot(program, span, slot));
    }
    return program->literal_slots.items[index];
}

const struct term *program_load(const struct program *program, struct span span, const struct term *address) {
    if (term_is_constant(address) && program->slots.items[address->value].storage == STORAGE_CONSTANT)
        return term_constant(program->pool, span, program->slots.items[address->value].initial);
    return term_load(program->pool, span, address);
}

const char *slot_value_text(struct pool *pool, const struct program *program, uint32_t slot, int32_t value) {
    if (program->slots.items[slot].boolean)
        return value ? "true" : "false";
    FOR_EACH (known, &program->blocks.items[program->slots.items[slot].block].names)
        if (known->value == value)
            return known->name;
    return string_format(pool, "%d", value);
}

const char *block_name(struct pool *pool, const struct program *program, uint32_t block) {
    const struct block *whole = &program->blocks.items[block];
    const char *first = program->slots.items[whole->first].name;
    const char *last = program->slots.items[whole->first + whole->count - 1].name;
    if (!first || !last || string_equal(first, last))
        return first ? first : "?";
    size_t length = 0;
    while (first[length] == last[length])
        length++;
    while (length && !strchr("[.", first[length]))
        length--;
    return string_format(pool, "%.*s", (int)length, first);
}
