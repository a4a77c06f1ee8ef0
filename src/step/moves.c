// Enumerates moves. Every kind of synchronisation becomes a row of seats, each with the options of one process; a move
// takes one option from each seat, or none from an optional seat whose options all fail.
#include "step/moves.h"

#include "analysis/ranges.h"

static inline bool admits(const struct move_filter *filter, struct constraint constraint) {
    if (filter->zone)
        return move_filter_zone_admits(filter, constraint);
    return !filter->judge || filter->judge(filter->context, constraint) != HOLDS_NOWHERE;
}

static enum relevance judge_by_zone(const void *context, struct constraint constraint) {
    const struct move_filter *filter = context;
    const struct constraint placed = move_filter_place(filter, constraint);
    if (!zone_admits(filter->zone, placed))
        return HOLDS_NOWHERE;
    return zone_implies(filter->zone, placed) ? HOLDS_EVERYWHERE : HOLDS_SOMEWHERE;
}

bool stepper_choose(struct stepper *stepper, struct constraint constraint) {
    if (!admits(&stepper->filter, constraint))
        return false;
    FOR_EACH (chosen, &stepper->chosen_guard)
        if (chosen->left == constraint.right && chosen->right == constraint.left &&
            chosen->bound <= 1 - constraint.bound)
            return false;
    PUSH(stepper->pool, &stepper->chosen_guard, constraint);
    return true;
}

void stepper_add_move(struct stepper *stepper, struct move move) {
    if (stepper->moves.count == MOST_MOVES)
        pool_fail(stepper->pool, FAULT_UNSUPPORTED, "one state has more than the limit of %d transitions", MOST_MOVES);
    move.first_constraint = stepper->guards.count;
    move.constraint_count = stepper->chosen_guard.count;
    FOR_EACH (constraint, &stepper->chosen_guard)
        PUSH(stepper->pool, &stepper->guards, *constraint);
    PUSH(stepper->pool, &stepper->moves, move);
}

static inline bool admits_all(const struct stepper *stepper, const struct constraints *constraints) {
    FOR_EACH (constraint, constraints)
        if (!admits(&stepper->filter, *constraint))
            return false;
    return true;
}

// Returns whether some way through the code is faulty.
static bool add_alternatives(struct stepper *stepper, uint32_t edge, uint32_t entry) {
    struct machine *machine = &stepper->machine;
    bool faulty = false;
    machine->alternatives.judge = stepper->filter.zone ? judge_by_zone : stepper->filter.judge;
    machine->alternatives.context = stepper->filter.zone ? &stepper->filter : stepper->filter.context;
    do {
        const uint32_t start = machine->constraints.count;
        const enum outcome outcome = machine_run(machine, entry);
        faulty |= outcome == OUTCOME_FAULT;
        if (outcome == OUTCOME_FALSE)
            machine->constraints.count = start;
        else
            PUSH(stepper->pool, &stepper->options,
                 (struct option){edge, start, machine->constraints.count - start, outcome == OUTCOME_FAULT,
                                 machine->fault});
    } while (machine_next_alternative(machine));
    machine->alternatives.judge = NULL;
    return faulty;
}

// Appends an option for each way in which an edge's guard holds, and returns how many.
static uint32_t add_options(struct stepper *stepper, uint32_t edge) {
    const struct condition *guard = &stepper->network->edges.items[edge].guard;
    if (!admits_all(stepper, &guard->fixed))
        return 0;
    const uint32_t first = stepper->options.count;
    if (guard->entry == NONE) {
        PUSH(stepper->pool, &stepper->options, (struct option){.edge = edge});
    } else if (add_alternatives(stepper, edge, guard->entry) && guard->ordered_entry != NONE) {
        stepper->options.count = first;
        add_alternatives(stepper, edge, guard->ordered_entry);
    }
    return stepper->options.count - first;
}

