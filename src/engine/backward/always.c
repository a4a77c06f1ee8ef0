#include "engine/backward/always.h"

#include "engine/backward/components.h"

// The points from which waiting leads into `points` for good.
static struct federation ultimately(const struct vertex *vertex, const struct federation *points) {
    struct federation outside = vertex_complement(vertex, points);
    federation_replace(&outside, vertex_past(vertex, &outside));
    struct federation staying = vertex_complement(vertex, &outside);
    federation_replace(&staying, vertex_past(vertex, &staying));
    federation_clear(&outside);
    return staying;
}

static struct federation resting_points(const struct always *always, struct until *until, struct evaluator *evaluator,
                                        uint32_t index) {
    const struct vertex *vertex = &until->graph->vertices.items[index];
    struct federation points = {0};
    if (always->kept[index].count == 0 || always->runs == RUNS_ENDLESS)
        return points;
    if (frame_waits_for_ever(vertex->frame)) {
        federation_add(&points, vertex->hull);
    } else if (always->runs == RUNS_MAXIMAL) {
        evaluator_load(evaluator, vertex->state, vertex->frame);
        points = evaluator_deadlocked(evaluator, vertex->hull);
    }
    if (points.count == 0)
        return points;
    struct federation doomed = vertex_past(vertex, until_avoided(until, index));
    federation_subtract(&points, &doomed);
    FOR_EACH (demand, &always->demands) {
        federation_replace(&doomed, ultimately(vertex, &demand->states[index]));
        federation_intersect(&points, &doomed);
    }
    federation_clear(&doomed);
    return points;
}

void round_require_time(const struct graph *graph, struct area area, int64_t duration, state_set_t goal) {
    const struct constraint passed = constraint_make(0, graph->progress_clock, bound_make(-duration, false));
    FOR_EACH (vertex, &area)
        federation_constrain(&goal[*vertex], frame_place(graph->vertices.items[*vertex].frame, passed));
}

// The allowed points from which a move of the process leads into the goal.
static struct federation before_move(struct until *until, uint32_t index, uint32_t process,
                                     const struct federation *goal) {
    const struct graph *graph = until->graph;
    const struct vertex *vertex = &graph->vertices.items[index];
    struct federation points = {0};
    for (uint32_t i = 0; i < vertex->arc_count; i++) {
        const struct arc *arc = &graph->arcs.items[vertex->first_arc + i];
        if (!arc_involves(graph, arc, process))
            continue;
        struct federation before = until_predecessors(until, arc, &goal[arc->target]);
        federation_unite(&points, &before);
        federation_clear(&before);
    }
    return points;
}

void round_require_demand(struct until *until, struct area area, const struct demand *demand, state_set_t goal) {
    struct pool *pool = until->graph->pool;
    struct federation *moving = NEW_ARRAY(pool, struct federation, area.count);
    for (uint32_t i = 0; demand->by_move && i < area.count; i++)
        moving[i] = before_move(until, area.items[i], demand->process, goal);
    for (uint32_t i = 0; i < area.count; i++) {
        struct federation *points = &goal[area.items[i]];
        federation_intersect(points, demand->states ? &demand->states[area.items[i]] : &(struct federation){0});
        federation_unite(points, &moving[i]);
        federation_clear(&moving[i]);
    }
    pool_release(pool, moving, area.count * sizeof *moving);
}

void round_approach(struct until *until, struct area area, state_set_t goal) {
    FOR_EACH (vertex, &area)
        until_add_goal(until, *vertex, &goal[*vertex]);
    until_run(until);
    FOR_EACH (vertex, &area) {
        federation_merge(&until->reached[*vertex]);
        federation_replace(&goal[*vertex], until->reached[*vertex]);
        until->reached[*vertex] = (struct federation){0};
    }
}

