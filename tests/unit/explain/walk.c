#include "walk.h"

#include "step/describe.h"
#include "trace/runner.h"

// Takes the first move that is possible, from a random one on, as early as can be.
static bool take_random_step(struct runner *runner, struct random *random, struct trace *trace) {
    struct stepper *stepper = &runner->stepper;
    runner_enumerate(runner);
    const uint32_t count = stepper->moves.count;
    for (uint32_t i = 0, first = count ? random_below(random, count) : 0; i < count; i++) {
        const struct move move = stepper->moves.items[(first + i) % count];
        const struct window window = runner_move_window(runner, &move);
        if (window_is_empty(&window))
            continue;
        const struct trace_step step = {valuation_pick_delay(runner->pool, runner->now, window),
                                        COPY_ARRAY(runner->pool, move_edges(stepper, &move), move.edge_count),
                                        move.edge_count, NULL};
        if (!runner_delay(runner, step.delay) || !runner_fire(runner, step.edges, step.edge_count))
            return false;
        PUSH(runner->pool, &trace->steps, step);
        return true;
    }
    return false;
}

struct trace *random_witness(struct pool *pool, const struct network *network, struct random *random, uint32_t length) {
    struct trace *trace = NEW(pool, struct trace);
    *trace = (struct trace){network, network->starts.items[0].state, valuation_create(pool, network->clocks.count),
                            .verdict = "satisfied"};
    struct runner runner;
    runner_init(&runner, pool, network);
    bool moves = runner_start(&runner, trace->initial, trace->initial_clocks);
    while (moves && trace->steps.count < length)
        moves = take_random_step(&runner, random, trace);
    if (trace->steps.count == 0)
        return NULL;
    const uint32_t target = network->edges.items[LAST(&trace->steps).edges[0]].target;
    trace->query = string_format(pool, "E<> %s", describe_location(pool, network, target));
    return trace;
}
