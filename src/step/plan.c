#include "step/plan.h"

#include <string.h>

// A broadcast has a long key for each set of receivers, and those seldom come again. So long keys run out first.
enum { MOST_TIMING_BYTES = 1 << 20 };

// Neighbouring slots of one word make one change. Returns how many there are.
static uint32_t write_changes(const struct stepper *stepper, struct word_change *changes) {
    const struct network *network = stepper->network;
    const uint32_t *const packing_of = network->packing_of;
    const struct packing *const packings = network->packings.items;
    uint32_t count = 0;
    uint32_t word = NONE;
    state_word changed = 0;
    FOR_EACH (written, &stepper->machine.journal) {
        if (packing_of[written->slot] == NONE)
            continue;
        const struct packing *packing = &packings[packing_of[written->slot]];
        count += packing->word != word;
        changed = (packing->word == word ? changed : 0) | packing->mask << packing->shift;
        word = packing->word;
        changes[count - 1].word = word;
        changes[count - 1].kept = ~changed;
    }
    for (uint32_t i = 0; i < count; i++)
        changes[i].bits = stepper->target[changes[i].word] & ~changes[i].kept;
    return count;
}

static void add_plan(const struct stepper *stepper, const struct move *move, bool faulty, index_vector *plans) {
    const struct machine *machine = &stepper->machine;
    const size_t most_bytes = sizeof(struct plan) + move->constraint_count * sizeof(struct constraint) +
                              machine->journal.count * sizeof(struct word_change) +
                              machine->updates.count * sizeof(struct clock_update) +
                              move->edge_count * sizeof(uint32_t) + sizeof machine->fault;
    RESERVE(stepper->pool, plans, most_bytes / sizeof(uint32_t));
    struct plan *plan = (struct plan *)(plans->items + plans->count);
    struct constraint *guard = (struct constraint *)(plan + 1);
    for (uint32_t i = 0; i < move->constraint_count; i++)
        guard[i] = move_guard(stepper, move).items[i];
    struct word_change *changes = (struct word_change *)(guard + move->constraint_count);
    const uint32_t change_count = faulty ? 0 : write_changes(stepper, changes);
    struct clock_update *updates = (struct clock_update *)(changes + change_count);
    for (uint32_t i = 0; i < machine->updates.count; i++)
        updates[i] = machine->updates.items[i];
    uint32_t *edges = (uint32_t *)(updates + machine->updates.count);
    for (uint32_t i = 0; i < move->edge_count; i++)
        edges[i] = move_edges(stepper, move)[i];
    struct evaluation_fault *fault = (struct evaluation_fault *)(edges + move->edge_count);
    if (faulty)
        *fault = machine->fault;
    *plan = (struct plan){(uint32_t)((uint32_t *)(fault + faulty) - (uint32_t *)plan),
                          move->constraint_count,
                          change_count,
                          machine->updates.count,
                          move->edge_count & INT32_MAX,
                          faulty,
                          0,
                          0};
    plans->count += plan->words;
}

static uint32_t *put_words(uint32_t *next, const void *items, size_t size) {
    memcpy(next, items, size);
    return next + size / sizeof *next;
}

static uint32_t number_for(struct interner *timings, const uint32_t *key, const uint32_t *end) {
    const size_t size = (size_t)(end - key) * sizeof *key;
    const bool has_room = timings->keys.count * size < MOST_TIMING_BYTES;
    return 1 + (has_room ? interner_add(timings, key, size) : interner_find(timings, key, size));
}

// The keys are written behind the plans. Their first word tells the two kinds apart.
static void number_plan(struct pool *pool, struct interner *timings, index_vector *plans, uint32_t offset) {
    RESERVE(pool, plans, plan_at(plans, offset)->words);
    struct plan *plan = (struct plan *)(plans->items + offset);
    const struct constraints guard = plan_guard(plan);
    uint32_t *const key = plans->items + plans->count;
    uint32_t *next = put_words(key, (uint32_t[]){NONE, guard.count}, 2 * sizeof *key);
    FOR_EACH (constraint, &guard)
        next = put_words(next, &(bound_t){constraint->bound}, sizeof(bound_t));
    plan->constants = number_for(timings, key, next);
    next = put_words(key, (uint32_t[]){plan->update_count, guard.count}, 2 * sizeof *key);
    next = put_words(next, guard.items, guard.count * sizeof *guard.items);
    next = put_words(next, plan_updates(plan), plan->update_count * sizeof(struct clock_update));
    plan->timing = number_for(timings, key, put_words(next, plan_edges(plan), plan->edge_count * sizeof *key));
}

bool plans_add(struct stepper *stepper, struct interner *timings, index_vector *plans) {
    bool sound = true;
    FOR_EACH (move, &stepper->moves) {
        if (stepper->moves.count > MANY_MOVES)
            pool_poll(stepper->pool);
        const enum outcome outcome = stepper_fire(stepper, move);
        const uint32_t offset = plans->count;
        if (outcome != OUTCOME_FALSE)
            add_plan(stepper, move, outcome == OUTCOME_FAULT, plans);
        if (outcome == OUTCOME_TRUE && timings)
            number_plan(stepper->pool, timings, plans, offset);
        sound &= outcome != OUTCOME_FAULT;
    }
    return sound;
}

uint32_t plans_count(const index_vector *plans) {
    uint32_t count = 0;
    for (uint32_t offset = 0; offset < plans->count; offset += plan_at(plans, offset)->words)
        count++;
    return count;
}

void plan_list_add_copies(struct plan_list *list, struct pool *pool, const index_vector *plans) {
    if (plans->count == 0)
        return;
    const struct plan *plan = COPY_ARRAY(pool, plans->items, plans->count);
    PUSH(pool, &list->copies, (struct plan_copy){plan, plans->count * sizeof *plans->items});
    for (uint32_t left = plans->count; left > 0; left -= plan->words, plan = plan_after(plan))
        PUSH(pool, list, plan);
}

void plan_list_clear(struct plan_list *list, struct pool *pool) {
    FOR_EACH (copy, &list->copies)
        pool_release(pool, (void *)copy->first, copy->size);
    list->count = list->copies.count = 0;
}
