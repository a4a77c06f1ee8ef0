#include "step/stochastic/firing.h"

#include "base/text.h"
#include "step/describe.h"
#include "step/stochastic/choices.h"
#include "step/stochastic/delays.h"
#include "step/stochastic/periods.h"

static bool is_open(const struct race *race, const struct opening *opening) {
    return opening->period.first <= race->concrete.now && race->concrete.now <= opening->period.last;
}

_Noreturn static void raise_fault_of(struct race *race, const struct edge *edge) {
    holds_now(race, &edge->guard);
    machine_run(&race->machine, edge->channel_entry);
    raise_evaluation_fault(race);
}

static void list_open_edges(struct race *race, uint32_t process, uint32_t only) {
    const struct race_edge *edges = race->model->edges;
    index_vector *candidates = &race->candidates;
    candidates->count = 0;
    FOR_EACH (opening, &race->contenders[process].openings) {
        if (!is_open(race, opening) || (only != NONE && edges[opening->edge].bundle != edges[only].bundle))
            continue;
        if (opening->period.faulty)
            raise_fault_of(race, &race->network->edges.items[opening->edge]);
        if (candidates->count == 0 || LAST(candidates) != opening->edge)
            PUSH(race->pool, candidates, opening->edge);
    }
}

static uint32_t channel_of(const struct race *race, uint32_t process, uint32_t edge) {
    const struct opening *opening = race->contenders[process].openings.items;
    while (opening->edge != edge)
        opening++;
    return opening->channel;
}

static bool involves_committed(const struct race *race) {
    const struct network *network = race->network;
    FOR_EACH (edge, &race->taken)
        if (network->locations.items[network->edges.items[*edge].source].urgency == URGENCY_COMMITTED)
            return true;
    return false;
}

static void notify_of_changes(struct race *race) {
    const struct race_model *model = race->model;
    FOR_EACH (edge, &race->taken) {
        race_mark(race, race->network->edges.items[*edge].process);
        race->contenders[race->network->edges.items[*edge].process].has_moved = true;
    }
    FOR_EACH (old, &race->machine.journal) {
        if (race->machine.memory.items[old->slot] == old->value)
            continue;
        race_notify(race, old->slot);
        race_notify(race, model->variable_cells + model->program.slots.items[old->slot].block);
    }
    FOR_EACH (change, &race->concrete.journal)
        race_notify(race, model->clock_cells + change->clock);
    FOR_EACH (process, &race->refused)
        race_mark(race, *process);
}

static void take_back(struct race *race) {
    machine_undo(&race->machine);
    concrete_undo(&race->concrete);
    FOR_EACH (contender, &race->stale)
        race->contenders[*contender].stale = race->contenders[*contender].has_moved = false;
    race->stale.count = 0;
}

static bool try_taken(struct race *race) {
    apply_taken(race);
    notify_of_changes(race);
    const uint32_t violated = delays_check_invariants(race);
    if (violated != NONE) {
        race->forbidding = race_location(race, violated);
        take_back(race);
        return false;
    }
    machine_keep(&race->machine);
    race->concrete.journal.count = 0;
    race->forbidding = NONE;
    race->steps++;
    delays_renew(race);
    race->refused.count = 0;
    return true;
}

bool fire_process(struct race *race, uint32_t process, uint32_t edge) {
    index_vector *candidates = &race->candidates;
    for (list_open_edges(race, process, edge); candidates->count;) {
        race->taken.count = 0;
        if (candidates->count == 1 && race->model->edges[candidates->items[0]].draws.count == 0)
            PUSH(race->pool, &race->taken, candidates->items[0]);
        else
            choose_edge(race, candidates->items, candidates->count);
        const uint32_t chosen = race->taken.items[0];
        const uint32_t channel = race->network->edges.items[chosen].channel ? channel_of(race, process, chosen) : NONE;
        if ((channel == NONE || choose_receivers(race, channel)) && (!race->committed || involves_committed(race)) &&
            try_taken(race))
            return true;
        uint32_t *failed = candidates->items;
        while (*failed != chosen)
            failed++;
        *failed = candidates->items[--candidates->count];
    }
    return false;
}

// Tries the first `count` of `tied` in a random order, and leaves them in another.
static bool fire_any(struct race *race, uint32_t count) {
    while (count > 0) {
        uint32_t *drawn = &race->tied[generator_below(&race->generator, count)];
        const uint32_t process = *drawn;
        if (fire_process(race, process, NONE))
            return true;
        *drawn = race->tied[--count];
        race->tied[count] = process;
    }
    return false;
}

