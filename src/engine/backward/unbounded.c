#include "engine/backward/unbounded.h"

#include "engine/backward/checker.h"
#include "engine/backward/graph_builder.h"

// The clock whose value `clock` has after an arc; 0 if it is set to a number.
static uint32_t source_of(const struct graph *graph, const struct arc *arc, uint32_t clock,
                          const struct measure *measure) {
    for (uint32_t i = 0; i < arc->action->update_count; i++) {
        const struct clock_update *update = &arc->action->updates[i];
        if (update->clock == clock && update->source && update->offset)
            refuse_at(graph->pool, measure->span, "ask whether it stays below a constant",
                      "sup of a clock that is set to another clock plus a value is not supported");
        if (update->clock == clock)
            return update->source;
    }
    return clock;
}

static uint32_t position_of(const index_vector *carriers, uint32_t clock) {
    uint32_t position = 0;
    while (position < carriers->count && carriers->items[position] != clock)
        position++;
    return position;
}

static index_vector find_carriers(const struct graph *graph, uint32_t clock, const struct measure *measure) {
    index_vector carriers = {0};
    PUSH(graph->pool, &carriers, clock);
    for (uint32_t i = 0; i < carriers.count; i++) {
        FOR_EACH (arc, &graph->arcs) {
            const uint32_t source = source_of(graph, arc, carriers.items[i], measure);
            if (source && position_of(&carriers, source) == carriers.count)
                PUSH(graph->pool, &carriers, source);
        }
    }
    return carriers;
}

static void add_carrying_vertex(struct graph *layers, const struct graph *graph, const struct vertex *vertex,
                                const index_vector *carriers, uint32_t carrier, const struct measure *measure) {
    struct vertex copy = {vertex->state, vertex->frame, vertex->hull, .first_arc = layers->arcs.count};
    for (uint32_t index = vertex->first_arc; index < vertex->first_arc + vertex->arc_count; index++) {
        const struct arc *arc = &graph->arcs.items[index];
        for (uint32_t next = 0; next < carriers->count; next++)
            if (source_of(graph, arc, carriers->items[next], measure) == carrier)
                PUSH(graph->pool, &layers->arcs,
                     (struct arc){layers->vertices.count, next * graph->vertices.count + arc->target, arc->action});
    }
    copy.arc_count = layers->arcs.count - copy.first_arc;
    PUSH(graph->pool, &layers->vertices, copy);
}

// The first layer is that of the measured clock.
static struct graph *layered_graph(const struct graph *graph, index_vector carriers, const struct measure *measure) {
    struct graph *layers = NEW(graph->pool, struct graph);
    *layers = (struct graph){graph->pool, graph->task, graph->ceilings, graph->progress_clock,
                             .successors = graph->successors};
    FOR_EACH (carrier, &carriers)
        FOR_EACH (vertex, &graph->vertices)
            add_carrying_vertex(layers, graph, vertex, &carriers, *carrier, measure);
    graph_index(layers);
    return layers;
}

// Whether a clock has no bound among the initial points of an entrance that lie in `points`. The graph leaves out
// inactive clocks, so this goes back to all of the network's.
static bool starts_without_bound(struct graph *graph, struct frames *all, const struct entrance *entrance,
                                 const struct federation *points, uint32_t clock) {
    struct federation initial = {0};
    const struct frame *whole = frames_start(all, &graph->successors.stepper, entrance->start, &initial);
    const struct frame *frame = graph->vertices.items[entrance->vertex].frame;
    struct clock_map map = {frame->dimension, NEW_ARRAY(graph->pool, int32_t, zone_stride(frame->dimension)), NULL};
    for (uint32_t place = 0; place < frame->dimension; place++)
        map.source[place] = frame->clocks[place] < whole->dimension ? frame->clocks[place] : 0;
    bool unbounded = false;
    FOR_EACH (start, &initial) {
        FOR_EACH (wanted, points) {
            struct zone *zone = zone_clone(*start);
            unbounded |= zone_intersect_preimage(zone, *wanted, &map) && zone_at(zone, clock, 0) == BOUND_INFINITY;
            zone_drop(zone);
        }
    }
    federation_clear(&initial);
    return unbounded;
}

static bool is_unbounded_initially(struct graph *graph, const index_vector *carriers,
                                   const struct federation *bringing) {
    struct frames all;
    frames_init(&all, graph->pool, graph->task->network, NULL);
    FOR_EACH (entrance, &graph->entrances)
        for (uint32_t layer = 0; entrance->start->clock_term && layer < carriers->count; layer++)
            if (starts_without_bound(graph, &all, entrance, &bringing[layer * graph->vertices.count + entrance->vertex],
                                     carriers->items[layer]))
                return true;
    return false;
}

// An index that cannot be evaluated picks no clock: where a run meets one, the forward search has reported it.
static void keep_picking_states(struct checker *checker, const struct subject *subject, state_set_t states) {
    struct machine *machine = &checker->evaluator.stepper.machine;
    for (uint32_t index = 0; index < checker->graph->vertices.count; index++) {
        const struct vertex *vertex = &checker->graph->vertices.items[index];
        if (states[index].count == 0)
            continue;
        evaluator_load(&checker->evaluator, vertex->state, vertex->frame);
        if (machine_run(machine, subject->measure->entry) != OUTCOME_TRUE || machine->result != (int32_t)subject->clock)
            federation_clear(&states[index]);
    }
}

bool clock_is_unbounded(struct graph *graph, const struct subject *subject) {
    struct checker *checker = checker_create(graph);
    const index_vector carriers = find_carriers(graph, subject->clock, subject->measure);
    struct graph *layers = layered_graph(graph, carriers, subject->measure);
    state_set_t goal = set_empty(layers);
    set_unite(graph, goal, checker_states(checker, subject->condition, true));
    if (subject_has_variable_index(subject))
        keep_picking_states(checker, subject, goal);
    struct always always = {.kept = set_until(layers, set_everything(layers), goal), .runs = RUNS_DIVERGENT};
    always_solve(&always, layers, &checker->evaluator);
    state_set_t carrying = set_empty(graph);
    for (uint32_t first = 0; first < layers->vertices.count; first += graph->vertices.count)
        set_unite(graph, carrying, always.states + first);
    return is_unbounded_initially(graph, &carriers, always.kept) ||
           set_holds_some_start(graph, set_until(graph, checker->everything, carrying));
}
