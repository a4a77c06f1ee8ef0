#include "write/flat/flatten.h"

#include "model/annotations.h"
#include "write/flat/channels.h"
#include "write/flat/ranges.h"
#include "write/flat/starts.h"
#include "write/flat/updates.h"
#include "write/lower/lower.h"

#define KEEP_HINT "convert to .xml or .xta, which keep it"

static void refuse_priorities(struct pool *pool, const struct network *network) {
    FOR_EACH (channel, &network->channels)
        if (channel->priority)
            refuse_at(pool, declaration_of(network, channel->name), KEEP_HINT,
                      "TChecker has no priorities, and the channel '%s' has one", channel->name);
    FOR_EACH (process, &network->processes)
        if (process->priority)
            refuse_at(pool, declaration_of(network, process->name), KEEP_HINT,
                      "TChecker has no priorities, and the process '%s' has one", process->name);
}

// What has no bearing on which states can be reached is left out of a copy that asks only that.
static void refuse_or_drop(const struct flat *flat, struct span span, const char *what) {
    if (!flat->variables.drops_reals)
        refuse_at(flat->pool, span, "--observer leaves it out, if it has no bearing on what can be reached",
                  "TChecker has no %s", what);
    copy_warn(flat->pool, flat->copy, span, NULL, "TChecker has no %s, so the copy leaves that out", what);
}

static void refuse_or_drop_named(const struct flat *flat, const char *what, const char *name) {
    refuse_or_drop(flat, declaration_of(flat->network, name),
                   string_format(flat->pool, "%s, such as '%s'", what, name));
}

// Only UPPAAL's models have these, and they are flattened only for TChecker.
static void refuse_extensions(struct flat *flat) {
    const struct network *network = flat->network;
    refuse_priorities(flat->pool, network);
    if (network->hybrid_clocks.count)
        refuse_or_drop_named(flat, "hybrid clocks", network->clocks.items[network->hybrid_clocks.items[0]]);
    if (network->reals.count)
        refuse_or_drop_named(flat, "doubles", network->program.slots.items[network->reals.items[0]].name);
    for (uint32_t i = 0; network->annotations && i < network->annotations->open_starts.count; i++) {
        const struct open_start *start = &network->annotations->open_starts.items[i];
        if (!network->program.slots.items[start->slot].real)
            refuse_at(flat->pool, start->value->span, KEEP_HINT,
                      "TChecker has no initial values that are drawn for each run");
    }
    FOR_EACH (location, &network->locations)
        if (location->exit_rate)
            refuse_or_drop(flat, location->exit_rate->span, "exponential rates");
    FOR_EACH (edge, &network->edges) {
        if (edge->branch)
            refuse_or_drop(flat, edge->span, "weights of branches");
        if (edge->uncontrollable)
            copy_warn(flat->pool, flat->copy, edge->span, NULL,
                      "TChecker has no games, so uncontrollable edges are ordinary ones in the copy");
    }
}

static void add_process(struct flat *flat, const struct process *process) {
    const char *name = global_name(&flat->variables, process->name);
    warn_of_new_name(&flat->variables, declaration_of(flat->network, process->name), process->name, name);
    PUSH(flat->pool, &flat->processes, (struct flat_process){.name = name});
}

// In UPPAAL a location would hide a global name from its template.
static void add_locations(struct flat *flat, uint32_t index, bool needs_starter) {
    const struct network *network = flat->network;
    const struct process *process = &network->processes.items[index];
    struct flat_process *copy = &flat->processes.items[index];
    struct interner names = {.pool = flat->pool};
    const bool may_hide = flat->variables.language == COPY_TCHECKER;
    for (uint32_t i = 0; i < process->location_count; i++) {
        const struct location *location = &network->locations.items[process->first_location + i];
        const char *name = inner_name(&flat->variables, location->name, &names, may_hide);
        warn_of_new_name(&flat->variables, location->span, location->name, name);
        flat_add_location(flat, index, name, location->urgency);
        LAST(&copy->locations).span = location->span;
    }
    copy->initial =
        needs_starter
            ? flat_add_location(flat, index, inner_name(&flat->variables, "unstarted", &names, may_hide), URGENCY_NONE)
            : state_location(network, network->starts.items[0].state, index) - process->first_location;
}

