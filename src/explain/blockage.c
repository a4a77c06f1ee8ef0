#include "explain/blockage.h"

#include "explain/phrases.h"
#include "step/moves.h"

enum { MOST_BLOCKED = 6, MOST_REASONS = 3, MOST_EDGES_TOLD = 64 };

struct blockage {
    struct observer *observer;
    struct pool *pool;
    const struct network *network;
    uint32_t state;
    struct runner *runner; // in that state
    struct window delays;
};

static struct blockage blockage_in(struct observer *observer, uint32_t state) {
    struct playback *playback = observer->playback;
    struct runner *runner = playback_visit(playback, state, rational_whole(0));
    return (struct blockage){observer, playback->pool, playback->network, state, runner, runner_delay_window(runner)};
}

// "'x <= 5' (x = 7)", or NULL.
static const char *condition_with_values(const struct blockage *blockage, const struct condition *condition,
                                         struct span span) {
    struct observer *observer = blockage->observer;
    const char *text = phrase_condition(blockage->pool, condition, span);
    observer_visit(observer, blockage->state);
    reads_add_condition(&observer->reads, condition->term);
    const index_vector cells = reads_take(&observer->reads, blockage->pool);
    const char *values = phrase_values(observer->playback, &cells, blockage->state, rational_whole(0), PROVENANCE_NONE);
    return text && values[0] ? string_format(blockage->pool, "%s (%s)", text, values) : text;
}

static const char *limit_of(const struct blockage *blockage, const struct location *location) {
    if (location->urgency != URGENCY_NONE)
        return location->urgency == URGENCY_COMMITTED ? ", which is committed" : ", which is urgent";
    const char *invariant = condition_with_values(blockage, &location->invariant, location->invariant.term->span);
    return invariant ? string_format(blockage->pool, ", whose invariant has %s", invariant) : ", under an invariant";
}

const char *blockage_of_time(struct observer *observer, uint32_t state) {
    const struct blockage blockage = blockage_in(observer, state);
    struct pool *pool = blockage.pool;
    if (blockage.delays.endless)
        return NULL;
    const struct rational beyond = rational_add(pool, blockage.delays.high, (struct rational){1, 1024});
    const char *limit = rational_text(pool, rational_add(pool, blockage.runner->now, blockage.delays.high));
    for (uint32_t process = 0; process < blockage.network->processes.count; process++) {
        if (!process_stops_time(blockage.runner, process, beyond))
            continue;
        const struct location *location = stepper_location(&blockage.runner->stepper, process);
        return string_format(pool, "Time cannot go beyond t=%s: %s is in %s%s.", limit,
                             blockage.network->processes.items[process].name, location->name,
                             limit_of(&blockage, location));
    }
    return string_format(pool, "Time cannot go beyond t=%s, as an urgent channel is ready.", limit);
}

static void narrow(const struct blockage *blockage, struct constraints constraints, struct window *window) {
    const struct runner *runner = blockage->runner;
    FOR_EACH (constraint, &constraints)
        valuation_narrow_unless(blockage->pool, runner->clocks, runner->stopped, *constraint, window);
}

// Now or after a possible delay. A guard that cannot be evaluated counts as one that may.
static bool guard_may_hold(const struct blockage *blockage, const struct edge *edge) {
    struct machine *machine = &blockage->runner->stepper.machine;
    struct window fixed = blockage->delays;
    narrow(blockage, edge->guard.fixed, &fixed);
    bool possible = edge->guard.entry == NONE && !window_is_empty(&fixed);
    for (bool more = edge->guard.entry != NONE; more; more = machine_next_alternative(machine)) {
        struct window window = fixed;
        machine->constraints.count = 0;
        const enum outcome outcome = machine_run(machine, edge->guard.entry);
        narrow(blockage, (struct constraints){machine->constraints.items, machine->constraints.count}, &window);
        possible |= outcome == OUTCOME_FAULT || (outcome == OUTCOME_TRUE && !window_is_empty(&window));
    }
    return possible;
}

static bool has_partner(const struct blockage *blockage, const struct edge *edge, uint32_t channel) {
    const struct network *network = blockage->network;
    struct stepper *stepper = &blockage->runner->stepper;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        FOR_EACH (index, &stepper_location(stepper, process)->edges) {
            const struct edge *other = &network->edges.items[*index];
            if (process != edge->process && other->channel && other->role != edge->role &&
                stepper_channel(stepper, other) == channel && guard_may_hold(blockage, other))
                return true;
        }
    }
    return false;
}

