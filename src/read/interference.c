#include "read/interference.h"

typedef VECTOR(struct range) range_vector;

// What a term reads, or what it writes.
struct footprint {
    const struct program *program;
    bool of_writes;
    range_vector slots, clocks;
    VECTOR(const struct routine *) visited;
};

// The numbers that an address or a clock can have, each with the `width` - 1 after it.
static struct range reach_of(const struct term *number, int64_t width) {
    for (; number->kind == TERM_INDEX; number = number->a)
        width += ((int64_t)number->high - number->low) * number->stride;
    return term_is_constant(number)
               ? (struct range){number->value, (int32_t)min64(number->value + width - 1, INT32_MAX)}
               : (struct range){0, INT32_MAX};
}

static void add_slots(struct footprint *footprint, const struct term *address, int32_t width) {
    const struct range slots = reach_of(address, width);
    if (slots.high == INT32_MAX || footprint->program->slots.items[slots.low].storage != STORAGE_SCRATCH)
        PUSH(footprint->program->pool, &footprint->slots, slots);
}

static void add_clock(struct footprint *footprint, const struct term *clock) {
    const struct range clocks = reach_of(clock, 1);
    if (clocks.high > 0) // clock 0 is the constant zero
        PUSH(footprint->program->pool, &footprint->clocks, clocks);
}

static void add_own_access(struct footprint *footprint, const struct term *term) {
    if (footprint->of_writes ? term->kind == TERM_ASSIGN || term->kind == TERM_COPY : term->kind == TERM_LOAD)
        add_slots(footprint, term->a, term_width(term));
    if (footprint->of_writes ? term->kind == TERM_CLOCK_SET
                             : term->kind == TERM_CLOCK_BOUND || term->kind == TERM_CLOCK_VALUE)
        add_clock(footprint, term->a);
    if (!footprint->of_writes && term->kind == TERM_COPY)
        add_slots(footprint, term->b, term_width(term));
    if (!footprint->of_writes && term->kind == TERM_CLOCK_BOUND)
        add_clock(footprint, term->b);
}

static bool first_visit(struct footprint *footprint, const struct routine *routine) {
    FOR_EACH (earlier, &footprint->visited)
        if (*earlier == routine)
            return false;
    PUSH(footprint->program->pool, &footprint->visited, routine);
    return true;
}

static void add_accesses(struct footprint *footprint, const struct term *term) {
    if (!term)
        return;
    add_own_access(footprint, term);
    add_accesses(footprint, term->a);
    add_accesses(footprint, term->b);
    add_accesses(footprint, term->c);
    if (term->kind == TERM_CALL && first_visit(footprint, term->routine))
        add_accesses(footprint, term->routine->body);
}

static bool overlap(const range_vector *first, const range_vector *second) {
    FOR_EACH (a, first)
        FOR_EACH (b, second)
            if (a->low <= b->high && b->low <= a->high)
                return true;
    return false;
}

bool update_may_change(const struct program *program, const struct term *update, const struct term *reader) {
    struct footprint written = {program, .of_writes = true};
    struct footprint read = {program, .of_writes = false};
    add_accesses(&written, update);
    add_accesses(&read, reader);
    return overlap(&written.slots, &read.slots) || overlap(&written.clocks, &read.clocks);
}
