// States: loading them, changing them by a move, and what they say about time.
#include "step/stepper.h"

#include <string.h>

static inline void unpack_word(struct stepper *stepper, uint32_t word) {
    const struct network *network = stepper->network;
    const struct packing *packing = network->packings.items + network->first_packing[word];
    const struct packing *const end = network->packings.items + network->first_packing[word + 1];
    int32_t *memory = stepper->machine.memory.items;
    for (const state_word bits = stepper->state[word]; packing != end; packing++)
        memory[packing->slot] = packing_value(packing, bits);
}

void stepper_init(struct stepper *stepper, struct pool *pool, const struct network *network,
                  const struct program *program) {
    *stepper = (struct stepper){
        .pool = pool,
        .network = network,
        .state = NEW_ARRAY(pool, state_word, network->state_words),
        .target = NEW_ARRAY(pool, state_word, network->state_words),
        .stopped = network->has_rates ? NEW_ARRAY(pool, bool, network->clocks.count) : NULL,
    };
    machine_init(&stepper->machine, pool, program);
    RESERVE(pool, &stepper->guards, 1);
    for (uint32_t word = 0; word < network->state_words; word++)
        unpack_word(stepper, word);
}

void stepper_load(struct stepper *stepper, const state_word *state) {
    machine_undo(&stepper->machine);
    state_word *const loaded = stepper->state;
    for (uint32_t word = 0, words = stepper->network->state_words; word < words; word++) {
        if (loaded[word] != state[word]) {
            loaded[word] = state[word];
            unpack_word(stepper, word);
        }
    }
}

enum outcome stepper_fire(struct stepper *stepper, const struct move *move) {
    const struct network *network = stepper->network;
    struct machine *machine = &stepper->machine;
    const uint32_t *edges = move_edges(stepper, move);
    machine_undo(machine);
    if (move->faulty) {
        machine->fault = move->fault;
        return OUTCOME_FAULT;
    }
    for (uint32_t i = 0; i < move->edge_count; i++) {
        const uint32_t entry = network->edges.items[edges[i]].update_entry;
        const enum outcome outcome = entry == NONE ? OUTCOME_TRUE : machine_run(machine, entry);
        if (outcome != OUTCOME_TRUE)
            return outcome;
    }
    for (uint32_t i = 0; i < move->edge_count; i++) {
        const struct edge *edge = &network->edges.items[edges[i]];
        machine_write(machine, network->processes.items[edge->process].slot, (int32_t)edge->target);
    }
    state_words_copy(network->state_words, stepper->target, stepper->state);
    FOR_EACH (written, &machine->journal)
        if (machine->memory.items[written->slot] != written->value)
            state_put(network, stepper->target, written->slot, machine->memory.items[written->slot]);
    return OUTCOME_TRUE;
}

uint32_t stepper_channel(struct stepper *stepper, const struct edge *edge) {
    if (edge->fixed_channel != NONE)
        return edge->fixed_channel;
    return machine_run(&stepper->machine, edge->channel_entry) == OUTCOME_TRUE ? (uint32_t)stepper->machine.result
                                                                               : NONE;
}

// An edge on an urgent channel has no clock guard, and so no alternatives. Where its guard is unsupported, time must
// not be allowed to pass either.
static bool urgent_guard_holds(struct stepper *stepper, const struct edge *edge) {
    struct machine *machine = &stepper->machine;
    const enum outcome outcome = edge->guard.entry == NONE ? OUTCOME_TRUE : machine_run(machine, edge->guard.entry);
    return outcome == OUTCOME_TRUE ||
           (outcome == OUTCOME_FAULT && evaluation_fault_is_unsupported(machine->program, machine->fault));
}

static bool is_urgent_send(struct stepper *stepper, const struct edge *sender) {
    const struct network *network = stepper->network;
    const uint32_t index = sender->role == ROLE_SEND ? stepper_channel(stepper, sender) : NONE;
    if (index == NONE || !network->channels.items[index].urgent || !urgent_guard_holds(stepper, sender))
        return false;
    FOR_EACH (receiver, &network->channels.items[index].receivers) {
        const struct edge *edge = &network->edges.items[*receiver];
        if (edge->process != sender->process &&
            stepper_location(stepper, edge->process) == &network->locations.items[edge->source] &&
            urgent_guard_holds(stepper, edge) && stepper_channel(stepper, edge) == index)
            return true;
    }
    return network->channels.items[index].broadcast;
}

bool stepper_allows_delay(struct stepper *stepper) {
    const struct network *network = stepper->network;
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (stepper_location(stepper, process)->urgency != URGENCY_NONE)
            return false;
    for (uint32_t process = 0; network->has_urgent_channels && process < network->processes.count; process++)
        FOR_EACH (edge, &stepper_location(stepper, process)->initiatives)
            if (is_urgent_send(stepper, &network->edges.items[*edge]))
                return false;
    return true;
}

bool stepper_is_committed(const struct stepper *stepper) {
    for (uint32_t process = 0; process < stepper->network->processes.count; process++)
        if (stepper_location(stepper, process)->urgency == URGENCY_COMMITTED)
            return true;
    return false;
}

struct constraint constraint_before(struct constraint after, const struct clock_update *updates, uint32_t count) {
    struct constraint before = after;
    for (uint32_t i = 0; i < count; i++) {
        const struct clock_update *update = &updates[i];
        if (update->clock == after.left)
            before = constraint_make(update->source, before.right, before.bound - 2 * update->offset);
        if (update->clock == after.right)
            before = constraint_make(before.left, update->source, before.bound + 2 * update->offset);
    }
    return before;
}

enum outcome stepper_invariant_before(struct stepper *stepper, const struct clock_update *updates, uint32_t count,
                                      constraint_vector *constraints) {
    stepper->invariant.count = 0;
    enum outcome outcome = stepper_invariant(stepper, &stepper->invariant);
    for (uint32_t i = 0; outcome != OUTCOME_FALSE && i < stepper->invariant.count; i++) {
        const struct constraint before = constraint_before(stepper->invariant.items[i], updates, count);
        if (before.left != before.right)
            PUSH(stepper->pool, constraints, before);
        else if (before.bound < BOUND_ZERO)
            outcome = OUTCOME_FALSE;
    }
    return outcome;
}

enum outcome stepper_enabling(struct stepper *stepper, const struct move *move, constraint_vector *constraints) {
    const struct constraints guard = move_guard(stepper, move);
    struct machine *machine = &stepper->machine;
    FOR_EACH (constraint, &guard)
        PUSH(stepper->pool, constraints, *constraint);
    enum outcome outcome = stepper_fire(stepper, move);
    if (outcome == OUTCOME_TRUE)
        outcome = stepper_invariant_before(stepper, machine->updates.items, machine->updates.count, constraints);
    machine_undo(machine);
    return outcome;
}

bool move_has_edges(const struct stepper *stepper, const struct move *move, const uint32_t *edges, uint32_t count) {
    return move->edge_count == count && memcmp(move_edges(stepper, move), edges, count * sizeof *edges) == 0;
}

bool move_involves(const struct stepper *stepper, const struct move *move, uint32_t process) {
    for (uint32_t i = 0; i < move->edge_count; i++)
        if (stepper->network->edges.items[move_edges(stepper, move)[i]].process == process)
            return true;
    return false;
}
