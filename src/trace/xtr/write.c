#include "base/text.h"
#include "trace/symbolic.h"
#include "trace/xtr/numbering.h"
#include "trace/xtr/xtr.h"

struct writer {
    const struct network *network;
    index_vector variables;
    struct text text;
};

// The clocks at fixed distances from each other form a class, which UPPAAL describes by a cycle in their order.
struct classes {
    const struct network *network;
    const struct zone *zone;
    uint32_t *first, *next; // by clock
};

static bound_t bound_between(const struct classes *classes, uint32_t i, uint32_t j) {
    return zone_at(classes->zone, xtr_clock_place(classes->network, i), xtr_clock_place(classes->network, j));
}

static struct classes find_classes(struct pool *pool, const struct network *network, const struct zone *zone) {
    const struct classes classes = {network, zone, NEW_ARRAY(pool, uint32_t, zone->dimension),
                                    NEW_ARRAY(pool, uint32_t, zone->dimension)};
    for (uint32_t clock = 0; clock < zone->dimension; clock++) {
        classes.first[clock] = clock;
        for (uint32_t last = clock; classes.first[clock] == clock && last-- > 0;) {
            if (bound_add(bound_between(&classes, last, clock), bound_between(&classes, clock, last)) == BOUND_ZERO) {
                classes.first[clock] = classes.first[last];
                classes.next[last] = clock;
            }
        }
        classes.next[clock] = classes.first[clock];
    }
    return classes;
}

// Unlike zone_minimal_constraints(), this does not take for granted that no clock is negative.
static bool is_written(const struct classes *classes, uint32_t i, uint32_t j) {
    if (classes->first[i] == classes->first[j])
        return i != j && classes->next[i] == j;
    const bound_t bound = bound_between(classes, i, j);
    if (classes->first[i] != i || classes->first[j] != j || bound == BOUND_INFINITY)
        return false;
    for (uint32_t k = 0; k < classes->zone->dimension; k++)
        if (classes->first[k] == k && k != i && k != j &&
            bound_add(bound_between(classes, i, k), bound_between(classes, k, j)) <= bound)
            return false;
    return true;
}

static void add_zone(struct writer *writer, struct pool *scratch, const struct zone *zone) {
    const struct classes classes = find_classes(scratch, writer->network, zone);
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (is_written(&classes, i, j))
                text_add(&writer->text, "%u %u %lld\n.\n", i, j, (long long)(bound_between(&classes, i, j) ^ 1));
    text_add(&writer->text, ".\n");
}

static void add_transition(struct writer *writer, struct pool *scratch, const struct symbolic_state *state) {
    xtr_edge_vector edges = {0};
    for (uint32_t i = 0; i < state->edge_count; i++)
        xtr_number_edge(scratch, writer->network, state->edges[i], &edges);
    FOR_EACH (edge, &edges) {
        text_add(&writer->text, "%d %d ", edge->process, edge->number);
        FOR_EACH (value, &edge->selected)
            text_add(&writer->text, "%d ", *value);
        text_add(&writer->text, "; ");
    }
    text_add(&writer->text, ".\n");
}

static void add_state(void *context, const struct symbolic_state *state) {
    struct writer *writer = context;
    const struct network *network = writer->network;
    struct pool *scratch = pool_child(writer->text.pool);
    for (uint32_t process = 0; process < network->processes.count; process++)
        text_add(&writer->text, "%u ",
                 state_location(network, state->state, process) - network->processes.items[process].first_location);
    text_add(&writer->text, "\n.\n");
    add_zone(writer, scratch, state->zone);
    FOR_EACH (variable, &writer->variables)
        text_add(&writer->text, "%d ", state_value(network, state->state, *variable));
    text_add(&writer->text, "\n.\n");
    if (state->edge_count > 0)
        add_transition(writer, scratch, state);
    pool_destroy(scratch);
}

const char *xtr_text(struct pool *pool, const struct trace *trace) {
    struct writer writer = {trace->network, xtr_variables(pool, trace->network), {.pool = pool}};
    symbolic_walk(pool, trace, add_state, &writer);
    text_add(&writer.text, ".\n");
    return text_string(&writer.text);
}