static const char *reason_for(const struct blockage *blockage, const struct edge *edge) {
    struct pool *pool = blockage->pool;
    const struct location *target = &blockage->network->locations.items[edge->target];
    if (!guard_may_hold(blockage, edge)) {
        const char *guard = condition_with_values(blockage, &edge->guard, edge->guard_span);
        return string_format(pool, "needs %s",
                             guard ? guard : string_format(pool, "the guard towards %s", target->name));
    }
    const uint32_t index = edge->channel ? stepper_channel(&blockage->runner->stepper, edge) : NONE;
    const struct channel *channel = index == NONE ? NULL : &blockage->network->channels.items[index];
    if (channel && (edge->role == ROLE_RECEIVE || !channel->broadcast) && !has_partner(blockage, edge, index))
        return string_format(pool, "has no %s for %s", edge->role == ROLE_SEND ? "receiver" : "sender", channel->name);
    const char *invariant =
        target->invariant.term ? phrase_condition(pool, &target->invariant, target->invariant.term->span) : NULL;
    const char *label = channel ? channel->name : edge->label;
    return string_format(pool, "cannot %s%s%senter %s%s%s", label ? "take " : "", label ? label : "",
                         label ? " to " : "", target->name, invariant ? ", whose invariant has " : "",
                         invariant ? invariant : "");
}

static const char *blockage_of(const struct blockage *blockage, uint32_t process, const struct location *location) {
    name_vector reasons = {0};
    for (uint32_t i = 0; i < location->edges.count && i < MOST_EDGES_TOLD; i++)
        phrase_add_once(blockage->pool, &reasons,
                        reason_for(blockage, &blockage->network->edges.items[location->edges.items[i]]));
    const bool partial = reasons.count > MOST_REASONS || location->edges.count > MOST_EDGES_TOLD;
    reasons.count = (uint32_t)min64(reasons.count, MOST_REASONS);
    return string_format(blockage->pool, "%s, in %s%s, %s%s.", blockage->network->processes.items[process].name,
                         location->urgency == URGENCY_COMMITTED ? "the committed " : "", location->name,
                         string_join(blockage->pool, &reasons, "; "), partial ? "; and so on" : "");
}

static index_vector latest_first(const struct playback *playback, uint32_t state) {
    const struct network *network = playback->network;
    bool *listed = NEW_ARRAY(playback->pool, bool, network->processes.count);
    index_vector order = {0};
    for (; state > 0; state--) {
        const struct trace_step *step = &playback_at(playback, state)->step;
        for (uint32_t i = 0; i < step->edge_count; i++) {
            const uint32_t process = network->edges.items[step->edges[i]].process;
            if (!listed[process])
                PUSH(playback->pool, &order, process);
            listed[process] = true;
        }
    }
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (!listed[process])
            PUSH(playback->pool, &order, process);
    return order;
}

name_vector blockage_of_processes(struct observer *observer, uint32_t state, const bool *wanted) {
    const struct blockage blockage = blockage_in(observer, state);
    const struct network *network = blockage.network;
    struct pool *pool = blockage.pool;
    const index_vector order = latest_first(observer->playback, state);
    name_vector sentences = {0};
    name_vector ended = {0};
    name_vector others = {0};
    FOR_EACH (process, &order) {
        const struct location *location = stepper_location(&blockage.runner->stepper, *process);
        const char *name = network->processes.items[*process].name;
        if (wanted && !wanted[cell_of_slot(network, network->processes.items[*process].slot)])
            continue;
        if (location->edges.count == 0)
            PUSH(pool, &ended, string_format(pool, "%s.%s", name, location->name));
        else if (sentences.count == MOST_BLOCKED)
            PUSH(pool, &others, name);
        else
            PUSH(pool, &sentences, blockage_of(&blockage, *process, location));
    }
    if (others.count)
        PUSH(pool, &sentences, string_format(pool, "Also blocked: %s.", phrase_list(pool, &others, MOST_BLOCKED)));
    if (ended.count)
        PUSH(pool, &sentences, string_format(pool, "No edge leaves %s.", phrase_list(pool, &ended, MOST_BLOCKED)));
    return sentences;
}
