#include "explain/blockage.h"

#include "explain/phrases.h"
#include "step/moves.h"

enum { MOST_GROUPS = 3, MOST_NAMES = 3, MOST_NEEDS = 3, LONGEST_CONDITION = 60 };

struct inspection {
    struct observer *observer;
    struct pool *pool;
    const struct network *network;
    uint32_t state;
    struct runner *runner; // in that state
    struct window delays;
};

// What keeps an edge from being taken.
struct need {
    enum need_kind { NEED_CONDITION, NEED_RECEIVER, NEED_SENDER, NEED_ENTRY } kind;
    const char *text;
};

// Processes that are blocked in the same way.
struct group {
    name_vector names;
    const struct location *location; // of the first
    const char *as_written;          // their needs without values
};

typedef VECTOR(struct group) group_vector;

static void narrow(const struct inspection *inspection, struct constraints constraints, struct window *window) {
    const struct runner *runner = inspection->runner;
    FOR_EACH (constraint, &constraints)
        valuation_narrow_unless(inspection->pool, runner->clocks, runner->stopped, *constraint, window);
}

// Now or after a possible delay. A guard that cannot be evaluated counts as one that may.
static bool guard_may_hold(const struct inspection *inspection, const struct edge *edge) {
    struct machine *machine = &inspection->runner->stepper.machine;
    struct window fixed = inspection->delays;
    narrow(inspection, edge->guard.fixed, &fixed);
    bool possible = edge->guard.entry == NONE && !window_is_empty(&fixed);
    for (bool more = edge->guard.entry != NONE; more; more = machine_next_alternative(machine)) {
        struct window window = fixed;
        machine->constraints.count = 0;
        const enum outcome outcome = machine_run(machine, edge->guard.entry);
        narrow(inspection, (struct constraints){machine->constraints.items, machine->constraints.count}, &window);
        possible |= outcome == OUTCOME_FAULT || (outcome == OUTCOME_TRUE && !window_is_empty(&window));
    }
    return possible;
}

static bool has_partner(const struct inspection *inspection, const struct edge *edge, uint32_t channel) {
    const struct network *network = inspection->network;
    struct stepper *stepper = &inspection->runner->stepper;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        FOR_EACH (index, &stepper_location(stepper, process)->edges) {
            const struct edge *other = &network->edges.items[*index];
            if (process != edge->process && other->channel && other->role != edge->role &&
                stepper_channel(stepper, other) == channel && guard_may_hold(inspection, other))
                return true;
        }
    }
    return false;
}

// Whether one operand of a conjunction fails after every possible delay. Leaves what it read with the observer.
static bool never_holds(const struct inspection *inspection, const struct term *conjunct) {
    struct reads *reads = &inspection->observer->reads;
    reads_begin(reads, inspection->runner->state, inspection->runner->clocks);
    const bool holds = reads_add_condition(reads, conjunct);
    if (conjunct->kind != TERM_CLOCK_BOUND || reads->bounds.count != 1)
        return !holds && !conjunct->timed;
    struct window window = inspection->delays;
    narrow(inspection, (struct constraints){&reads->bounds.items[0].constraint, 1}, &window);
    return window_is_empty(&window);
}

// The part of a guard that is at fault, or else all of it. Leaves what it read with the observer.
static const struct term *failing_part(const struct inspection *inspection, const struct term *guard) {
    term_vector conjuncts = {0};
    term_flatten(inspection->pool, guard, TERM_AND, &conjuncts);
    FOR_EACH (conjunct, &conjuncts)
        if (never_holds(inspection, *conjunct))
            return *conjunct;
    never_holds(inspection, guard);
    return guard;
}

// With `cells`, it gives the values too, and appends the variables there.
static const char *guard_need(const struct inspection *inspection, const struct edge *edge, index_vector *cells) {
    struct pool *pool = inspection->pool;
    struct reads *reads = &inspection->observer->reads;
    const struct term *part = failing_part(inspection, edge->guard.term);
    const char *text =
        phrase_condition(pool, part, part == edge->guard.term ? edge->guard_span : part->span, LONGEST_CONDITION);
    if (!text)
        text = string_format(pool, "the guard towards %s", inspection->network->locations.items[edge->target].name);
    if (!cells)
        return text;
    if (part->kind == TERM_CLOCK_BOUND && reads->bounds.count == 1 && !reads->bounds.items[0].constraint.left &&
        reads->bounds.items[0].constraint.right)
        return phrase_bound(pool, inspection->network, edge->process, reads->bounds.items[0]);
    const index_vector read = reads_take(reads, pool);
    FOR_EACH (cell, &read)
        PUSH(pool, cells, *cell);
    const char *values = phrase_values(inspection->observer->playback, &read, inspection->state, false);
    return values[0] ? string_format(pool, "%s (%s)", text, values) : text;
}

