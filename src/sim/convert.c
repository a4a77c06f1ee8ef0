#include "sim/convert.h"

#include "base/text.h"

struct trace *run_to_trace(struct pool *pool, const struct world *world, const struct run *run) {
    struct trace *trace = NEW(pool, struct trace);
    *trace = (struct trace){world->network,         run_moment(run, 0)->state,     run->initial_clocks,
                            .ending = run->ending,  .loop_start = run->loop_start, .query = run->query,
                            .verdict = run->verdict};
    for (uint32_t step = 1; step < run->steps.count; step++) {
        const struct moment *moment = run_moment(run, step);
        const struct rational delay =
            rational_subtract(pool, run->steps.items[step].time, run->steps.items[step - 1].time);
        PUSH(pool, &trace->steps, (struct trace_step){delay, moment->edges, moment->edge_count, moment->state});
    }
    FOR_EACH (mark, &run->marks)
        PUSH(pool, &trace->marks, *mark);
    return trace;
}

// Among the moves with the step's edges, the exact clock values pick one.
static void append_step(struct world *world, struct run *run, struct zone *zone, struct runner *runner,
                        const struct trace_step *step) {
    if (step->edge_count == 0) {
        run_append_wait(world, run, zone, runner->now);
        return;
    }
    struct stepper *stepper = &runner->stepper;
    runner_enumerate(runner);
    FOR_EACH (move, &stepper->moves) {
        if (!move_has_edges(stepper, move, step->edges, step->edge_count))
            continue;
        const struct window window = runner_move_window(runner, move);
        if (window_contains(&window, rational_whole(0)) &&
            run_append_move(world, run, zone, stepper, move, runner->now)) {
            runner_fire(runner, step->edges, step->edge_count);
            return;
        }
    }
    pool_fail(world->pool, FAULT_INTERNAL, "a step of the trace cannot be taken in the simulator");
}

// Fills `pins`, unless that is NULL, with a zone around the clocks before each step.
static void append_steps(struct world *world, struct pool *pool, struct run *run, const struct trace *trace,
                         const struct zone **pins) {
    const uint32_t base = run_length(run);
    struct zone *zone = run_zone(world, pool, run, base);
    struct runner runner;
    runner_init(&runner, pool, world->network);
    runner_resume(&runner, trace->initial, trace->initial_clocks, LAST(&run->steps).time);
    FOR_EACH (step, &trace->steps) {
        pool_poll(pool);
        runner_delay(&runner, step->delay);
        if (pins)
            pins[run->steps.count] = zone_around(pool, runner.clocks, world->network->clocks.count);
        append_step(world, run, zone, &runner, step);
    }
    FOR_EACH (mark, &trace->marks)
        PUSH(world->pool, &run->marks,
             (struct mark){base + mark->state, mark->holds, string_keep(world->pool, mark->text)});
    run->query = string_keep(world->pool, trace->query);
    run->verdict = string_keep(world->pool, trace->verdict);
    run->ending = trace->ending;
    run->loop_start = base + trace->loop_start;
    run->cursor = base;
}

struct run run_from_trace(struct world *world, const struct trace *trace) {
    struct pool *pool = pool_child(world->pool);
    const uint32_t clock_count = world->network->clocks.count;
    const struct zone *point = zone_around(pool, trace->initial_clocks, clock_count);
    struct run run = run_begin(world, 0);
    for (uint32_t next = 1; !state_equal(world->network, run_moment(&run, 0)->state, trace->initial) ||
                            !zone_includes(run_moment(&run, 0)->initial, point);
         next++)
        run = run_begin(world, next);
    run.initial_clocks = COPY_ARRAY(world->pool, trace->initial_clocks, clock_count);
    append_steps(world, pool, &run, trace, NULL);
    pool_destroy(pool);
    return run;
}

// The trace started somewhere in the zone, perhaps not at the run's own clock values. Pinning each step to the region
// that it had in the trace keeps the marks and the ending true.
void run_append_trace(struct world *world, struct run *run, const struct trace *trace) {
    struct pool *pool = pool_child(world->pool);

    const struct zone *origin = zone_around(pool, trace->initial_clocks, world->network->clocks.count);
    const struct zone *own =
        zone_around(pool, run_clocks(world, pool, run, run_length(run)), world->network->clocks.count);
    const struct zone **pins = NEW_ARRAY(pool, const struct zone *, run->steps.count + trace->steps.count + 1);
    const uint32_t base = run_length(run);
    if (!zone_includes(own, origin)) {
        pins[run->steps.count] = origin;
        run_append_wait(world, run, run_zone(world, pool, run, base), LAST(&run->steps).time);
    }
    append_steps(world, pool, run, trace, pins);
    run->cursor = base;
    if (!run_retime(world, run, base, pins) && !run_retime(world, run, NONE, pins))
        pool_fail(pool, FAULT_INTERNAL, "the trace cannot be joined to the run");
    pool_destroy(pool);
}

static uint32_t same_edge(const struct network *network, const struct network *old_network, uint32_t old_edge) {
    const struct edge *old = &old_network->edges.items[old_edge];
    const uint32_t process = network_find_process(network, old_network->processes.items[old->process].name);
    if (process == NONE)
        return NONE;
    return network_find_edge(network,
                             network_find_location(network, process, old_network->locations.items[old->source].name),
                             network_find_location(network, process, old_network->locations.items[old->target].name),
                             old->ordinal, old->selection);
}

struct transplant {
    struct world *world;
    const struct world *old_world;
    const struct run *old;
    struct run run;
};

static void repeat_steps(void *argument) {
    struct transplant *transplant = argument;
    struct world *world = transplant->world;
    struct stepper *stepper = &world->successors.stepper;
    struct zone *zone = run_zone(world, world->pool, &transplant->run, 0);
    for (uint32_t step = 1; step < transplant->old->steps.count; step++) {
        const struct moment *moment = run_moment(transplant->old, step);
        const struct rational time = transplant->old->steps.items[step].time;
        uint32_t *edges = NEW_ARRAY(world->pool, uint32_t, moment->edge_count);
        for (uint32_t i = 0; i < moment->edge_count; i++)
            edges[i] = same_edge(world->network, transplant->old_world->network, moment->edges[i]);
        bool taken = moment->edge_count == 0;
        if (taken)
            run_append_wait(world, &transplant->run, zone, time);
        stepper_load(stepper, LAST(&transplant->run.steps).moment->state);
        stepper_enumerate(
            stepper, &(struct move_filter){.zone = zone, .places = run_moment(&transplant->run, 0)->frame->places});
        FOR_EACH (move, &stepper->moves)
            taken = taken || (move_has_edges(stepper, move, edges, moment->edge_count) &&
                              run_append_move(world, &transplant->run, zone, stepper, move, time));
        if (!taken)
            return;
    }
}

static void validate_times(void *argument) {
    const struct transplant *transplant = argument;
    struct pool *pool = pool_child(transplant->world->pool);
    trace_validate(pool, run_to_trace(pool, transplant->world, &transplant->run));
    pool_destroy(pool);
}

struct run run_transplant(struct world *world, const struct world *old_world, const struct run *old) {
    struct transplant transplant = {world, old_world, old, run_begin(world, 0)};
    struct diagnostic ignored; // a step that is now an error is just where the run stops
    pool_try(world->pool, repeat_steps, &transplant, &ignored);
    if (!pool_try(world->pool, validate_times, &transplant, &ignored))
        run_retime(world, &transplant.run, NONE, NULL);
    transplant.run.cursor = (uint32_t)min64(old->cursor, run_length(&transplant.run));
    return transplant.run;
}
