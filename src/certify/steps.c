// Every kind of step is a row of parts to fill: each offers the edges of one process, or of all receivers of a binary
// channel. An optional part stays empty exactly where none of its guards holds.
#include "certify/steps.h"

#include "analysis/ranges.h"

// One way for the guard of an edge to hold, besides its fixed constraints.
struct offer {
    const struct edge *edge;
    const struct constraint *constraints;
    uint32_t count;
    const struct evaluation_fault *fault;
    struct offer *next;
};

struct part {
    struct offer *offers;
    bool optional;
    const struct part *next;
};

struct enumeration {
    struct situation *situation;
    const struct network *network;
    struct scratch *scratch;
    struct enabled_step *steps;
};

static void *keep(struct scratch *scratch, const void *bytes, size_t size) {
    void *copy = scratch_take(scratch, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

static const struct evaluation_fault *latest_fault(const struct enumeration *e) {
    return keep(e->scratch, &e->situation->machine.fault, sizeof(struct evaluation_fault));
}

static struct offer *offers_of_code(const struct enumeration *e, const struct edge *edge, uint32_t entry,
                                    struct offer *rest) {
    struct machine *machine = &e->situation->machine;
    do {
        machine->constraints.count = 0;
        const enum outcome outcome = entry == NONE ? OUTCOME_TRUE : machine_run(machine, entry);
        if (outcome == OUTCOME_FALSE)
            continue;
        const uint32_t count = machine->constraints.count;
        const struct offer offer = {
            edge, count ? keep(e->scratch, machine->constraints.items, count * sizeof(struct constraint)) : NULL, count,
            outcome == OUTCOME_FAULT ? latest_fault(e) : NULL, rest};
        rest = keep(e->scratch, &offer, sizeof offer);
    } while (machine_next_alternative(machine));
    return rest;
}

// Puts the offers of an edge before `rest`. After a fault, only the order of C tells where it is really met.
static struct offer *offers_of(const struct enumeration *e, const struct edge *edge, struct offer *rest) {
    struct offer *offers = offers_of_code(e, edge, edge->guard.entry, rest);
    for (const struct offer *offer = offers; offer != rest; offer = offer->next)
        if (offer->fault && edge->guard.ordered_entry != NONE)
            return offers_of_code(e, edge, edge->guard.ordered_entry, rest);
    return offers;
}

// Returns the channel of the offers before `rest`. Without one they are faulty.
static uint32_t channel_of(const struct enumeration *e, struct offer *offers, const struct offer *rest) {
    const uint32_t channel = situation_channel(e->situation, offers->edge);
    for (struct offer *offer = offers; channel == NONE && offer != rest; offer = offer->next)
        offer->fault = offer->fault ? offer->fault : latest_fault(e);
    return channel;
}

static enum outcome run_updates(struct machine *machine, const struct chosen_edge *last) {
    const enum outcome outcome = last->earlier ? run_updates(machine, last->earlier) : OUTCOME_TRUE;
    return outcome == OUTCOME_TRUE && last->edge->update_entry != NONE ? machine_run(machine, last->edge->update_entry)
                                                                       : outcome;
}

// The points of `zone` that the machine's clock updates take into a constraint.
static const struct dbm *leading_into(const struct enumeration *e, const struct dbm *zone, struct constraint after) {
    struct constraint before = after;
    FOR_EACH (update, &e->situation->machine.updates) {
        if (update->clock == after.left)
            before = constraint_make(update->source, before.right, before.bound - 2 * (bound_t)update->offset);
        if (update->clock == after.right)
            before = constraint_make(before.left, update->source, before.bound + 2 * (bound_t)update->offset);
    }
    return dbm_and(e->scratch, zone, before);
}

// By the channel, and then by the highest process.
static int64_t priority_of(const struct enumeration *e, const struct chosen_edge *edges) {
    int32_t highest = 0;
    const struct edge *first = edges->edge;
    for (; edges; edges = edges->earlier) {
        first = edges->edge;
        highest = max32(highest, e->network->processes.items[first->process].priority);
    }
    const uint32_t channel = first->channel ? situation_channel(e->situation, first) : NONE;
    return (int64_t)(channel == NONE ? 0 : e->network->channels.items[channel].priority) * INT32_MAX + highest;
}

static void fire(struct enumeration *e, const struct chosen_edge *edges, const struct dbm *zone) {
    struct situation *situation = e->situation;
    struct machine *machine = &situation->machine;
    struct enabled_step step = {edges, .priority = e->network->has_priorities ? priority_of(e, edges) : 0};
    enum outcome outcome = edges->fault ? OUTCOME_FAULT : run_updates(machine, edges);
    if (outcome == OUTCOME_TRUE) {
        for (const struct chosen_edge *at = edges; at; at = at->earlier)
            machine_write(machine, e->network->processes.items[at->edge->process].slot, (int32_t)at->edge->target);
        outcome = situation_find_invariant(situation, &situation->next_invariant, &situation->next_rates);
        for (uint32_t i = 0; outcome != OUTCOME_FALSE && i < situation->next_invariant.count; i++)
            zone = leading_into(e, zone, situation->next_invariant.items[i]);
    }
    if (outcome != OUTCOME_FALSE && zone) {
        step.from = dbms_add(e->scratch, NULL, zone);
        step.fault = edges->fault || outcome != OUTCOME_FAULT ? edges->fault : latest_fault(e);
        step.update_count = machine->updates.count;
        step.updates = keep(e->scratch, machine->updates.items, step.update_count * sizeof *step.updates);
        step.target = keep(e->scratch, situation->values, situation->slots.count * sizeof *step.target);
        FOR_EACH (written, &machine->journal) {
            const uint32_t index = situation->index_of[written->slot];
            step.target[index] = machine->memory.items[written->slot] - situation->bases[index];
        }
        step.next = e->steps;
        e->steps = keep(e->scratch, &step, sizeof step);
    }
    machine_undo(machine);
}

static bool is_committed(const struct enumeration *e, const struct edge *edge) {
    return e->network->locations.items[edge->source].urgency == URGENCY_COMMITTED;
}

static void fill(struct enumeration *e, const struct part *part, const struct chosen_edge *edges,
                 const struct dbm *zone) {
    if (!part) {
        const struct chosen_edge *allowing = edges;
        while (allowing && e->situation->committed && !is_committed(e, allowing->edge))
            allowing = allowing->earlier;
        if (allowing)
            fire(e, edges, zone);
        return;
    }
    const struct dbms *idle = part->optional ? dbms_add(e->scratch, NULL, zone) : NULL;
    for (const struct offer *offer = part->offers; offer; offer = offer->next) {
        const struct constraints fixed = offer->edge->guard.fixed;
        const struct dbm *guarded = dbm_and_all(e->scratch, dbm_and_all(e->scratch, zone, fixed.items, fixed.count),
                                                offer->constraints, offer->count);
        const struct chosen_edge chosen = {offer->edge, edges, edges && edges->fault ? edges->fault : offer->fault};
        if (guarded)
            fill(e, part->next, keep(e->scratch, &chosen, sizeof chosen), guarded);
        idle = guarded == zone ? NULL : dbms_subtract(e->scratch, idle, guarded);
    }
    FOR_EACH_DBM (cell, idle)
        fill(e, part->next, edges, cell->first);
}

static const struct part *part_before(const struct enumeration *e, const struct part *next, struct offer *offers,
                                      bool optional) {
    return offers || !optional ? keep(e->scratch, &(struct part){offers, optional, next}, sizeof *next) : next;
}

// The receivers of a broadcast update in the order of their processes, which is that of the channel's list.
static const struct part *receivers_of(const struct enumeration *e, const struct edge *sender, uint32_t index) {
    const struct channel *channel = &e->network->channels.items[index];
    const struct part *parts = NULL;
    struct offer *offers = NULL;
    for (uint32_t i = channel->receivers.count; i-- > 0;) {
        const struct edge *edge = &e->network->edges.items[channel->receivers.items[i]];
        if (edge->process == sender->process ||
            situation_location(e->situation, edge->process) != &e->network->locations.items[edge->source])
            continue;
        if (channel->broadcast && offers && offers->edge->process != edge->process) {
            parts = part_before(e, parts, offers, true);
            offers = NULL;
        }
        struct offer *more = offers_of(e, edge, offers);
        const uint32_t used = more == offers ? NONE : channel_of(e, more, offers);
        offers = used == index || used == NONE ? more : offers;
    }
    return part_before(e, parts, offers, channel->broadcast);
}

// A send without a channel is an error by itself or, while others are committed, with one of them that might receive.
static const struct part *witnesses_of(const struct enumeration *e, const struct edge *sender) {
    if (!e->situation->committed || is_committed(e, sender))
        return NULL;
    const struct range wanted = range_of_term(&e->network->program, sender->channel);
    struct offer *offers = NULL;
    for (uint32_t process = 0; process < e->network->processes.count; process++) {
        FOR_EACH (index, &situation_location(e->situation, process)->edges) {
            const struct edge *edge = &e->network->edges.items[*index];
            if (edge->role != ROLE_RECEIVE || !is_committed(e, edge))
                continue;
            const struct range offered = range_of_term(&e->network->program, edge->channel);
            if (offered.low <= wanted.high && wanted.low <= offered.high)
                offers = offers_of(e, edge, offers);
        }
    }
    return part_before(e, NULL, offers, false);
}

static void add_initiative(struct enumeration *e, const struct edge *edge, const struct dbm *zone) {
    struct part first = {offers_of(e, edge, NULL), false, NULL};
    if (first.offers && edge->role == ROLE_SEND) {
        const uint32_t channel = channel_of(e, first.offers, NULL);
        first.next = channel == NONE ? witnesses_of(e, edge) : receivers_of(e, edge, channel);
    }
    if (!first.next || first.next->offers)
        fill(e, &first, NULL, zone);
}

static void add_rendezvous(struct enumeration *e, const struct rendezvous *rendezvous, const struct dbm *zone) {
    const struct part *parts = NULL;
    for (uint32_t i = rendezvous->parties.count; i-- > 0;) {
        const struct party *party = &rendezvous->parties.items[i];
        struct offer *offers = NULL;
        FOR_EACH (index, &situation_location(e->situation, party->process)->edges) {
            const struct edge *edge = &e->network->edges.items[*index];
            if (edge->role == ROLE_PARTY && edge->event == party->event)
                offers = offers_of(e, edge, offers);
        }
        if (!offers && !party->optional)
            return;
        parts = part_before(e, parts, offers, party->optional);
    }
    fill(e, parts, NULL, zone);
}

// A blocker that is blocked itself leaves those points to a still higher step, so the order does not matter.
static void apply_priorities(const struct enumeration *e) {
    for (struct enabled_step *step = e->steps; step; step = step->next)
        for (const struct enabled_step *other = e->steps; other; other = other->next)
            FOR_EACH_DBM (cell, other->priority > step->priority ? other->from : NULL)
                step->from = dbms_subtract(e->scratch, step->from, cell->first);
}

const struct enabled_step *steps_from(struct situation *situation, const struct dbm *zone, const bool *skipped) {
    const struct network *network = situation->network;
    struct enumeration e = {situation, network, situation->scratch, NULL};
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const struct location *location = situation_location(situation, process);
        if (!skipped || !skipped[process] || network->has_priorities)
            FOR_EACH (edge, &location->initiatives)
                add_initiative(&e, &network->edges.items[*edge], zone);
        FOR_EACH (rendezvous, &location->rendezvous)
            add_rendezvous(&e, &network->rendezvous.items[*rendezvous], zone);
    }
    if (network->has_priorities)
        apply_priorities(&e);
    for (const struct enabled_step *step = e.steps; step; step = step->next)
        if (step->fault && step->from)
            machine_raise(&situation->machine, *step->fault);
    return e.steps;
}

bool step_involves(const struct enabled_step *step, uint32_t process) {
    for (const struct chosen_edge *chosen = step->edges; chosen; chosen = chosen->earlier)
        if (chosen->edge->process == process)
            return true;
    return false;
}

const struct dbms *steps_deadlocked(struct situation *situation, const struct dbm *zone) {
    struct scratch *scratch = situation->scratch;
    if (situation_stopped(situation, zone))
        pool_fail(scratch->pool, FAULT_UNSUPPORTED, "deadlocks cannot be certified where a clock is stopped");
    const struct dbms *stuck = dbms_add(scratch, NULL, zone);
    const struct enabled_step *step = steps_from(situation, situation_future(situation, zone), NULL);
    for (; step && stuck; step = step->next)
        FOR_EACH_DBM (cell, step->from)
            stuck = dbms_subtract(scratch, stuck, situation->delays ? dbm_past(scratch, cell->first) : cell->first);
    return stuck;
}
