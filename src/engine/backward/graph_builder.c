#include "engine/backward/graph_builder.h"

#include "engine/backward/components.h"

// After so many around a cycle, a hull is just the invariant.
enum { MOST_GROWTHS = 10 };

struct construction {
    struct graph *graph;
    bool is_path;
    struct interner states;         // unless it is a path
    const struct lasso_path *lasso; // if the path is one; else NULL
    bool *dirty;
    uint8_t *visits; // up to 2
    uint8_t *growths;
    struct interner action_keys;
    VECTOR(const struct action *) actions;
    index_vector key;
};

static size_t state_bytes(const struct graph *graph) {
    return graph->task->network->state_words * sizeof(state_word);
}

static struct construction begin(const struct task *task, const struct formula *formula, bool is_path) {
    struct graph *graph = NEW(task->pool, struct graph);
    *graph = (struct graph){.pool = task->pool, .task = task};
    if (formula && formula_contains(formula, FORMULA_ALWAYS))
        graph->progress_clock = task->clock_count;
    const struct observation observation = {formula, task->clock_count + 1, true,
                                            .extra = {graph->progress_clock, 0, 0}};
    graph->ceilings = task_ceilings(task, observation);
    if (graph->ceilings->stopwatch)
        stopwatch_give_up(task->pool, graph->ceilings, "this query needs exact ones");
    task_init_successors(task, task->pool, graph->ceilings, false, &graph->successors);
    graph->successors.faults = FAULTS_IGNORED; // a hull also holds points that cannot be reached
    struct pool *scratch = pool_child(task->pool);
    return (struct construction){graph, is_path, {.pool = scratch}, .action_keys = {.pool = scratch}};
}

static void add_vertex(struct construction *construction, const state_word *state) {
    struct graph *graph = construction->graph;
    if (!construction->is_path &&
        interner_add(&construction->states, state, state_bytes(graph)) < graph->vertices.count)
        return;
    struct vertex vertex = {.state = pool_copy(graph->pool, state, state_bytes(graph))};
    vertex.frame = successors_frame_of(&graph->successors, state);
    PUSH(graph->pool, &graph->vertices, vertex);
}

// The vertex for a state that is entered after `source`, or after NONE at the start.
static uint32_t find_vertex(const struct construction *construction, uint32_t source, const state_word *state) {
    const struct graph *graph = construction->graph;
    if (!construction->is_path)
        return interner_find(&construction->states, state, state_bytes(graph));
    const struct lasso_path *lasso = construction->lasso;
    const uint32_t next = lasso && source + 1 == graph->vertices.count ? lasso->loop_start : source + 1;
    const uint32_t initiator = lasso && source != NONE ? lasso->initiators.items[source] : NONE;
    if (initiator != NONE && plan_edges(graph->successors.plan)[0] != initiator)
        return NONE;
    return next < graph->vertices.count && state_equal(graph->task->network, graph->vertices.items[next].state, state)
               ? next
               : NONE;
}

static void grow_hull(struct construction *construction, uint32_t index, struct zone *zone, bool closes_cycle) {
    struct graph *graph = construction->graph;
    struct vertex *vertex = &graph->vertices.items[index];
    for (uint32_t place = 1; place < zone->dimension; place++)
        if (vertex->frame->clocks[place] >= graph->task->network->clocks.count)
            zone_free_clock(zone, place);
    if (!hull_grow(&vertex->hull, zone, closes_cycle, &construction->growths[index], MOST_GROWTHS))
        return;
    construction->dirty[index] = true;
    frame_apply_invariant(vertex->frame, vertex->hull);
}

static void add_entrances(struct construction *construction) {
    struct graph *graph = construction->graph;
    struct successors *successors = &graph->successors;
    FOR_EACH (start, &graph->task->network->starts) {
        struct entrance entrance = {start, find_vertex(construction, NONE, start->state), {0}};
        const struct frame *frame =
            entrance.vertex == NONE ? NULL
                                    : frames_start(&successors->frames, &successors->stepper, start, &entrance.zones);
        FOR_EACH (zone, &entrance.zones) {
            zone_assign(successors->zone, *zone);
            frame_settle(frame, successors->zone);
            grow_hull(construction, entrance.vertex, successors->zone, false);
        }
        if (entrance.zones.count)
            PUSH(graph->pool, &graph->entrances, entrance);
    }
}

static void add_to_key(struct construction *construction, const void *items, size_t size) {
    RESERVE(construction->action_keys.pool, &construction->key, size / sizeof(uint32_t) + 1);
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): RESERVE has made room
    construction->key.items[construction->key.count++] = (uint32_t)size;
    if (size)
        memcpy(construction->key.items + construction->key.count, items, size);
    construction->key.count += (uint32_t)(size / sizeof(uint32_t));
}

static const struct action *current_action(struct construction *construction) {
    struct pool *pool = construction->graph->pool;
    const struct successors *successors = &construction->graph->successors;
    const struct plan *plan = successors->plan;
    const uint32_t members = successors->orbit.moved ? successors->orbit.symmetry->count : 0;
    struct action action = {plan_edges(plan), plan_guard(plan),         successors->updates,
                            plan->edge_count, successors->update_count, successors->orbit.order};
    construction->key.count = 0;
    add_to_key(construction, action.edges, action.edge_count * sizeof *action.edges);
    add_to_key(construction, action.guard.items, action.guard.count * sizeof *action.guard.items);
    add_to_key(construction, action.updates, action.update_count * sizeof *action.updates);
    add_to_key(construction, action.order, members * sizeof *action.order);
    const uint32_t index =
        interner_add(&construction->action_keys, construction->key.items, construction->key.count * sizeof(uint32_t));
    if (index == construction->actions.count) {
        action.edges = COPY_ARRAY(pool, action.edges, action.edge_count);
        action.guard.items = COPY_ARRAY(pool, action.guard.items, action.guard.count);
        action.updates = COPY_ARRAY(pool, action.updates, action.update_count);
        action.order = members ? COPY_ARRAY(pool, action.order, members) : NULL;
        PUSH(construction->action_keys.pool, &construction->actions, pool_copy(pool, &action, sizeof action));
    }
    return construction->actions.items[index];
}

