#include "step/plan.h"

#include <string.h>

// Neighbouring slots of one word make one change. Returns how many there are.
static uint32_t write_changes(const struct stepper *stepper, struct word_change *changes) {
    const struct network *network = stepper->network;
    uint32_t count = 0;
    FOR_EACH (written, &stepper->machine.journal) {
        if (network->packing_of[written->slot] == NONE)
            continue;
        const struct packing *packing = &network->packings.items[network->packing_of[written->slot]];
        if (count == 0 || changes[count - 1].word != packing->word)
            changes[count++] = (struct word_change){packing->word, ~(state_word)0, 0};
        changes[count - 1].kept &= ~(packing->mask << packing->shift);
        changes[count - 1].bits = stepper->target[packing->word] & ~changes[count - 1].kept;
    }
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
                          faulty};
    plans->count += plan->words;
}

bool plans_add(struct stepper *stepper, index_vector *plans) {
    bool sound = true;
    FOR_EACH (move, &stepper->moves) {
        if (stepper->moves.count > MANY_MOVES)
            pool_poll(stepper->pool);
        const enum outcome outcome = stepper_fire(stepper, move);
        if (outcome != OUTCOME_FALSE)
            add_plan(stepper, move, outcome == OUTCOME_FAULT, plans);
        sound &= outcome != OUTCOME_FAULT;
    }
    return sound;
}