// The channel as written, which stands for all selected values and all processes of a template.
static const char *written_channel(const struct inspection *inspection, const struct edge *edge, const char *name) {
    const char *text = edge->sync_span.source ? span_text(inspection->pool, edge->sync_span) : "";
    const char *end = strrchr(text, ']');
    return end ? string_copy(inspection->pool, text, (size_t)(end + 1 - text)) : name;
}

static const char *entry_need(const struct inspection *inspection, const struct edge *edge, const char *label) {
    const struct location *target = &inspection->network->locations.items[edge->target];
    if (label)
        return string_format(inspection->pool, "take %s", label);
    const struct term *term = target->invariant.term;
    const char *invariant = term ? phrase_condition(inspection->pool, term, term->span, LONGEST_CONDITION) : NULL;
    return string_format(inspection->pool, "enter %s%s%s", target->name, invariant ? " under " : "",
                         invariant ? invariant : "");
}

// With `cells`, as for guard_need(), it is that of this one edge; without, it is as written.
static struct need need_of(const struct inspection *inspection, const struct edge *edge, index_vector *cells) {
    if (!guard_may_hold(inspection, edge)) {
        const char *guard = guard_need(inspection, edge, cells);
        return (struct need){NEED_CONDITION, cells && edge->selection[0]
                                                 ? string_format(inspection->pool, "%s with %s", guard, edge->selection)
                                                 : guard};
    }
    const uint32_t index = edge->channel ? stepper_channel(&inspection->runner->stepper, edge) : NONE;
    const struct channel *channel = index == NONE ? NULL : &inspection->network->channels.items[index];
    const char *name = !channel ? edge->label
                       : cells  ? channel->name
                                : written_channel(inspection, edge, channel->name);
    if (channel && (edge->role == ROLE_RECEIVE || !channel->broadcast) && !has_partner(inspection, edge, index))
        return (struct need){edge->role == ROLE_SEND ? NEED_RECEIVER : NEED_SENDER, name};
    return (struct need){NEED_ENTRY, entry_need(inspection, edge, name)};
}

// Adds the needs of the edges from `first` on that differ only in selected values: once, as written, if they all have
// the same. Returns where the next edges begin.
static uint32_t add_needs(const struct inspection *inspection, const struct location *location, uint32_t first,
                          name_vector *needs, index_vector *cells) {
    const struct edge *edges = inspection->network->edges.items;
    const uint32_t *leaving = location->edges.items;
    const struct need written = need_of(inspection, &edges[leaving[first]], NULL);
    bool uniform = true;
    uint32_t end = first + 1;
    for (; end < location->edges.count && edge_same_as_written(&edges[leaving[first]], &edges[leaving[end]]); end++) {
        pool_poll(inspection->pool);
        const struct need need = uniform ? need_of(inspection, &edges[leaving[end]], NULL) : written;
        uniform &= need.kind == written.kind && string_equal(need.text, written.text);
    }
    if (uniform && (!cells || end > first + 1)) {
        phrase_add_once(inspection->pool, &needs[written.kind], written.text);
        return end;
    }
    index_vector ignored = {0};
    for (uint32_t i = first; i < end; i++) {
        const struct need need = need_of(inspection, &edges[leaving[i]], cells ? cells : &ignored);
        if (needs[need.kind].count <= MOST_NEEDS)
            phrase_add_once(inspection->pool, &needs[need.kind], need.text);
    }
    return end;
}

static void add_alternatives(struct text *text, const char *start, const name_vector *items) {
    if (items->count == 0)
        return;
    text_separate(text, "; ");
    text_add(text, "%s", start);
    for (uint32_t i = 0; i < items->count && i < MOST_NEEDS; i++)
        text_add(text, "%s %s", i ? " or" : "", items->items[i]);
    if (items->count > MOST_NEEDS)
        text_add(text, " and others");
}

// `cells` is as for need_of().
static const char *needs_text(const struct inspection *inspection, const struct location *location,
                              index_vector *cells) {
    static const char *const starts[] = {[NEED_CONDITION] = "cannot meet",
                                         [NEED_RECEIVER] = "no receiver for",
                                         [NEED_SENDER] = "no sender of",
                                         [NEED_ENTRY] = "cannot"};
    name_vector needs[COUNT_OF(starts)] = {0};
    for (uint32_t first = 0; first < location->edges.count;)
        first = add_needs(inspection, location, first, needs, cells);
    struct text text = {.pool = inspection->pool};
    for (uint32_t kind = 0; kind < COUNT_OF(starts); kind++)
        add_alternatives(&text, starts[kind], &needs[kind]);
    return location->edges.count ? text_string(&text) : "no edge leaves it";
}

// The process whose location or invariant ends the possible delays, or NONE.
static uint32_t time_stopper(const struct inspection *inspection) {
    const struct rational beyond = rational_add(inspection->pool, inspection->delays.high, (struct rational){1, 1024});
    for (uint32_t process = 0; !inspection->delays.endless && process < inspection->network->processes.count; process++)
        if (process_stops_time(inspection->runner, process, beyond))
            return process;
    return NONE;
}