static void add_edge(struct flat *flat, struct channel_events *channels, const struct edge *edge) {
    const uint32_t first = flat->network->processes.items[edge->process].first_location;
    struct flat_edge copy = {edge->source - first,
                             edge->target - first,
                             edge->role == ROLE_PARTY ? edge->event : NONE,
                             edge->label,
                             lower_condition(&flat->variables, &flat->network->program, edge->guard.term),
                             .source_update = edge->update,
                             .span = edge->span};
    if (is_false(copy.guard))
        return;
    copy.update = lower_update(&flat->variables, edge->update);
    if (edge->channel)
        channels_add_edge(flat, channels, edge, copy);
    else
        flat_add_edge(flat, edge->process, copy);
}

// The reader makes a label the condition that some process is in a location that has it.
static void add_labels(struct flat *flat) {
    const struct network *network = flat->network;
    FOR_EACH (symbol, &network->scope->symbols) {
        term_vector tests = {0};
        if ((*symbol)->term)
            term_flatten(flat->pool, (*symbol)->term, TERM_OR, &tests);
        FOR_EACH (test, &tests) {
            const uint32_t index = (uint32_t)(*test)->b->value;
            const uint32_t process = network->locations.items[index].process;
            const uint32_t own = index - network->processes.items[process].first_location;
            PUSH(flat->pool, &flat->processes.items[process].locations.items[own].labels, (*symbol)->name);
        }
    }
}

// The network's events keep their numbers.
static void add_rendezvous(struct flat *flat) {
    FOR_EACH (edge, &flat->network->edges) {
        while (edge->role == ROLE_PARTY && flat->events.count <= edge->event)
            flat_add_event(flat, "event");
        if (edge->role == ROLE_PARTY && edge->label)
            flat->events.items[edge->event] = edge->label;
    }
    FOR_EACH (rendezvous, &flat->network->rendezvous) {
        PUSH(flat->pool, &flat->syncs, (struct flat_sync){0});
        FOR_EACH (party, &rendezvous->parties) {
            while (flat->events.count <= party->event)
                flat_add_event(flat, "event");
            flat_add_party(flat, &LAST(&flat->syncs), party->process, party->event, party->optional);
        }
    }
}

struct flat *flatten(struct pool *pool, const struct network *network, const struct copy_request *request,
                     struct copy *copy) {
    struct flat *flat = NEW(pool, struct flat);
    *flat = (struct flat){pool, network, copy, .starter = NONE, .urgent = make_constant(pool, 0)};
    struct channel_events channels = {.keys = {.pool = pool}};
    const bool needs_starter = starts_need_helper(network);
    variables_init(&flat->variables, pool, network, request, copy);
    refuse_extensions(flat);
    FOR_EACH (process, &network->processes)
        add_process(flat, process);
    for (uint32_t i = 0; i < network->processes.count; i++)
        add_locations(flat, i, needs_starter);
    variables_add_own(&flat->variables);
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const struct flat_process *process = &flat->processes.items[i];
        variables_add_location(&flat->variables, i, process->name, process->locations.count, process->initial);
    }
    for (uint32_t i = 0; i < network->locations.count; i++) {
        const struct location *location = &network->locations.items[i];
        const uint32_t own = i - network->processes.items[location->process].first_location;
        flat->processes.items[location->process].locations.items[own].invariant =
            lower_condition(&flat->variables, &network->program, location->invariant.term);
    }
    if (string_equal(network->language, "TChecker"))
        add_labels(flat);
    add_rendezvous(flat);
    FOR_EACH (edge, &network->edges)
        add_edge(flat, &channels, edge);
    channels_synchronise(flat, &channels);
    flat_drop_unmatched(flat);
    updates_join_where_needed(flat);
    ranges_disable_steps(flat);
    if (needs_starter)
        starts_add_helper(flat);
    flat_drop_unmatched(flat);
    return flat;
}