// Cuts `cycling` down to the states from which one more round is possible. Returns whether that removed any.
static bool shrink_by_round(struct always *always, struct until *until, struct area area, int64_t duration,
                            state_set_t goal) {
    const struct graph *graph = until->graph;
    FOR_EACH (vertex, &area)
        federation_replace(&goal[*vertex], federation_copy(&always->cycling[*vertex]));
    round_require_time(graph, area, duration, goal);
    round_approach(until, area, goal);
    FOR_EACH (demand, &always->demands) {
        round_require_demand(until, area, demand, goal);
        round_approach(until, area, goal);
    }
    bool shrunk = false;
    FOR_EACH (vertex, &area) {
        struct federation *points = &goal[*vertex];
        federation_before_reset(points, graph->vertices.items[*vertex].frame->places[graph->progress_clock]);
        if (!federation_covers(points, &always->cycling[*vertex])) {
            federation_intersect(&always->cycling[*vertex], points);
            federation_merge(&always->cycling[*vertex]);
            shrunk = true;
        }
        federation_clear(points);
    }
    return shrunk;
}

// Any positive duration gives the same fixpoint. Short rounds are cheap and long ones remove more, so it doubles.
static void solve_divergent(struct always *always, struct until *until, struct area area, state_set_t goal) {
    const int64_t longest = max64(1, ceilings_largest(until->graph->ceilings, until->graph->task->network));
    for (int64_t duration = 1; shrink_by_round(always, until, area, duration, goal);)
        duration = min64(2 * duration, longest);
}

// Keeps the points that can wait for a move that leads to such a point.
static bool shrink_by_move(struct always *always, struct until *until, uint32_t index) {
    const struct vertex *vertex = &until->graph->vertices.items[index];
    struct federation moving = before_move(until, index, NONE, always->cycling);
    struct federation points = federation_copy(&moving);
    for (uint32_t i = 0; vertex->frame->delays && i < moving.count; i++)
        federation_add_past(&points, moving.items[i], until_avoided(until, index), vertex->hull);
    federation_clear(&moving);
    const bool shrunk = !federation_covers(&points, &always->cycling[index]);
    federation_merge(&points);
    federation_replace(&always->cycling[index], points);
    return shrunk;
}

static void solve_endless(struct always *always, struct until *until, struct area area, bool *stable) {
    const struct graph *graph = until->graph;
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (index, &area) {
            const struct vertex *vertex = &graph->vertices.items[*index];
            if (stable[*index] || always->cycling[*index].count == 0)
                continue;
            pool_poll(graph->pool);
            stable[*index] = true;
            if (!shrink_by_move(always, until, *index))
                continue;
            changed = true;
            for (uint32_t i = 0; i < vertex->incoming_count; i++)
                stable[graph->arcs.items[graph->incoming[vertex->first_incoming + i]].source] = false;
        }
    }
}

// A run from a state that cannot settle never meets one that can, so vertices that settle entirely are left out.
static void solve_cycles(struct always *always, struct until *until) {
    struct graph *graph = until->graph;
    struct pool *scratch = pool_child(graph->pool);
    bool *undecided = NEW_ARRAY(scratch, bool, graph->vertices.count);
    bool *stable = NEW_ARRAY(scratch, bool, graph->vertices.count);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        undecided[vertex] = !federation_covers(&always->settling[vertex], &always->kept[vertex]);
    const struct components components = components_find(scratch, graph, undecided);
    state_set_t goal = set_empty(graph);
    until->component = components.of;
    for (uint32_t i = 0; i < components.count; i++) {
        const struct area area = {components.members + components.first[i],
                                  components.first[i + 1] - components.first[i]};
        if (!component_is_cyclic(&components, graph, i))
            continue;
        FOR_EACH (vertex, &area)
            always->cycling[*vertex] = federation_copy(&always->kept[*vertex]);
        if (always->runs == RUNS_DIVERGENT)
            solve_divergent(always, until, area, goal);
        else
            solve_endless(always, until, area, stable);
    }
    until->component = NULL;
    set_destroy(graph, goal);
    pool_destroy(scratch);
}

void always_solve(struct always *always, struct graph *graph, struct evaluator *evaluator) {
    struct until until;
    until_init(&until, graph, always->kept);

    always->resting = set_empty(graph);
    always->cycling = set_empty(graph);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        always->resting[vertex] = resting_points(always, &until, evaluator, vertex);
        until_add_goal(&until, vertex, &always->resting[vertex]);
    }
    until_run(&until);
    always->settling = until.reached;
    until.reached = set_empty(graph);
    solve_cycles(always, &until);

    set_unite(graph, until.reached, always->settling);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        until_add_goal(&until, vertex, &always->cycling[vertex]);
    until_run(&until);
    always->states = until_finish(&until);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        federation_merge(&always->states[vertex]);
}