static uint32_t option_length(const struct stepper *stepper, const struct option *option) {
    return stepper->network->edges.items[option->edge].guard.fixed.count + option->constraint_count;
}

static struct constraint option_constraint(const struct stepper *stepper, const struct option *option, uint32_t index) {
    const struct constraints *fixed = &stepper->network->edges.items[option->edge].guard.fixed;
    return index < fixed->count ? fixed->items[index]
                                : stepper->machine.constraints.items[option->first_constraint + index - fixed->count];
}

static bool is_committed(const struct stepper *stepper, uint32_t edge) {
    const struct network *network = stepper->network;
    return network->locations.items[network->edges.items[edge].source].urgency == URGENCY_COMMITTED;
}

static void finish_move(struct stepper *stepper) {
    const struct option *faulty = stepper->chosen_faulty;
    bool allowed = !stepper->committed;
    for (uint32_t i = 0; !allowed && i < stepper->chosen_edges.count; i++)
        allowed = is_committed(stepper, stepper->chosen_edges.items[i]);
    if (stepper->chosen_edges.count == 0 || !allowed)
        return;
    stepper_add_move(stepper, (struct move){.first_edge = stepper->edges.count,
                                            .edge_count = stepper->chosen_edges.count,
                                            .faulty = faulty,
                                            .fault = faulty ? faulty->fault : (struct evaluation_fault){0}});
    FOR_EACH (edge, &stepper->chosen_edges)
        PUSH(stepper->pool, &stepper->edges, *edge);
}

static void fill_seats(struct stepper *stepper, uint32_t seat);

// Splits the clock values at which the seat's options from `next` on all fail into disjoint conjunctions.
static void leave_seat_empty(struct stepper *stepper, uint32_t seat, uint32_t next) {
    const struct seat *range = &stepper->seats.items[seat];
    if (next == range->option_count) {
        fill_seats(stepper, seat + 1);
        return;
    }
    pool_poll(stepper->pool);
    const struct option *option = &stepper->options.items[range->first_option + next];
    const uint32_t chosen = stepper->chosen_guard.count;
    for (uint32_t i = 0; i < option_length(stepper, option); i++) {
        const struct constraint constraint = option_constraint(stepper, option, i);
        if (stepper_choose(stepper, constraint_negate(constraint))) {
            leave_seat_empty(stepper, seat, next + 1);
            stepper->chosen_guard.count--;
        }
        if (!stepper_choose(stepper, constraint))
            break;
    }
    stepper->chosen_guard.count = chosen;
}

static bool mirrors_another_broadcast(const struct stepper *stepper, uint32_t edge) {
    const struct network *network = stepper->network;
    if (!stepper->filter.twins_aligned || stepper->chosen_edges.count < 2)
        return false;
    const uint32_t before = LAST(&stepper->chosen_edges);
    const uint32_t process = network->edges.items[edge].process;
    const uint32_t twin = stepper->filter.twins[process];
    return network->edges.items[edge].role == ROLE_RECEIVE && network->edges.items[before].process == twin &&
           edge - network->processes.items[process].first_edge < before - network->processes.items[twin].first_edge;
}

static void take_option(struct stepper *stepper, uint32_t seat, const struct option *option) {
    const uint32_t chosen = stepper->chosen_guard.count;
    const uint32_t length = option_length(stepper, option);
    bool possible = true;
    for (uint32_t i = 0; possible && i < length; i++)
        possible = stepper_choose(stepper, option_constraint(stepper, option, i));
    PUSH(stepper->pool, &stepper->chosen_edges, option->edge);
    const struct option *faulty = stepper->chosen_faulty;
    stepper->chosen_faulty = !faulty && option->faulty ? option : faulty;
    if (possible)
        fill_seats(stepper, seat + 1);
    stepper->chosen_faulty = faulty;
    stepper->chosen_edges.count--;
    stepper->chosen_guard.count = chosen;
}

