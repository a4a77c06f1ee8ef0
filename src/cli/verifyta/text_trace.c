#include "cli/verifyta/text_trace.h"

#include "cli/verifyta/labels.h"
#include "step/describe.h"
#include "trace/runner.h"
#include "trace/symbolic.h"

struct listing {
    const struct network *network;
    struct text text;
};

// Callers read times as decimals.
static const char *time_text(struct pool *pool, struct rational time) {
    return time.denominator == 1 ? rational_text(pool, time) : string_format(pool, "%.15g", rational_to_double(time));
}

// `clocks` may be NULL.
static void add_state(struct listing *listing, const state_word *state, const struct rational *clocks) {
    const struct network *network = listing->network;
    struct text values = {.pool = pool_child(listing->text.pool)};
    text_add(&listing->text, "\nState:\n( ");
    for (uint32_t process = 0; process < network->processes.count; process++)
        text_add(&listing->text, "%s ",
                 describe_location(values.pool, network, state_location(network, state, process)));
    FOR_EACH (variable, &network->variables) {
        text_separate(&values, " ");
        text_add(&values, "%s=%d", network->program.slots.items[*variable].name,
                 state_value(network, state, *variable));
    }
    FOR_EACH (slot, &network->reals) {
        const int32_t halves[] = {state_value(network, state, *slot), state_value(network, state, *slot + 1)};
        text_separate(&values, " ");
        text_add(&values, "%s=%.15g", network->program.slots.items[*slot].name, real_from_slots(halves));
    }
    for (uint32_t clock = 1; clocks && clock < network->clocks.count; clock++) {
        text_separate(&values, " ");
        text_add(&values, "%s=%s", network->clocks.items[clock], time_text(values.pool, clocks[clock]));
    }
    text_add(&listing->text, ")\n%s\n", text_string(&values));
    pool_destroy(values.pool);
}

static void add_transition(struct listing *listing, const uint32_t *edges, uint32_t count) {
    const struct network *network = listing->network;
    struct pool *scratch = pool_child(listing->text.pool);
    text_add(&listing->text, "\nTransition:\n");
    for (uint32_t i = 0; i < count; i++) {
        const struct edge *edge = &network->edges.items[edges[i]];
        const struct labels labels = labels_of(scratch, edge);
        text_add(&listing->text, "  %s->%s { %s, %s, %s }\n", describe_location(scratch, network, edge->source),
                 describe_location(scratch, network, edge->target), labels.guard, labels.sync, labels.update);
    }
    pool_destroy(scratch);
}

const char *concrete_trace_text(struct pool *pool, const struct trace *trace) {
    struct listing listing = {trace->network, {.pool = pool}};
    struct runner runner;
    runner_init(&runner, pool, trace->network);
    runner_start(&runner, trace->initial, trace->initial_clocks);
    add_state(&listing, runner.state, runner.clocks);
    FOR_EACH (step, &trace->steps) {
        if (step->delay.numerator > 0) {
            runner_delay(&runner, step->delay);
            text_add(&listing.text, "\nDelay: %s\n", time_text(pool, step->delay));
            add_state(&listing, runner.state, runner.clocks);
        }
        if (step->edge_count > 0) {
            runner_fire(&runner, step->edges, step->edge_count);
            add_transition(&listing, step->edges, step->edge_count);
            add_state(&listing, runner.state, runner.clocks);
        }
    }
    return text_string(&listing.text);
}

static void add_bound(struct text *text, const struct network *network, uint32_t i, uint32_t j, bound_t bound) {
    const char *const *names = network->clocks.items;
    const char *equals = bound_is_strict(bound) ? "" : "=";
    const long long value = bound_value(bound);
    text_separate(text, " and ");
    if (i == 0)
        text_add(text, "%s>%s%lld", names[j], equals, -value);
    else
        text_add(text, "%s%s%s<%s%lld", names[i], j ? "-" : "", j ? names[j] : "", equals, value);
}

static void add_symbolic_state(void *context, const struct symbolic_state *state) {
    struct listing *listing = context;
    const struct network *network = listing->network;
    if (state->edge_count > 0)
        add_transition(listing, state->edges, state->edge_count);
    add_state(listing, state->state, NULL);
    struct text zone = {.pool = pool_child(listing->text.pool)};
    for (uint32_t i = 0; i < network->clocks.count; i++) {
        for (uint32_t j = 0; j < network->clocks.count; j++) {
            const bound_t bound = zone_at(state->zone, i, j);
            if (i != j && bound != BOUND_INFINITY && (i > 0 || bound != BOUND_ZERO))
                add_bound(&zone, network, i, j, bound);
        }
    }
    text_add(&listing->text, "%s\n", zone.bytes.count ? text_string(&zone) : "true");
    pool_destroy(zone.pool);
}

const char *symbolic_trace_text(struct pool *pool, const struct trace *trace) {
    struct listing listing = {trace->network, {.pool = pool}};
    symbolic_walk(pool, trace, add_symbolic_state, &listing);
    return text_string(&listing.text);
}
