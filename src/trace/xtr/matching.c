#include "trace/xtr/matching.h"

#include "step/describe.h"

#include <string.h>

void xtr_reject(const struct xtr_match *match, struct span span, const char *format, ...) {
    struct text reason = {.pool = match->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&reason, format, arguments);
    va_end(arguments);
    fail_at(match->pool, span, "an .xtr trace fits only the model that it was saved from, declared in the same order",
            "%s of the trace does not fit the model: %s",
            match->step ? string_format(match->pool, "step %u", match->step) : "the initial state",
            text_string(&reason));
}

static void check_count(const struct xtr_match *match, struct span span, const char *what, uint32_t in_file,
                        uint32_t in_model) {
    if (in_file != in_model)
        xtr_reject(match, span, "the number of %s is %u, and the model has %u", what, in_file, in_model);
}

// UPPAAL's numbers of the other clocks are not known then, so its zones are passed over.
static bool ignores_zones(const struct network *network) {
    return network->hybrid_clocks.count > 0;
}

static bool has_time_clock(const struct xtr_match *match) {
    return match->file.clock_count == match->network->clocks.count + 1;
}

void xtr_check_state(const struct xtr_match *match) {
    const struct network *network = match->network;
    const struct xtr_state *state = xtr_current(match);
    check_count(match, state->locations.span, "processes", state->locations.numbers.count, network->processes.count);
    check_count(match, state->values.span, "variables", state->values.numbers.count, network->variables.count);
    if (!has_time_clock(match) && !ignores_zones(network))
        check_count(match, state->zone_span, "clocks", match->file.clock_count - 1, network->clocks.count - 1);
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const struct process *process = &network->processes.items[i];
        if ((uint32_t)state->locations.numbers.items[i] >= process->location_count)
            xtr_reject(match, state->locations.span, "%s has no location with the number %d", process->name,
                       state->locations.numbers.items[i]);
    }
}

struct zone *xtr_zone(const struct xtr_match *match) {
    const struct network *network = match->network;
    const uint32_t count = network->clocks.count;
    struct zone *zone = zone_create(match->pool, count);
    if (ignores_zones(network))
        return zone;
    // The time since the start can link two other clocks, so it is dropped only from the closed zone.
    struct zone *whole = zone_create(match->pool, count + 1);
    FOR_EACH (given, &xtr_current(match)->zone) {
        const struct constraint placed = constraint_make(xtr_clock_place(network, given->left),
                                                         xtr_clock_place(network, given->right), given->bound);
        pool_poll(match->pool);
        if (!zone_constrain(whole, has_time_clock(match) ? placed : *given))
            xtr_reject(match, xtr_current(match)->zone_span, "its zone is empty");
    }
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < count; j++)
            zone_put(zone, i, j, zone_at(whole, i, j));
    zone_drop(whole);
    return zone;
}

// Meta variables are no part of the state, so their values may differ.
static const char *value_difference(const struct xtr_match *match, const state_word *state, const index_vector *order) {
    const int32_t *values = xtr_current(match)->values.numbers.items;
    for (uint32_t i = 0; i < order->count; i++) {
        const struct slot *slot = &match->network->program.slots.items[order->items[i]];
        const int32_t actual = state_value(match->network, state, order->items[i]);
        if (actual != values[i] && !slot->meta)
            return string_format(match->pool, "%s = %d, not %d", slot->name, actual, values[i]);
    }
    return NULL;
}

const char *xtr_difference(const struct xtr_match *match, const state_word *state) {
    const struct network *network = match->network;
    const struct xtr_state *given = xtr_current(match);
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const uint32_t actual = state_location(network, state, i);
        const uint32_t wanted =
            network->processes.items[i].first_location + (uint32_t)given->locations.numbers.items[i];
        if (actual != wanted)
            return string_format(match->pool, "%s, not %s", describe_location(match->pool, network, actual),
                                 describe_location(match->pool, network, wanted));
    }
    // UPPAAL's simulator saves the meta variables last, and its tracer expects them where they are declared.
    return value_difference(match, state, &network->variables) ? value_difference(match, state, &match->variables)
                                                               : NULL;
}

static bool is_given(const struct xtr_match *match, const struct xtr_edge *edge) {
    const number_vector *values = &edge->selected;
    FOR_EACH (given, &xtr_current(match)->edges) {
        if (given->process != edge->process || given->number != edge->number)
            continue;
        if (given->selected.count == 0)
            return values->count == 0 || match->file.is_old;
        return given->selected.count == values->count &&
               memcmp(given->selected.items, values->items, values->count * sizeof *values->items) == 0;
    }
    return false;
}

static bool has_given_numbers(const struct xtr_match *match, uint32_t edge, uint32_t given_count) {
    struct pool *scratch = pool_child(match->pool);
    xtr_edge_vector written = {0};
    xtr_number_edge(scratch, match->network, edge, &written);
    bool has = written.count == given_count;
    FOR_EACH (part, &written)
        has = has && is_given(match, part);
    pool_destroy(scratch);
    return has;
}

// Of the transition's edges, how many belong to the same process as this one; 0 unless it is the first of them.
static uint32_t count_from_first(const xtr_edge_vector *edges, const struct xtr_edge *edge) {
    uint32_t count = 0;
    FOR_EACH (other, edges) {
        if (other->process == edge->process && other < edge)
            return 0;
        count += other->process == edge->process;
    }
    return count;
}

index_vector xtr_find_edges(const struct xtr_match *match, const state_word *source) {
    const struct network *network = match->network;
    const struct xtr_state *state = xtr_current(match);
    index_vector found = {0};
    FOR_EACH (given, &state->edges) {
        pool_poll(match->pool);
        if ((uint32_t)given->process >= network->processes.count)
            xtr_reject(match, state->edges_span, "there is no process with the number %d", given->process);
        const uint32_t count = count_from_first(&state->edges, given);
        if (count == 0)
            continue;
        const uint32_t location = state_location(network, source, (uint32_t)given->process);
        const uint32_t before = found.count;
        FOR_EACH (edge, &network->locations.items[location].edges)
            if (has_given_numbers(match, *edge, count))
                PUSH(match->pool, &found, *edge);
        if (found.count == before)
            xtr_reject(match, state->edges_span, "no edge with the number %d%s leaves %s",
                       given->number + match->file.is_old, given->selected.count ? " and these selected values" : "",
                       describe_location(match->pool, network, location));
    }
    return found;
}