static void fill_seat(struct stepper *stepper, uint32_t seat) {
    const struct seat *range = &stepper->seats.items[seat];
    for (uint32_t i = 0; i < range->option_count; i++)
        if (!mirrors_another_broadcast(stepper, stepper->options.items[range->first_option + i].edge))
            take_option(stepper, seat, &stepper->options.items[range->first_option + i]);
    if (range->optional)
        leave_seat_empty(stepper, seat, 0);
}

// Guards that the zone admits one by one may still exclude each other, and many seats would multiply such choices.
static void fill_seat_in_narrowed_zone(struct stepper *stepper, uint32_t seat) {
    const struct zone *wider = stepper->filter.zone;
    const uint32_t applied = stepper->applied_count;
    struct zone *zone = zone_clone_into(stepper->pool, wider);
    bool possible = true;
    for (uint32_t i = applied; possible && i < stepper->chosen_guard.count; i++)
        possible = zone_constrain(zone, move_filter_place(&stepper->filter, stepper->chosen_guard.items[i]));
    stepper->filter.zone = zone;
    stepper->applied_count = stepper->chosen_guard.count;
    if (possible)
        fill_seat(stepper, seat);
    stepper->filter.zone = wider;
    stepper->applied_count = applied;
    zone_drop(zone);
}

static bool chosen_guard_narrows_zone(const struct stepper *stepper) {
    for (uint32_t i = stepper->applied_count; stepper->filter.zone && i < stepper->chosen_guard.count; i++)
        if (!zone_implies(stepper->filter.zone, move_filter_place(&stepper->filter, stepper->chosen_guard.items[i])))
            return true;
    return false;
}

static void fill_seats(struct stepper *stepper, uint32_t seat) {
    enum { SEATS_WORTH_A_ZONE = 2 };
    if (seat == stepper->seats.count)
        finish_move(stepper);
    else if (stepper->seats.count - seat >= SEATS_WORTH_A_ZONE && chosen_guard_narrows_zone(stepper))
        fill_seat_in_narrowed_zone(stepper, seat);
    else
        fill_seat(stepper, seat);
}

// Makes a seat of the options from `first` on. False if it must be taken and cannot be.
static bool add_seat(struct stepper *stepper, uint32_t first, bool optional) {
    if (stepper->options.count > first)
        PUSH(stepper->pool, &stepper->seats, (struct seat){first, stepper->options.count - first, optional});
    return optional || stepper->options.count > first;
}

static void clear_seats(struct stepper *stepper) {
    stepper->seats.count = stepper->options.count = stepper->machine.constraints.count = 0;
}

// Returns the channel of the options from `first` on. If it cannot be evaluated, they become faulty.
static uint32_t channel_of_options(struct stepper *stepper, const struct edge *edge, uint32_t first) {
    const uint32_t channel = stepper_channel(stepper, edge);
    for (uint32_t i = first; channel == NONE && i < stepper->options.count; i++) {
        struct option *option = &stepper->options.items[i];
        option->fault = option->faulty ? option->fault : stepper->machine.fault;
        option->faulty = true;
    }
    return channel;
}

// In a broadcast each process has an optional seat; otherwise all receivers compete for one.
static bool seat_receivers(struct stepper *stepper, const struct edge *sender, uint32_t index) {
    const struct network *network = stepper->network;
    const struct channel *channel = &network->channels.items[index];
    uint32_t first = stepper->options.count;
    uint32_t process = NONE;
    FOR_EACH (receiver, &channel->receivers) {
        const struct edge *edge = &network->edges.items[*receiver];
        const int32_t location = machine_read(&stepper->machine, network->processes.items[edge->process].slot);
        if ((uint32_t)location != edge->source || edge->process == sender->process)
            continue;
        if (channel->broadcast && edge->process != process) {
            add_seat(stepper, first, true);
            first = stepper->options.count;
            process = edge->process;
        }
        const uint32_t own = stepper->options.count;
        const uint32_t used = add_options(stepper, *receiver) ? channel_of_options(stepper, edge, own) : NONE;
        if (used != index && used != NONE)
            stepper->options.count = own;
    }
    return add_seat(stepper, first, channel->broadcast);
}

