#include "trace/trace.h"

#include "analysis/dataflow/forgetting.h"
#include "step/describe.h"
#include "trace/region.h"
#include "trace/runner.h"

#include <string.h>

const char *ending_name(enum ending ending) {
    static const char *const names[] = {
        [ENDING_STOP] = "stop",      [ENDING_WAIT] = "wait for ever", [ENDING_LOOP] = "loop",
        [ENDING_ZENO] = "zeno loop", [ENDING_DEADLOCK] = "deadlock",  [ENDING_ERROR] = "error",
    };
    return names[ending];
}

const char *ending_description(struct pool *pool, const struct trace *trace) {
    switch (trace->ending) {
    case ENDING_WAIT:
        return "then it waits for ever";
    case ENDING_LOOP:
        return string_format(pool, "then it repeats from step %u for ever", trace->loop_start + 1);
    case ENDING_ZENO:
        return string_format(pool, "then it repeats from step %u for ever in bounded time (a Zeno loop)",
                             trace->loop_start + 1);
    case ENDING_DEADLOCK:
        return "it ends in a deadlock";
    case ENDING_ERROR:
        return "the next transition is an error";
    default:
        return "";
    }
}

struct validation {
    struct pool *pool;
    const struct trace *trace;
    struct runner runner;
    struct frames frames; // for loops
    state_word *scratch;
    region_key loop_region;
    struct rational loop_time;
};

void trace_reject(struct pool *pool, const char *place, const char *reason) {
    fail_at(pool, (struct span){0}, "the model or its constants may have changed since the trace was made",
            "%s of the trace does not fit the model: %s", place, reason);
}

_Noreturn static void reject(struct validation *validation, uint32_t step, const char *reason) {
    const char *place = step ? string_format(validation->pool, "step %u", step) : "the initial state";
    trace_reject(validation->pool, place, reason);
}

static void check_outcome(struct validation *validation, uint32_t number, const state_word *expected) {
    const struct network *network = validation->trace->network;
    state_word *reached = memcpy(validation->scratch, validation->runner.state, network->state_words * sizeof *reached);
    for (uint32_t i = 0; expected && i < 2 * network->reals.count; i++) { // a saved trace leaves out the doubles
        const uint32_t slot = network->reals.items[i / 2] + i % 2;
        state_put(network, reached, slot, state_value(network, expected, slot));
    }
    if (expected && !state_equal(network, expected, reached))
        reject(validation, number,
               string_format(validation->pool, "it now gives %s, not %s",
                             describe_changes(validation->pool, network, expected, validation->runner.state),
                             describe_changes(validation->pool, network, validation->runner.state, expected)));
}

static void take_step(struct validation *validation, uint32_t number) {
    struct pool *pool = validation->pool;
    const struct trace_step *step = &validation->trace->steps.items[number - 1];
    if (!runner_delay(&validation->runner, step->delay))
        reject(validation, number,
               string_format(pool, "a delay of %s is not possible", rational_text(pool, step->delay)));
    if (step->edge_count && !runner_fire(&validation->runner, step->edges, step->edge_count))
        reject(validation, number,
               string_format(pool, "%s cannot be taken at time %s",
                             describe_edges(pool, validation->trace->network, step->edges, step->edge_count),
                             rational_text(pool, validation->runner.now)));
    check_outcome(validation, number, step->state);
}

static region_key current_region(struct validation *validation) {
    struct runner *runner = &validation->runner;
    const struct frame *frame = NULL;
    region_key key = {0};
    const struct network *network = runner->stepper.network;
    state_word *state = memcpy(validation->scratch, runner->state, network->state_words * sizeof *state);
    if (network->forgetting)
        forget(network->forgetting, state);
    stepper_load(&runner->stepper, runner->state);
    if (frames_find(&validation->frames, &runner->stepper, &frame) == OUTCOME_TRUE)
        region_describe(validation->pool, network, state, frame, runner->clocks, NONE, &key);
    return key;
}

// States in one region have the same futures, so steps that lead back to a region can be repeated. If they take a
// whole unit of time, they have reset every clock that is below its ceiling, and time can diverge.
static const char *loop_defect(struct validation *validation) {
    const struct trace *trace = validation->trace;
    bool moves = false;
    for (uint32_t i = trace->loop_start; i < trace->steps.count; i++)
        moves |= trace->steps.items[i].edge_count > 0;
    if (validation->frames.ceilings->stopwatch)
        return "a loop cannot be checked in a model with stopwatches";
    if (!moves)
        return "its loop has no transition";
    const region_key last = current_region(validation);
    if (last.count != validation->loop_region.count ||
        // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a region's key is never empty
        memcmp(last.items, validation->loop_region.items, last.count * sizeof *last.items) != 0)
        return "its loop does not come back to where it started";
    const struct rational duration = rational_subtract(validation->pool, validation->runner.now, validation->loop_time);
    return trace->ending == ENDING_LOOP && rational_floor(duration) < 1 ? "time does not advance in its loop" : NULL;
}

static const char *ending_defect(struct validation *validation) {
    switch (validation->trace->ending) {
    case ENDING_WAIT:
        return runner_delay_window(&validation->runner).endless ? NULL : "time cannot pass for ever after it";
    case ENDING_LOOP:
    case ENDING_ZENO:
        return loop_defect(validation);
    case ENDING_DEADLOCK:
        return runner_is_deadlocked(&validation->runner) ? NULL : "it does not end in a deadlock";
    case ENDING_ERROR:
        return runner_meets_fault(&validation->runner) ? NULL : "no error follows it";
    default:
        return NULL;
    }
}

void trace_validate(struct pool *pool, const struct trace *trace) {
    const struct network *network = trace->network;
    const bool loops = ending_loops(trace->ending);
    struct validation validation = {.pool = pool_child(pool), .trace = trace};
    validation.scratch = NEW_ARRAY(validation.pool, state_word, network->state_words);
    runner_init(&validation.runner, validation.pool, network);
    if (loops) {
        const struct observation observation = {.clock_count = network->clocks.count, .two_sided = true};
        frames_init(&validation.frames, validation.pool, network,
                    ceilings_compute(validation.pool, network, &network->program, observation));
    }
    if (!runner_start(&validation.runner, trace->initial, trace->initial_clocks))
        reject(&validation, 0, "the model does not start there");
    for (uint32_t done = 0; done < trace->steps.count; done++) {
        pool_poll(pool);
        if (loops && done == trace->loop_start) {
            validation.loop_region = current_region(&validation);
            validation.loop_time = validation.runner.now;
        }
        take_step(&validation, done + 1);
    }
    const char *defect = ending_defect(&validation);
    if (defect)
        reject(&validation, trace->steps.count, defect);
    pool_destroy(validation.pool);
}

void trace_complete(struct pool *pool, struct pool *keeper, struct trace *trace) {
    struct runner runner;
    runner_init(&runner, pool, trace->network);
    bool fits = runner_start(&runner, trace->initial, trace->initial_clocks);
    FOR_EACH (step, &trace->steps) {
        fits = fits && runner_delay(&runner, step->delay) &&
               (!step->edge_count || runner_fire(&runner, step->edges, step->edge_count));
        step->state = COPY_ARRAY(keeper, runner.state, trace->network->state_words);
    }
    trace_validate(pool, trace);
}
