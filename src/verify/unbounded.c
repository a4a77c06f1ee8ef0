// A clock has no bound exactly if some run can carry a value along while time diverges, and all along could still bring
// that value, in that clock, to the condition. Copying moves the value from one clock to another, so the graph is
// repeated for each clock that can carry it.
#include "verify/checker.h"
#include "verify/routes.h"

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

static index_vector find_carriers(const struct graph *graph, const struct measure *measure) {
    index_vector carriers = {0};
    PUSH(graph->pool, &carriers, measure->clock);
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
static struct graph *layered_graph(const struct graph *graph, const struct measure *measure) {
    const index_vector carriers = find_carriers(graph, measure);
    struct graph *layers = NEW(graph->pool, struct graph);
    *layers =
        (struct graph){graph->pool, graph->task, graph->ceilings, graph->stopwatch, .successors = graph->successors};
    FOR_EACH (carrier, &carriers)
        FOR_EACH (vertex, &graph->vertices)
            add_carrying_vertex(layers, graph, vertex, &carriers, *carrier, measure);
    graph_index(layers);
    return layers;
}

bool clock_is_unbounded(const struct task *task, const struct formula *condition, const struct measure *measure) {
    struct task branch = task_branch(task);
    struct checker *checker =
        checker_create(graph_of_network(&branch, formula_always(branch.pool, RUNS_DIVERGENT, condition)));
    struct graph *graph = checker->graph;
    struct graph *layers = layered_graph(graph, measure);
    state_set_t goal = set_empty(layers);
    set_unite(graph, goal, checker_states(checker, condition, true));
    struct always always = {.kept = set_until(layers, set_everything(layers), goal), .runs = RUNS_DIVERGENT};
    always_solve(&always, layers, &checker->evaluator);
    state_set_t carrying = set_empty(graph);
    for (uint32_t first = 0; first < layers->vertices.count; first += graph->vertices.count)
        set_unite(graph, carrying, always.states + first);
    const bool unbounded = set_holds_some_start(graph, set_until(graph, checker->everything, carrying));
    pool_destroy(branch.pool);
    return unbounded;
}
