// The walk does round after round, each meeting every demand, until a transition brings it back to a region that it
// has been in. There are finitely many. That takes long where processes have different periods, so it then starts
// again, and goes by the shortest ways to that region and back to it.
#include "engine/backward/lasso.h"

// A region that was met after a transition.
struct landmark {
    uint32_t state;
    uint64_t stages_done;
    struct rational time;
};

// Go to `goal` and then, if that does not meet the demand already, move into `onward`.
struct stage {
    const struct demand *demand; // NULL for the passing of time
    const struct federation *goal, *onward;
    struct distances distances;
};

struct lasso {
    struct walk *walk;
    const struct always *always;
    VECTOR(struct stage) stages; // the last one first
    uint64_t stages_done;
    struct interner regions;
    VECTOR(struct landmark) landmarks;
    uint32_t loop_start, loop_end; // loop_end is 0 until one is found
    region_key key;
    state_set_t home; // the region in which the loop ends
};

static const struct demand any_move = {NULL, true, NONE};

static void note_region(void *context) {
    struct lasso *lasso = context;
    struct walk *walk = lasso->walk;
    const struct landmark now = {walk->trace->steps.count, lasso->stages_done, walk->now};
    lasso->key.count = 0;
    walk_describe_region(walk, &lasso->key);
    const uint32_t index = interner_add(&lasso->regions, lasso->key.items, lasso->key.count * sizeof *lasso->key.items);
    if (index == lasso->landmarks.count) {
        PUSH(walk->pool, &lasso->landmarks, now);
        return;
    }
    const struct landmark *before = &lasso->landmarks.items[index];
    const bool divergent = lasso->always->runs == RUNS_DIVERGENT;
    const bool fair =
        !divergent || lasso->always->demands.count == 0 || now.stages_done > before->stages_done + lasso->stages.count;
    const bool progresses = !divergent || rational_floor(rational_subtract(walk->pool, now.time, before->time)) >= 1;
    if (fair && progresses && !lasso->loop_end) {
        lasso->loop_start = before->state;
        lasso->loop_end = now.state;
        const struct vertex *vertex = &walk->graph->vertices.items[walk->vertex];
        struct zone *region = zone_clone(vertex->hull);
        region_select(walk->pool, vertex->frame, walk->clocks, walk->graph->progress_clock, region);
        lasso->home = set_empty(walk->graph);
        federation_adopt(&lasso->home[walk->vertex], region);
    }
}

static void add_stage(struct lasso *lasso, const struct demand *demand, const struct federation *goal,
                      const struct federation *onward) {
    PUSH(lasso->walk->pool, &lasso->stages, (struct stage){.demand = demand, .goal = goal, .onward = onward});
    distances_init(&LAST(&lasso->stages).distances, lasso->walk, lasso->always->kept, goal);
}

static struct area whole_area(const struct graph *graph) {
    uint32_t *all = NEW_ARRAY(graph->pool, uint32_t, graph->vertices.count);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        all[vertex] = vertex;
    return (struct area){all, graph->vertices.count};
}

static void plan_stages(struct lasso *lasso) {
    const struct always *always = lasso->always;
    struct graph *graph = lasso->walk->graph;
    const struct area area = whole_area(graph);
    struct until until;
    until_init(&until, graph, always->kept);
    state_set_t goal = set_copy(graph, always->cycling);
    if (always->runs != RUNS_DIVERGENT) {
        round_require_demand(&until, area, &any_move, goal);
        add_stage(lasso, &any_move, goal, always->cycling);
        return;
    }
    round_require_time(graph, area, 1, goal);
    add_stage(lasso, NULL, goal, NULL);
    FOR_EACH (demand, &always->demands) {
        state_set_t onward = set_copy(graph, goal);
        round_approach(&until, area, onward);
        goal = set_copy(graph, onward);
        round_require_demand(&until, area, demand, goal);
        add_stage(lasso, demand, goal, onward);
    }
}

