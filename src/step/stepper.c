// States: loading them, changing them by a move, and what they say about time.
#include "step/moves.h"

#include <string.h>

static void unpack_word(struct stepper *stepper, uint32_t word) {
    const struct network *network = stepper->network;
    int32_t *memory = stepper->machine.memory.items;
    const state_word bits = stepper->state[word];
    for (uint32_t i = network->first_packing[word]; i < network->first_packing[word + 1]; i++)
        memory[network->packings.items[i].slot] = packing_value(&network->packings.items[i], bits);
}

void stepper_init(struct stepper *stepper, struct pool *pool, const struct network *network,
                  const struct program *program) {
    *stepper = (struct stepper){
        .pool = pool,
        .network = network,
        .state = NEW_ARRAY(pool, state_word, network->state_words),
        .target = NEW_ARRAY(pool, state_word, network->state_words),
    };
    machine_init(&stepper->machine, pool, program);
    RESERVE(pool, &stepper->guards, 1);
    for (uint32_t word = 0; word < network->state_words; word++)
        unpack_word(stepper, word);
}

void stepper_load(struct stepper *stepper, const state_word *state) {
    machine_undo(&stepper->machine);
    for (uint32_t word = 0; word < stepper->network->state_words; word++) {
        if (stepper->state[word] != state[word]) {
            stepper->state[word] = state[word];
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
    for (uint32_t word = 0; word < network->state_words; word++)
        stepper->target[word] = stepper->state[word];
    FOR_EACH (written, &machine->journal)
        state_put(network, stepper->target, written->slot, machine->memory.items[written->slot]);
    return OUTCOME_TRUE;
}

// An invariant with alternatives is convex only if at most one of them holds, or one holds at any time.
static enum outcome add_dynamic_invariant(struct stepper *stepper, const struct location *location,
                                          constraint_vector *constraints) {
    struct machine *machine = &stepper->machine;
    const uint32_t start = constraints->count;
    uint32_t holding = 0;
    bool timeless = false;
    bool faulty = false;
    do {
        machine->constraints.count = 0;
        const enum outcome outcome = faulty ? OUTCOME_FALSE : machine_run(machine, location->invariant.entry);
        faulty |= outcome == OUTCOME_FAULT;
        if (outcome != OUTCOME_TRUE)
            continue;
        holding++;
        if (machine->rates.count)
            refuse_at(stepper->pool, location->invariant.term->span, NULL, "clock rates are not supported");
        timeless |= machine->constraints.count == 0;
        FOR_EACH (constraint, &machine->constraints)
            PUSH(stepper->pool, constraints, *constraint);
    } while (machine_next_alternative(machine));
    if (faulty)
        return OUTCOME_FAULT;
    if (timeless)
        constraints->count = start;
    else if (holding > 1)
        refuse_at(stepper->pool, location->invariant.term->span, "split the location, one for each alternative",
                  "an invariant with a choice between clock constraints is not supported");
    return holding ? OUTCOME_TRUE : OUTCOME_FALSE;
}

enum outcome stepper_invariant(struct stepper *stepper, constraint_vector *constraints) {
    for (uint32_t process = 0; process < stepper->network->processes.count; process++) {
        const struct location *location = stepper_location(stepper, process);
        FOR_EACH (constraint, &location->invariant.fixed)
            PUSH(stepper->pool, constraints, *constraint);
        const enum outcome outcome =
            location->invariant.entry == NONE ? OUTCOME_TRUE : add_dynamic_invariant(stepper, location, constraints);
        if (outcome != OUTCOME_TRUE)
            return outcome;
    }
    return OUTCOME_TRUE;
}

uint32_t stepper_channel(struct stepper *stepper, const struct edge *edge) {
    if (edge->fixed_channel != NONE)
        return edge->fixed_channel;
    return machine_run(&stepper->machine, edge->channel_entry) == OUTCOME_TRUE ? (uint32_t)stepper->machine.result
                                                                               : NONE;
}

// An edge on an urgent channel has no clock guard, and so no alternatives.
static bool urgent_guard_holds(struct stepper *stepper, const struct edge *edge) {
    return edge->guard.entry == NONE || machine_run(&stepper->machine, edge->guard.entry) == OUTCOME_TRUE;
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

// The same constraint, in terms of the clocks before the updates.
static struct constraint pull_back(const struct machine *machine, struct constraint after) {
    struct constraint before = after;
    FOR_EACH (update, &machine->updates) {
        if (update->clock == after.left)
            before = constraint_make(update->source, before.right, before.bound - 2 * update->offset);
        if (update->clock == after.right)
            before = constraint_make(before.left, update->source, before.bound + 2 * update->offset);
    }
    return before;
}

bool stepper_enabling(struct stepper *stepper, const struct move *move, constraint_vector *constraints) {
    const struct constraints guard = move_guard(stepper, move);
    FOR_EACH (constraint, &guard)
        PUSH(stepper->pool, constraints, *constraint);
    stepper->invariant.count = 0;
    enum outcome outcome = stepper_fire(stepper, move);
    if (outcome == OUTCOME_TRUE)
        outcome = stepper_invariant(stepper, &stepper->invariant);
    for (uint32_t i = 0; outcome == OUTCOME_TRUE && i < stepper->invariant.count; i++) {
        const struct constraint before = pull_back(&stepper->machine, stepper->invariant.items[i]);
        if (before.left != before.right)
            PUSH(stepper->pool, constraints, before);
        else if (before.bound < BOUND_ZERO)
            outcome = OUTCOME_FALSE;
    }
    machine_undo(&stepper->machine);
    return outcome != OUTCOME_FALSE;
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
