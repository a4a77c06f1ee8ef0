#include "trace/symbolic.h"

#include "step/frame.h"
#include "trace/enclosure.h"
#include "trace/runner.h"

#include <string.h>

struct walk {
    struct pool *pool;
    struct runner runner;
    struct frames frames;
    struct frame_map map;
    struct frame frame; // the current one, with the clock for the time
    uint16_t *identity;
    int32_t *stopped;
    struct zone *zone;
};

static void check(const struct walk *walk, bool holds) {
    if (!holds)
        pool_fail(walk->pool, FAULT_INTERNAL, "zones cannot follow a step of the trace");
}

// Lets time pass in the runner's state.
static void settle(struct walk *walk) {
    struct stepper *stepper = &walk->runner.stepper;
    const struct frame *frame = NULL;
    stepper_load(stepper, walk->runner.state);
    const enum outcome outcome = frames_find(&walk->frames, stepper, &frame);
    if (outcome == OUTCOME_FAULT)
        machine_raise(&stepper->machine, stepper->machine.fault);
    check(walk, outcome == OUTCOME_TRUE);
    walk->frame = *frame;
    walk->frame.dimension = walk->frame.clock_count = walk->zone->dimension;
    walk->frame.clocks = walk->frame.places = walk->identity;
    if (frame->stopped)
        walk->frame.stopped = memcpy(walk->stopped, frame->stopped, frame->dimension * sizeof *frame->stopped);
    check(walk, frame_settle(&walk->frame, walk->zone));
}

static struct zone *zone_of_runner(struct walk *walk) {
    const uint32_t count = walk->runner.stepper.network->clocks.count;
    struct rational *clocks = valuation_create(walk->pool, count + 1);
    memcpy(clocks, walk->runner.clocks, count * sizeof *clocks);
    clocks[count] = walk->runner.now;
    return zone_around(walk->pool, clocks, count + 1);
}

// Among the moves with the step's edges, the exact clock values pick one.
static const struct move *find_move(struct runner *runner, const struct trace_step *step) {
    runner_enumerate(runner);
    FOR_EACH (move, &runner->stepper.moves) {
        if (!move_has_edges(&runner->stepper, move, step->edges, step->edge_count))
            continue;
        const struct window window = runner_move_window(runner, move);
        if (window_contains(&window, rational_whole(0)))
            return move;
    }
    return NULL;
}

static void take_transition(struct walk *walk, const struct trace_step *step) {
    struct stepper *stepper = &walk->runner.stepper;
    const struct move *move = find_move(&walk->runner, step);
    check(walk, move && frame_constrain(&walk->frame, walk->zone, move_guard(stepper, move)) &&
                    stepper_fire(stepper, move) == OUTCOME_TRUE);
    struct zone *guarded = zone_clone(walk->zone);
    zone_image(walk->zone, guarded,
               frame_map_set(&walk->map, &walk->frame, &walk->frame, stepper->machine.updates.items,
                             stepper->machine.updates.count));
    zone_drop(guarded);
    check(walk, runner_fire(&walk->runner, step->edges, step->edge_count));
    settle(walk);
}

// Keeps a convex part around the trace's last values from which no delay enables a move.
static void narrow_to_deadlock(struct walk *walk) {
    struct stepper *stepper = &walk->runner.stepper;
    struct federation stuck = {0};
    federation_add(&stuck, walk->zone);
    stepper_load(stepper, walk->runner.state);
    stepper_enumerate(stepper, NULL);
    FOR_EACH (move, &stepper->moves) {
        constraint_vector enabling = {0};
        struct zone *live = zone_clone(walk->zone);
        if (stepper_enabling(stepper, move, &enabling) &&
            frame_constrain(&walk->frame, live, (struct constraints){enabling.items, enabling.count})) {
            if (walk->frame.delays)
                zone_past(live);
            federation_subtract_zone(&stuck, live);
        }
        zone_drop(live);
    }
    const struct zone *end = zone_of_runner(walk);
    FOR_EACH (part, &stuck)
        if (zone_includes(*part, end))
            walk->zone = *part;
}

static void begin(struct walk *walk, const struct trace *trace) {
    const uint32_t dimension = trace->network->clocks.count + 1;
    runner_init(&walk->runner, walk->pool, trace->network);
    frames_init(&walk->frames, walk->pool, trace->network, NULL);
    frame_map_init(&walk->map, walk->pool, dimension);
    walk->stopped = NEW_ARRAY(walk->pool, int32_t, dimension);
    walk->identity = NEW_ARRAY(walk->pool, uint16_t, dimension);
    for (uint32_t clock = 0; clock < dimension; clock++)
        walk->identity[clock] = (uint16_t)clock;
    check(walk, runner_start(&walk->runner, trace->initial, trace->initial_clocks));
    walk->zone = zone_of_runner(walk);
    settle(walk);
}

void symbolic_walk(struct pool *pool, const struct trace *trace, void (*visit)(void *, const struct symbolic_state *),
                   void *context) {
    struct walk walk = {.pool = pool_child(pool)};
    begin(&walk, trace);
    struct symbolic_state current = {.state = walk.runner.state, .zone = walk.zone};
    FOR_EACH (step, &trace->steps) {
        pool_poll(pool);
        check(&walk, runner_delay(&walk.runner, step->delay));
        if (step->edge_count == 0)
            continue;
        visit(context, &current);
        take_transition(&walk, step);
        current.edges = step->edges;
        current.edge_count = step->edge_count;
    }
    if (trace->ending == ENDING_DEADLOCK && !walk.frame.stopped)
        narrow_to_deadlock(&walk);
    current.zone = walk.zone;
    visit(context, &current);
    pool_destroy(walk.pool);
}