// After a round of mere waiting, skips ahead, as rounds of one time unit would take long to use up a large bound.
static void linger(struct lasso *lasso) {
    struct walk *walk = lasso->walk;
    FOR_EACH (zone, &lasso->always->cycling[walk->vertex]) {
        const struct window window = walk_window(walk, *zone);
        if (window_contains(&window, rational_whole(0)) && !window.endless && rational_floor(window.high) > 1) {
            walk_wait(walk, rational_whole(rational_floor(window.high) - 1));
            return;
        }
    }
}

static void do_round(struct lasso *lasso) {
    struct walk *walk = lasso->walk;
    const uint32_t steps = walk->trace->steps.count;
    walk->clocks[walk->graph->progress_clock] = rational_whole(0);
    for (uint32_t i = lasso->stages.count; i-- > 0 && !lasso->loop_end; lasso->stages_done++) {
        struct stage *stage = &lasso->stages.items[i];
        const struct demand *demand = stage->demand;
        walk_approach(walk, &stage->distances);
        if (demand && !(demand->states && walk_is_in(walk, demand->states) && walk_is_in(walk, stage->onward)))
            walk_move_into(walk, demand->process, stage->onward);
    }
    if (walk->trace->steps.count == steps)
        linger(lasso);
}

// Returns the region in which the loop ends.
static state_set_t walk_loop(struct walk *walk, const struct always *always) {
    struct lasso lasso = {.walk = walk, .always = always, .regions = {.pool = walk->pool}};
    plan_stages(&lasso);
    walk->on_move = note_region;
    walk->context = &lasso;
    if (walk->waited.numerator == 0)
        note_region(&lasso);
    while (!lasso.loop_end)
        do_round(&lasso);
    walk->on_move = NULL;
    walk->context = NULL;
    walk->waited = rational_whole(0);
    walk->trace->steps.count = lasso.loop_end;
    walk->trace->loop_start = lasso.loop_start;
    walk->trace->ending = always->runs == RUNS_DIVERGENT ? ENDING_LOOP : ENDING_ZENO;
    return lasso.home;
}

static void go_home(struct walk *walk, const struct always *always, const struct federation *home) {
    struct until until;
    until_init(&until, walk->graph, always->kept);
    state_set_t doorstep = set_copy(walk->graph, home);
    round_require_demand(&until, whole_area(walk->graph), &any_move, doorstep);
    walk_until(walk, always->kept, doorstep);
    walk_move_into(walk, NONE, home);
}

static void walk_direct_loop(struct walk *walk, const struct always *always, state_set_t home) {
    if (walk->waited.numerator != 0 || !walk_is_in(walk, home))
        go_home(walk, always, home);
    walk->trace->loop_start = walk->trace->steps.count;
    if (always->runs == RUNS_DIVERGENT) {
        walk->clocks[walk->graph->progress_clock] = rational_whole(0);
        round_require_time(walk->graph, whole_area(walk->graph), 1, home);
    }
    go_home(walk, always, home);
}

// Under a symmetry the way home may end with the members exchanged, and the direct loop meets no demands. A lasso
// has no shorter way.
static void walk_lasso(struct walk *walk, const struct always *always) {
    const uint32_t first_step = walk->trace->steps.count;
    struct walk start = *walk;
    start.clocks = COPY_ARRAY(walk->pool, walk->clocks, walk->graph->ceilings->clock_count);
    walk_until(walk, always->kept, always->cycling);
    state_set_t home = walk_loop(walk, always);
    if (walk->places || always->demands.count || walk->graph->is_lasso)
        return;
    *walk = start;
    walk->trace->steps.count = first_step;
    walk_direct_loop(walk, always, home);
}

void walk_for_ever(struct walk *walk, const struct always *always) {
    if (!walk_is_in(walk, always->settling)) {
        walk_lasso(walk, always);
        return;
    }
    walk_until(walk, always->kept, always->resting);
    walk_pause(walk);
    walk->trace->ending =
        frame_waits_for_ever(walk->graph->vertices.items[walk->vertex].frame) ? ENDING_WAIT : ENDING_DEADLOCK;
}