static const char *time_sentence(const struct inspection *inspection, uint32_t stopper) {
    struct pool *pool = inspection->pool;
    const char *limit = rational_text(pool, rational_add(pool, inspection->runner->now, inspection->delays.high));
    if (stopper == NONE)
        return string_format(pool, "Time stops at t=%s, as an urgent channel is ready.", limit);
    const struct location *location = stepper_location(&inspection->runner->stepper, stopper);
    const char *cause = location->urgency == URGENCY_COMMITTED ? "which is committed" : "which is urgent";
    if (location->urgency == URGENCY_NONE) {
        const struct term *term = location->invariant.term;
        const char *invariant = phrase_condition(pool, term, term->span, LONGEST_CONDITION);
        cause = string_format(pool, "under %s", invariant ? invariant : "its invariant");
    }
    return string_format(pool, "Time stops at t=%s: %s is in %s, %s.", limit,
                         inspection->network->processes.items[stopper].name, location->name, cause);
}

static void list_once(struct pool *pool, index_vector *order, bool *listed, uint32_t process) {
    if (!listed[process])
        PUSH(pool, order, process);
    listed[process] = true;
}

// The process that stops time, and then those that moved last.
static index_vector by_interest(const struct inspection *inspection, uint32_t stopper) {
    const struct network *network = inspection->network;
    bool *listed = NEW_ARRAY(inspection->pool, bool, network->processes.count);
    index_vector order = {0};
    if (stopper != NONE)
        list_once(inspection->pool, &order, listed, stopper);
    for (uint32_t state = inspection->state; state > 0; state--) {
        const struct trace_step *step = &playback_at(inspection->observer->playback, state)->step;
        for (uint32_t i = 0; i < step->edge_count; i++)
            list_once(inspection->pool, &order, listed, network->edges.items[step->edges[i]].process);
    }
    for (uint32_t process = 0; process < network->processes.count; process++)
        list_once(inspection->pool, &order, listed, process);
    return order;
}

// False if there is no room for another group.
static bool join_group(const struct inspection *inspection, group_vector *groups, const struct location *location) {
    const char *name = inspection->network->processes.items[location->process].name;
    struct group group = {.location = location, .as_written = needs_text(inspection, location, NULL)};
    FOR_EACH (other, groups) {
        if (string_equal(other->location->name, location->name) && string_equal(other->as_written, group.as_written)) {
            PUSH(inspection->pool, &other->names, name);
            return true;
        }
    }
    if (groups->count == MOST_GROUPS)
        return false;
    PUSH(inspection->pool, &group.names, name);
    PUSH(inspection->pool, groups, group);
    return true;
}

static const char *group_sentence(const struct inspection *inspection, const struct group *group, index_vector *cells) {
    const char *needs = needs_text(inspection, group->location, cells);
    return string_format(inspection->pool, "%s in %s: %s.", phrase_list(inspection->pool, &group->names, MOST_NAMES),
                         group->location->name, group->names.count > 1 ? group->as_written : needs);
}

// While a process is in a committed location, the others may be blocked by that alone.
struct blockage blockage_find(struct observer *observer, uint32_t state, const bool *wanted) {
    struct playback *playback = observer->playback;
    struct pool *pool = playback->pool;
    const struct network *network = playback->network;
    struct runner *runner = playback_visit(playback, state, rational_whole(0));
    const struct inspection inspection = {observer, pool, network, state, runner, runner_delay_window(runner)};
    const uint32_t stopper = time_stopper(&inspection);
    const bool committed = stepper_is_committed(&runner->stepper);
    const index_vector order = by_interest(&inspection, stopper);
    group_vector groups = {0};
    name_vector others = {0};
    FOR_EACH (process, &order) {
        const struct location *location = stepper_location(&runner->stepper, *process);
        if ((wanted && !wanted[cell_of_slot(network, network->processes.items[*process].slot)]) ||
            (committed && location->urgency != URGENCY_COMMITTED))
            continue;
        if (!join_group(&inspection, &groups, location))
            PUSH(pool, &others, network->processes.items[*process].name);
    }
    struct blockage blockage = {0};
    if (!inspection.delays.endless)
        PUSH(pool, &blockage.sentences, time_sentence(&inspection, stopper));
    if (groups.count)
        PUSH(pool, &blockage.cells,
             cell_of_slot(network, network->processes.items[groups.items[0].location->process].slot));
    FOR_EACH (group, &groups)
        PUSH(pool, &blockage.sentences, group_sentence(&inspection, group, &blockage.cells));
    if (others.count)
        PUSH(pool, &blockage.sentences,
             string_format(pool, "Also blocked: %s.", phrase_list(pool, &others, MOST_NAMES)));
    return blockage;
}
