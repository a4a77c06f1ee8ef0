#include "certify/situation.h"

void situation_init(struct situation *situation, struct scratch *scratch, const struct network *network,
                    const struct program *program) {
    struct pool *pool = scratch->pool;
    const uint32_t slot_count = network->program.slots.count;
    *situation = (struct situation){network, scratch, .index_of = NEW_ARRAY(pool, uint32_t, slot_count)};
    machine_init(&situation->machine, pool, program);
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        situation->index_of[slot] = situation->slots.count;
        if (program->slots.items[slot].storage == STORAGE_STATE)
            PUSH(pool, &situation->slots, slot);
    }
    situation->values = NEW_ARRAY(pool, int32_t, situation->slots.count);
    situation->bases = NEW_ARRAY(pool, int32_t, situation->slots.count);
    FOR_EACH (process, &network->processes)
        situation->bases[situation->index_of[process->slot]] = (int32_t)process->first_location;
}

const struct location *situation_location(const struct situation *situation, uint32_t process) {
    const struct network *network = situation->network;
    return &network->locations.items[situation->machine.memory.items[network->processes.items[process].slot]];
}

uint32_t situation_channel(struct situation *situation, const struct edge *edge) {
    struct machine *machine = &situation->machine;
    if (edge->fixed_channel != NONE)
        return edge->fixed_channel;
    return machine_run(machine, edge->channel_entry) == OUTCOME_TRUE ? (uint32_t)machine->result : NONE;
}

// The code may hold in several ways. That is convex only if one of them holds at any time.
static enum outcome add_evaluated_invariant(struct situation *situation, const struct condition *invariant,
                                            constraint_vector *constraints, rate_vector *rates) {
    struct machine *machine = &situation->machine;
    const uint32_t start = constraints->count;
    uint32_t ways = 0;
    bool timeless = false;
    bool faulty = false;
    do {
        machine->constraints.count = machine->rates.count = 0;
        const enum outcome outcome = faulty ? OUTCOME_FALSE : machine_run(machine, invariant->entry);
        if (outcome == OUTCOME_FALSE)
            continue;
        ways++;
        faulty = outcome == OUTCOME_FAULT;
        timeless |= machine->constraints.count == 0;
        FOR_EACH (constraint, &machine->constraints)
            PUSH(machine->pool, constraints, *constraint);
        FOR_EACH (rate, &machine->rates)
            PUSH(machine->pool, rates, *rate);
    } while (machine_next_alternative(machine));
    if (timeless)
        constraints->count = start;
    else if (ways > 1)
        refuse_at(machine->pool, invariant->term->span, NULL, "this invariant is not convex");
    return faulty ? OUTCOME_FAULT : ways ? OUTCOME_TRUE : OUTCOME_FALSE;
}

enum outcome situation_find_invariant(struct situation *situation, constraint_vector *constraints, rate_vector *rates) {
    enum outcome outcome = OUTCOME_TRUE;
    constraints->count = rates->count = 0;
    for (uint32_t process = 0; outcome == OUTCOME_TRUE && process < situation->network->processes.count; process++) {
        const struct condition *invariant = &situation_location(situation, process)->invariant;
        FOR_EACH (constraint, &invariant->fixed)
            PUSH(situation->machine.pool, constraints, *constraint);
        if (invariant->entry != NONE)
            outcome = add_evaluated_invariant(situation, invariant, constraints, rates);
    }
    return outcome;
}

// An edge on an urgent channel has no clock guard.
static bool is_ready_on(struct situation *situation, const struct edge *edge, uint32_t channel) {
    return situation_channel(situation, edge) == channel &&
           (edge->guard.entry == NONE || machine_run(&situation->machine, edge->guard.entry) == OUTCOME_TRUE);
}

static bool can_send_urgently(struct situation *situation, const struct edge *sender) {
    const struct network *network = situation->network;
    const uint32_t index = sender->role == ROLE_SEND ? situation_channel(situation, sender) : NONE;
    if (index == NONE || !network->channels.items[index].urgent || !is_ready_on(situation, sender, index))
        return false;
    FOR_EACH (receiver, &network->channels.items[index].receivers) {
        const struct edge *edge = &network->edges.items[*receiver];
        if (edge->process != sender->process &&
            situation_location(situation, edge->process) == &network->locations.items[edge->source] &&
            is_ready_on(situation, edge, index))
            return true;
    }
    return network->channels.items[index].broadcast;
}

void situation_load(struct situation *situation, const int32_t *values) {
    const struct network *network = situation->network;
    struct machine *machine = &situation->machine;
    machine_undo(machine);
    for (uint32_t i = 0; i < situation->slots.count; i++) {
        situation->values[i] = values[i];
        machine->memory.items[situation->slots.items[i]] = values[i] + situation->bases[i];
    }
    const enum outcome outcome = situation_find_invariant(situation, &situation->invariant, &situation->rates);
    if (outcome == OUTCOME_FAULT)
        machine_raise(machine, machine->fault);
    situation->valid = outcome == OUTCOME_TRUE;
    situation->delays = true;
    situation->committed = false;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const struct location *location = situation_location(situation, process);
        situation->committed |= location->urgency == URGENCY_COMMITTED;
        situation->delays &= location->urgency == URGENCY_NONE;
        for (uint32_t i = 0; network->has_urgent_channels && situation->delays && i < location->initiatives.count; i++)
            situation->delays = !can_send_urgently(situation, &network->edges.items[location->initiatives.items[i]]);
    }
}

const struct dbm *situation_valid_part(const struct situation *situation, const struct dbm *zone) {
    return dbm_and_all(situation->scratch, situation->valid ? zone : NULL, situation->invariant.items,
                       situation->invariant.count);
}

const bool *situation_stopped(const struct situation *situation, const struct dbm *zone) {
    bool *stopped = NULL;
    FOR_EACH (rate, &situation->rates) {
        if (!situation->delays || !zone->over->places[rate->clock] || rate->rate == 1)
            continue;
        FOR_EACH (other, &situation->rates)
            if (other->clock == rate->clock && other->rate != 0)
                pool_fail(situation->machine.pool, FAULT_UNSUPPORTED, "a clock has a rate other than 0 or 1");
        if (!stopped)
            stopped = memset(scratch_take(situation->scratch, zone->over->total), false, zone->over->total);
        stopped[rate->clock] = true;
    }
    return stopped;
}

const struct dbm *situation_future(const struct situation *situation, const struct dbm *zone) {
    if (!zone || !situation->delays)
        return zone;
    return situation_valid_part(situation, dbm_future(situation->scratch, zone, situation_stopped(situation, zone)));
}

bool situation_can_wait_for_ever(const struct situation *situation) {
    FOR_EACH (constraint, &situation->invariant)
        if (constraint->left && !constraint->right)
            return false;
    return situation->delays;
}
