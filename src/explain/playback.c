#include "explain/playback.h"

// 128 MiB of them.
enum { MOST_CLOCK_VALUES = 1 << 23 };

static void add_snapshot(struct playback *playback, struct trace_step step, index_vector changed) {
    const struct runner *runner = &playback->runner;
    const struct snapshot snapshot = {COPY_ARRAY(playback->pool, runner->state, playback->network->state_words),
                                      COPY_ARRAY(playback->pool, runner->clocks, playback->network->clocks.count),
                                      runner->now, step, changed};
    PUSH(playback->pool, &playback->states, snapshot);
    FOR_EACH (cell, &changed)
        playback->varies[*cell] = true;
}

void playback_begin(struct playback *playback, struct pool *pool, const struct trace *trace) {
    *playback = (struct playback){.pool = pool,
                                  .network = trace->network,
                                  .trace = trace,
                                  .varies = NEW_ARRAY(pool, bool, cell_count(trace->network))};
    runner_init(&playback->runner, pool, trace->network);
    runner_resume(&playback->runner, trace->initial, trace->initial_clocks, rational_whole(0));
    add_snapshot(playback, (struct trace_step){.delay = rational_whole(0)}, (index_vector){0});
}

bool playback_append(struct playback *playback, struct trace_step step) {
    struct runner *runner = &playback->runner;
    const struct machine *machine = &runner->stepper.machine;
    index_vector changed = {0};
    pool_poll(playback->pool);
    if ((step.delay.numerator && !runner_delay(runner, step.delay)) ||
        (step.edge_count && !runner_fire(runner, step.edges, step.edge_count)))
        return false;
    for (uint32_t i = 0; step.edge_count && i < machine->journal.count; i++) {
        const struct overwritten old = machine->journal.items[i];
        if (old.value != machine->memory.items[old.slot])
            PUSH(playback->pool, &changed, cell_of_slot(playback->network, old.slot));
    }
    for (uint32_t i = 0; step.edge_count && i < machine->updates.count; i++)
        PUSH(playback->pool, &changed, machine->updates.items[i].clock);
    step.edges = step.edge_count ? COPY_ARRAY(playback->pool, step.edges, step.edge_count) : NULL;
    step.state = NULL;
    add_snapshot(playback, step, changed);
    return true;
}

void playback_replay(struct playback *playback, struct pool *pool, const struct trace *trace) {
    if ((uint64_t)trace->steps.count * trace->network->clocks.count > MOST_CLOCK_VALUES)
        pool_fail(pool, FAULT_MEMORY, "the trace is too long to explain");
    playback_begin(playback, pool, trace);
    FOR_EACH (step, &trace->steps)
        if (!playback_append(playback, *step))
            pool_fail(pool, FAULT_INPUT, "the trace does not fit the model");
}

struct runner *playback_visit(struct playback *playback, uint32_t state, struct rational delay) {
    const struct snapshot *snapshot = playback_at(playback, state);
    runner_resume(&playback->runner, snapshot->state, snapshot->clocks, snapshot->time);
    stepper_load(&playback->runner.stepper, snapshot->state);
    if (delay.numerator)
        runner_delay(&playback->runner, delay);
    return &playback->runner;
}

struct runner *playback_visit_before(struct playback *playback, uint32_t step) {
    return playback_visit(playback, step - 1, playback_at(playback, step)->step.delay);
}

uint32_t playback_last_change(const struct playback *playback, uint32_t cell, uint32_t state) {
    for (; state > 0; state--)
        FOR_EACH (changed, &playback_at(playback, state)->changed)
            if (*changed == cell)
                return state;
    return 0;
}

uint32_t edge_of_process(const struct network *network, const uint32_t *edges, uint32_t count, uint32_t process) {
    for (uint32_t i = 0; i < count; i++)
        if (network->edges.items[edges[i]].process == process)
            return edges[i];
    return NONE;
}

uint32_t playback_last_move(const struct playback *playback, uint32_t process, uint32_t state) {
    for (; state > 0; state--) {
        const struct trace_step *step = &playback_at(playback, state)->step;
        if (edge_of_process(playback->network, step->edges, step->edge_count, process) != NONE)
            break;
    }
    return state;
}

struct rational playback_stay(const struct playback *playback, uint32_t process, uint32_t step) {
    return rational_subtract(playback->pool, playback_at(playback, step)->time,
                             playback_at(playback, playback_last_move(playback, process, step - 1))->time);
}

bool steps_have_same_edges(const struct trace_step *a, const struct trace_step *b) {
    return a->edge_count == b->edge_count &&
           (a->edge_count == 0 || memcmp(a->edges, b->edges, a->edge_count * sizeof *a->edges) == 0);
}

static bool outlasts(struct runner *runner, struct constraints constraints, struct rational delay) {
    struct window window = window_all();
    FOR_EACH (constraint, &constraints)
        valuation_narrow_unless(runner->pool, runner->clocks, runner->stopped, *constraint, &window);
    return window_contains(&window, delay);
}

bool process_stops_time(struct runner *runner, uint32_t process, struct rational delay) {
    struct machine *machine = &runner->stepper.machine;
    stepper_load(&runner->stepper, runner->state);
    const struct location *location = stepper_location(&runner->stepper, process);
    if (location->urgency != URGENCY_NONE || !outlasts(runner, location->invariant.fixed, delay))
        return true;
    bool allows = location->invariant.entry == NONE;
    for (bool more = !allows; more; more = machine_next_alternative(machine)) {
        machine->constraints.count = 0;
        allows |= machine_run(machine, location->invariant.entry) == OUTCOME_TRUE &&
                  outlasts(runner, (struct constraints){machine->constraints.items, machine->constraints.count}, delay);
    }
    return !allows;
}