// Without its channel a sender is an error on its own, or while others are committed, with any receiver among those.
static void seat_committed_receivers(struct stepper *stepper, const struct edge *sender) {
    const struct network *network = stepper->network;
    const struct range wanted = range_of_term(&network->program, sender->channel);
    const uint32_t first = stepper->options.count;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const int32_t location = machine_read(&stepper->machine, network->processes.items[process].slot);
        FOR_EACH (index, &network->locations.items[location].edges) {
            const struct edge *edge = &network->edges.items[*index];
            if (edge->role != ROLE_RECEIVE || !is_committed(stepper, *index))
                continue;
            const struct range offered = range_of_term(&network->program, edge->channel);
            if (offered.low <= wanted.high && wanted.low <= offered.high)
                add_options(stepper, *index);
        }
    }
    add_seat(stepper, first, false);
}

static void add_initiative(struct stepper *stepper, uint32_t index) {
    const struct edge *edge = &stepper->network->edges.items[index];
    if (stepper->committed && edge->role == ROLE_INTERNAL && !is_committed(stepper, index))
        return;
    clear_seats(stepper);
    if (!add_options(stepper, index))
        return;
    add_seat(stepper, 0, false);
    const uint32_t channel = edge->role == ROLE_SEND ? channel_of_options(stepper, edge, 0) : NONE;
    if (channel == NONE && stepper->committed && !is_committed(stepper, index))
        seat_committed_receivers(stepper, edge);
    if (channel == NONE || seat_receivers(stepper, edge, channel))
        fill_seats(stepper, 0);
}

static void add_rendezvous(struct stepper *stepper, const struct rendezvous *rendezvous) {
    clear_seats(stepper);
    FOR_EACH (party, &rendezvous->parties) {
        const struct process *process = &stepper->network->processes.items[party->process];
        const uint32_t location = (uint32_t)machine_read(&stepper->machine, process->slot) - process->first_location;
        const uint32_t first = stepper->options.count;
        for (uint32_t i = party->first[location]; i < party->first[location + 1]; i++)
            add_options(stepper, party->edges[i]);
        if (!add_seat(stepper, first, party->optional))
            return;
    }
    fill_seats(stepper, 0);
}

static void clear_moves(struct stepper *stepper, const struct move_filter *filter) {
    machine_undo(&stepper->machine);
    stepper->filter = filter ? *filter : (struct move_filter){0};
    stepper->moves.count = stepper->edges.count = stepper->guards.count = 0;
    stepper->chosen_edges.count = stepper->chosen_guard.count = stepper->applied_count = 0;
    stepper->chosen_faulty = NULL;
}

static void add_process(struct stepper *stepper, uint32_t process) {
    const struct location *location = stepper_location(stepper, process);
    if (!stepper->filter.twins || stepper->filter.twins[process] == NONE)
        FOR_EACH (edge, &location->initiatives)
            add_initiative(stepper, *edge);
    FOR_EACH (rendezvous, &location->rendezvous)
        add_rendezvous(stepper, &stepper->network->rendezvous.items[*rendezvous]);
}

void stepper_enumerate(struct stepper *stepper, const struct move_filter *filter) {
    clear_moves(stepper, filter);
    stepper->committed = stepper->leniency != LENIENCY_COMMITMENT && stepper_is_committed(stepper);
    for (uint32_t process = 0; process < stepper->network->processes.count; process++)
        add_process(stepper, process);
    if (stepper->network->has_priorities && stepper->leniency == LENIENCY_NONE)
        stepper_apply_priorities(stepper);
}

void stepper_enumerate_process(struct stepper *stepper, const struct move_filter *filter, uint32_t process,
                               bool committed) {
    clear_moves(stepper, filter);
    stepper->committed = committed;
    add_process(stepper, process);
}
