#include "view/picture/export/zone_graph.h"

#include "step/describe.h"
#include "step/predicate.h"
#include "step/successors.h"

struct explorer {
    struct pool *pool;
    const struct network *network;
    bool has_diagonals;
    struct successors successors;
    struct evaluator evaluator;
    struct zone_graph graph;
};

static _Noreturn void refuse_size(const struct explorer *explorer, int32_t limit, const char *what) {
    fail_at(explorer->pool, (struct span){0}, "make the model smaller, as with 'set N=2'",
            "the zone graph has more than %d %s, which is the most that is drawn", limit, what);
}

// With equal lower and upper ceilings, the points that a signature does not tell apart behave alike.
static const uint8_t *signature_of(const struct explorer *explorer, const struct frame *frame,
                                   const struct zone *zone) {
    if (explorer->has_diagonals)
        return NULL;
    uint8_t *signature = NEW_ARRAY(explorer->pool, uint8_t, frame->form->size + SIGNATURE_SLACK);
    signature_encode(frame->form, zone, signature);
    return signature;
}

static bool is_same_zone(const struct zone *a, const struct zone *b) {
    return zone_includes(a, b) && zone_includes(b, a);
}

// The node with just this zone, or else the first that covers it, or else a new one.
static uint32_t find_node(struct explorer *explorer, const state_word *state, const struct frame *frame,
                          const struct zone *zone) {
    struct zone_graph *graph = &explorer->graph;
    const uint8_t *signature = signature_of(explorer, frame, zone);
    uint32_t found = NONE;
    for (uint32_t i = graph->nodes.count; i-- > 0;) {
        const struct zone_node *node = &graph->nodes.items[i];
        if (!state_equal(explorer->network, node->state, state))
            continue;
        if (is_same_zone(node->zone, zone))
            return i;
        if (signature ? signature_compare(frame->form, signature, node->signature) & ORDER_BELOW
                      : zone_includes(node->zone, zone))
            found = i;
    }
    if (found != NONE)
        return found;
    if (graph->nodes.count == MOST_ZONE_NODES)
        refuse_size(explorer, MOST_ZONE_NODES, "nodes");
    PUSH(explorer->pool, &graph->nodes,
         (struct zone_node){COPY_ARRAY(explorer->pool, state, explorer->network->state_words), frame,
                            zone_clone_into(explorer->pool, zone), .signature = signature});
    return graph->nodes.count - 1;
}

static void add_starts(struct explorer *explorer) {
    struct successors *successors = &explorer->successors;
    FOR_EACH (start, &explorer->network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        for (uint32_t i = 0; i < zones.count; i++) {
            struct zone *zone = zone_clone(zones.items[i]);
            frame_settle(frame, zone);
            const uint32_t node = find_node(explorer, start->state, frame, zone);
            explorer->graph.nodes.items[node].is_initial = true;
        }
    }
    if (explorer->graph.nodes.count == 0)
        fail_without_start(&successors->stepper);
}

static void add_arc(struct explorer *explorer, struct zone_arc arc) {
    FOR_EACH (known, &explorer->graph.arcs)
        if (known->source == arc.source && known->target == arc.target && string_equal(known->label, arc.label))
            return;
    if (explorer->graph.arcs.count == MOST_ZONE_ARCS)
        refuse_size(explorer, MOST_ZONE_ARCS, "steps");
    PUSH(explorer->pool, &explorer->graph.arcs, arc);
}

static const char *label_of_move(struct explorer *explorer, const struct zone_node *source) {
    const struct plan *plan = explorer->successors.plan;
    stepper_load(&explorer->evaluator.stepper, source->state);
    const char *label = describe_label(&explorer->evaluator.stepper, plan_edges(plan), plan->edge_count);
    return label[0] ? label : describe_edges(explorer->pool, explorer->network, plan_edges(plan), plan->edge_count);
}

static void expand(struct explorer *explorer, uint32_t index) {
    struct successors *successors = &explorer->successors;
    const struct zone_node node = explorer->graph.nodes.items[index];
    successors_begin(successors, node.state, node.frame, node.zone);
    while (successors_next(successors)) {
        const struct frame *frame = successors_frame(successors);
        if (!successors_enter(successors, frame))
            continue;
        const uint32_t target = find_node(explorer, successors->target, frame, successors->zone);
        add_arc(explorer, (struct zone_arc){index, target, label_of_move(explorer, &node),
                                            is_same_zone(explorer->graph.nodes.items[target].zone, successors->zone)});
    }
    evaluator_load(&explorer->evaluator, node.state, node.frame);
    explorer->graph.nodes.items[index].stuck = evaluator_deadlocked(&explorer->evaluator, node.zone);
}

struct zone_graph zone_graph_explore(struct pool *pool, const struct network *network) {
    const struct ceilings *ceilings =
        ceilings_compute(pool, network, &network->program,
                         (struct observation){.clock_count = network->clocks.count, .two_sided = true});
    if (ceilings->stopwatch)
        fail_at(pool, ceilings->stopwatch->span, NULL, "a clock can stop here, so the model has no exact zone graph");
    struct explorer *explorer = NEW(pool, struct explorer);
    explorer->pool = pool;
    explorer->network = network;
    explorer->has_diagonals = ceilings->diagonals.count > 0;
    successors_init(&explorer->successors, pool, network, &network->program, ceilings);
    evaluator_init(&explorer->evaluator, pool, network, &network->program);
    add_starts(explorer);
    for (uint32_t i = 0; i < explorer->graph.nodes.count; i++) {
        pool_poll(pool);
        expand(explorer, i);
    }
    return explorer->graph;
}