static const struct location *location_of(const struct race *race, uint32_t process) {
    return &race->network->locations.items[race_location(race, process)];
}

// Fills `tied` with those whose time has come: the committed ones, if there are any.
static inline uint32_t list_due(struct race *race) {
    const uint32_t count = agenda_list_first(&race->agenda, race->tied);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        if (race->contenders[race->tied[i]].due == race->concrete.now &&
            (!race->committed || location_of(race, race->tied[i])->urgency == URGENCY_COMMITTED))
            race->tied[kept++] = race->tied[i];
    return kept;
}

// The process that stops time, a committed one first; or NONE.
static uint32_t find_stopper(const struct race *race) {
    const uint32_t count = agenda_list_first(&race->agenda, race->tied);
    uint32_t stopper = NONE;
    for (uint32_t i = 0; i < count; i++)
        if (race->contenders[race->tied[i]].limit <= race->concrete.now &&
            (stopper == NONE || location_of(race, race->tied[i])->urgency == URGENCY_COMMITTED))
            stopper = race->tied[i];
    return stopper;
}

_Noreturn static void report_missing_rate(const struct race *race, uint32_t process) {
    fail_in_run(
        race->pool, location_of(race, process)->span,
        race->contenders[process].has_polled_limit
            ? "an invariant that computes with clocks is no bound; write x <= 5, or add a rate, as in { ; 2 }"
            : "bound the delay with an invariant such as { x <= 5 }, or give the location a rate, as in { ; 2 }",
        "%s can be left, but has neither an upper bound on time nor a rate",
        describe_location(race->pool, race->network, race_location(race, process)));
}

_Noreturn static void report_timelock(const struct race *race, uint32_t process) {
    static const char *const reasons[] = {[URGENCY_NONE] = "has come to the end of its invariant",
                                          [URGENCY_URGENT] = "is urgent",
                                          [URGENCY_COMMITTED] = "is committed"};
    const char *hint =
        race->forbidding == NONE
            ? "see that an edge is enabled whenever time cannot pass"
            : string_format(race->pool, "an edge is open, but after it the invariant of %s would be false",
                            describe_location(race->pool, race->network, race->forbidding));
    fail_in_run(race->pool, location_of(race, process)->span, hint, "timelock: %s %s, and no step is possible",
                describe_location(race->pool, race->network, race_location(race, process)),
                reasons[location_of(race, process)->urgency]);
}

// Where time cannot pass, whoever can move does, however late its own draw is. A handshake is meant to be drawn so.
static void fire_in_haste(struct race *race, uint32_t stopper) {
    uint32_t count = 0;
    for (uint32_t process = 0; process < race->network->processes.count; process++)
        if (race->contenders[process].openings.count)
            race->tied[count++] = process;
    const bool is_committed = race->committed;
    if (!fire_any(race, count))
        report_timelock(race, stopper);
    if (race->hurried == NONE && race->taken.count == 1 && !is_committed)
        race->hurried = race->taken.items[0];
}

// A tie is drawn fairly, which is wrong for delays that differ only within a tick. That must be too rare to matter.
static void check_tie(const struct race *race, uint32_t count) {
    enum { LEAST_TICKS_IN_A_MEAN = 1000 };
    for (uint32_t i = 0; i < count; i++) {
        const double rate = race->contenders[race->tied[i]].spread.rate;
        if (rate * LEAST_TICKS_IN_A_MEAN > race->concrete.ticks_in_unit)
            refuse_at(race->pool, location_of(race, race->tied[i])->exit_rate->span,
                      "make the location urgent, or lower the rate",
                      "a race at the rate %g is too fast for this query, which counts time in ticks of %g", rate,
                      1 / race->concrete.ticks_in_unit);
    }
}

bool fire_winner(struct race *race) {
    const uint32_t count = list_due(race);
    if (count > 1)
        check_tie(race, count);
    if (count == 1 ? fire_process(race, race->tied[0], NONE) : fire_any(race, count))
        return true;
    for (uint32_t i = 0; i < count; i++)
        delays_postpone(race, race->tied[i]);
    if (agenda_first_time(&race->agenda) > race->concrete.now)
        return false;
    const uint32_t stopper = find_stopper(race);
    if (stopper == NONE)
        report_missing_rate(race, race->agenda.heap[0].process);
    fire_in_haste(race, stopper);
    return true;
}