enum purpose { GROW_HULLS = 1, ADD_ARCS = 2 };

static void follow_moves(struct construction *construction, uint32_t source, uint32_t purposes) {
    struct graph *graph = construction->graph;
    struct successors *successors = &graph->successors;
    struct vertex *vertex = &graph->vertices.items[source];
    const uint32_t first_arc = graph->arcs.count;
    struct zone *hull = zone_clone(vertex->hull); // a loop may grow the original
    pool_poll(graph->pool);
    successors_begin(successors, vertex->state, vertex->frame, hull);
    while (successors_next(successors)) {
        const uint32_t target = find_vertex(construction, source, successors->target);
        if (target == NONE || !successors_enter(successors, graph->vertices.items[target].frame))
            continue;
        if (purposes & ADD_ARCS)
            PUSH(graph->pool, &graph->arcs, (struct arc){source, target, current_action(construction)});
        if (purposes & GROW_HULLS)
            grow_hull(construction, target, successors->zone, target <= source);
    }
    vertex->first_arc = first_arc;
    vertex->arc_count = graph->arcs.count - first_arc;
    zone_drop(hull);
}

// The arcs from the first visit stand unless the hull grows again.
static void find_hulls(struct construction *construction) {
    struct graph *graph = construction->graph;
    construction->dirty = NEW_ARRAY(construction->states.pool, bool, graph->vertices.count);
    construction->growths = NEW_ARRAY(construction->states.pool, uint8_t, graph->vertices.count);
    construction->visits = NEW_ARRAY(construction->states.pool, uint8_t, graph->vertices.count);
    add_entrances(construction);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
            if (!construction->dirty[vertex])
                continue;
            construction->dirty[vertex] = false;
            changed = true;
            follow_moves(construction, vertex, construction->visits[vertex] ? GROW_HULLS : GROW_HULLS | ADD_ARCS);
            construction->visits[vertex] = construction->visits[vertex] ? 2 : 1;
        }
    }
}

static void index_incoming(struct graph *graph) {
    uint32_t total = 0;
    FOR_EACH (arc, &graph->arcs)
        graph->vertices.items[arc->target].incoming_count++;
    FOR_EACH (vertex, &graph->vertices) {
        vertex->first_incoming = total;
        total += vertex->incoming_count;
        vertex->incoming_count = 0;
    }
    graph->incoming = NEW_ARRAY(graph->pool, uint32_t, total);
    for (uint32_t arc = 0; arc < graph->arcs.count; arc++) {
        struct vertex *target = &graph->vertices.items[graph->arcs.items[arc].target];
        graph->incoming[target->first_incoming + target->incoming_count++] = arc;
    }
}

void graph_index(struct graph *graph) {
    struct pool *scratch = pool_child(graph->pool);
    index_incoming(graph);
    const struct components components = components_find(scratch, graph, NULL);
    for (uint32_t index = 0; index < graph->vertices.count; index++) {
        graph->vertices.items[index].rank = components.of[index];
        graph->vertices.items[index].finish = components.finish[index];
    }
    pool_destroy(scratch);
}

static void settle_arcs(struct construction *construction) {
    struct graph *graph = construction->graph;
    arc_vector early = graph->arcs;
    graph->arcs = (arc_vector){0};
    RESERVE(graph->pool, &graph->arcs, early.count);
    for (uint32_t index = 0; index < graph->vertices.count; index++) {
        struct vertex *vertex = &graph->vertices.items[index];
        if (construction->visits[index] > 1) {
            follow_moves(construction, index, ADD_ARCS);
            continue;
        }
        for (uint32_t i = 0; i < vertex->arc_count; i++)
            PUSH(graph->pool, &graph->arcs, early.items[vertex->first_arc + i]);
        vertex->first_arc = graph->arcs.count - vertex->arc_count;
    }
    RELEASE(graph->pool, &early);
}

static struct graph *finish(struct construction *construction) {
    struct graph *graph = construction->graph;
    find_hulls(construction);
    settle_arcs(construction);
    pool_destroy(construction->states.pool);
    graph_index(graph);
    return graph;
}

static struct graph *graph_of_list(const struct task *task, const struct formula *formula, const state_vector *states,
                                   bool is_path, const struct lasso_path *lasso) {
    struct construction construction = begin(task, formula, is_path);
    construction.lasso = lasso;
    FOR_EACH (state, states)
        add_vertex(&construction, *state);
    return finish(&construction);
}

struct graph *graph_of_states(const struct task *task, const struct formula *formula, const state_vector *states) {
    return graph_of_list(task, formula, states, false, NULL);
}

struct graph *graph_of_path(const struct task *task, const struct formula *formula, const state_vector *path) {
    return graph_of_list(task, formula, path, true, NULL);
}

struct graph *graph_of_lasso(const struct task *task, const struct formula *formula, const struct lasso_path *lasso) {
    struct graph *graph = graph_of_list(task, formula, &lasso->states, true, lasso);
    graph->is_lasso = true;
    graph->stem_length = (uint32_t)min64(lasso->loop_start, lasso->states.count);
    return graph;
}
