#include "trace/runner.h"

#include <string.h>

void runner_init(struct runner *runner, struct pool *pool, const struct network *network) {
    *runner = (struct runner){
        .pool = pool,
        .state = NEW_ARRAY(pool, state_word, network->state_words),
        .clocks = valuation_create(pool, network->clocks.count),
        .trial = valuation_create(pool, network->clocks.count),
        .now = rational_whole(0),
        .stopped = network->has_rates ? NEW_ARRAY(pool, bool, network->clocks.count) : NULL,
    };
    stepper_init(&runner->stepper, pool, network, &network->program);
}

static bool satisfies_all(struct runner *runner, const struct rational *clocks, struct constraints constraints) {
    FOR_EACH (constraint, &constraints)
        if (!valuation_satisfies(runner->pool, clocks, *constraint))
            return false;
    return true;
}

// For the state that the machine is in.
static enum outcome check_invariant(struct runner *runner, const struct rational *clocks) {
    runner->constraints.count = 0;
    const enum outcome outcome = stepper_invariant(&runner->stepper, &runner->constraints);
    return satisfies_all(runner, clocks, (struct constraints){runner->constraints.items, runner->constraints.count})
               ? outcome
               : OUTCOME_FALSE;
}

static bool allows_clocks(struct runner *runner, const struct start *start, const struct rational *clocks) {
    struct machine *machine = &runner->stepper.machine;
    for (uint32_t clock = 0; !start->clock_term && clock < runner->stepper.network->clocks.count; clock++)
        if (clocks[clock].numerator != 0)
            return false;
    bool allowed = false;
    do {
        machine->constraints.count = 0;
        allowed |=
            (start->clocks.entry == NONE || machine_run(machine, start->clocks.entry) == OUTCOME_TRUE) &&
            satisfies_all(runner, clocks, (struct constraints){machine->constraints.items, machine->constraints.count});
    } while (machine_next_alternative(machine));
    return allowed && satisfies_all(runner, clocks, start->clocks.fixed);
}

void runner_resume(struct runner *runner, const state_word *state, const struct rational *clocks, struct rational now) {
    const struct network *network = runner->stepper.network;
    memcpy(runner->state, state, network->state_words * sizeof *state);
    memcpy(runner->clocks, clocks, network->clocks.count * sizeof *clocks);
    runner->now = now;
}

bool runner_start(struct runner *runner, const state_word *state, const struct rational *clocks) {
    const struct network *network = runner->stepper.network;
    FOR_EACH (start, &network->starts) {
        if (!state_equal(network, start->state, state))
            continue;
        stepper_load(&runner->stepper, state);
        if (allows_clocks(runner, start, clocks) && check_invariant(runner, clocks) == OUTCOME_TRUE) {
            runner_resume(runner, state, clocks, rational_whole(0));
            return true;
        }
    }
    return false;
}

static void narrow_by_constraints(struct runner *runner, struct window *window) {
    FOR_EACH (constraint, &runner->constraints)
        valuation_narrow_unless(runner->pool, runner->clocks, runner->stopped, *constraint, window);
}

struct window runner_delay_window(struct runner *runner) {
    struct window window = window_all();
    stepper_load(&runner->stepper, runner->state);
    if (!stepper_allows_delay(&runner->stepper))
        window_end_at(&window, rational_whole(0), false);
    runner->constraints.count = 0;
    stepper_invariant(&runner->stepper, &runner->constraints);
    if (runner->stopped)
        memcpy(runner->stopped, runner->stepper.stopped, runner->stepper.network->clocks.count);
    narrow_by_constraints(runner, &window);
    return window;
}

bool runner_delay(struct runner *runner, struct rational delay) {
    const struct window window = runner_delay_window(runner);
    if (!window_contains(&window, delay))
        return false;
    const struct rational now = rational_add(runner->pool, runner->now, delay);
    for (uint32_t clock = 1; clock < runner->stepper.network->clocks.count; clock++)
        if (!runner->stopped || !runner->stopped[clock])
            runner->clocks[clock] = rational_add(runner->pool, runner->clocks[clock], delay);
    runner->now = now;
    return true;
}

static enum relevance holds_now(const void *context, struct constraint constraint) {
    const struct runner *runner = context;
    return valuation_satisfies(runner->pool, runner->clocks, constraint) ? HOLDS_EVERYWHERE : HOLDS_NOWHERE;
}

static enum relevance holds_some_time(const void *context, struct constraint constraint) {
    const struct runner *runner = context;
    struct window window = window_all();
    valuation_narrow_unless(runner->pool, runner->clocks, runner->stopped, constraint, &window);
    if (window_is_empty(&window))
        return HOLDS_NOWHERE;
    return window.endless && window_contains(&window, rational_whole(0)) ? HOLDS_EVERYWHERE : HOLDS_SOMEWHERE;
}

static void enumerate(struct runner *runner, enum relevance (*judge)(const void *, struct constraint)) {
    stepper_load(&runner->stepper, runner->state);
    stepper_enumerate(&runner->stepper, &(struct move_filter){.judge = judge, .context = runner});
}

// Leaves the target in the stepper, and its clocks in `trial`.
static enum outcome try_move(struct runner *runner, const struct move *move) {
    struct stepper *stepper = &runner->stepper;
    if (!satisfies_all(runner, runner->clocks, move_guard(stepper, move)))
        return OUTCOME_FALSE;
    const enum outcome outcome = stepper_fire(stepper, move);
    if (outcome != OUTCOME_TRUE)
        return outcome;
    memcpy(runner->trial, runner->clocks, stepper->network->clocks.count * sizeof *runner->clocks);
    valuation_update(runner->pool, runner->trial, stepper->machine.updates.items, stepper->machine.updates.count);
    return check_invariant(runner, runner->trial);
}

bool runner_fire(struct runner *runner, const uint32_t *edges, uint32_t count) {
    struct stepper *stepper = &runner->stepper;
    enumerate(runner, holds_now);
    FOR_EACH (move, &stepper->moves) {
        const enum outcome outcome =
            move_has_edges(stepper, move, edges, count) ? try_move(runner, move) : OUTCOME_FALSE;
        if (outcome == OUTCOME_FAULT)
            machine_raise(&stepper->machine, stepper->machine.fault);
        if (outcome == OUTCOME_TRUE) {
            runner_resume(runner, stepper->target, runner->trial, runner->now);
            return true;
        }
    }
    return false;
}

void runner_enumerate(struct runner *runner) {
    if (runner->stopped)
        runner_delay_window(runner);
    enumerate(runner, holds_some_time);
}

struct window runner_move_window(struct runner *runner, const struct move *move) {
    struct window window = runner_delay_window(runner);
    runner->constraints.count = 0;
    if (stepper_enabling(&runner->stepper, move, &runner->constraints))
        narrow_by_constraints(runner, &window);
    else
        window_end_at(&window, rational_whole(-1), true);
    return window;
}

bool runner_is_deadlocked(struct runner *runner) {
    runner_enumerate(runner);
    FOR_EACH (move, &runner->stepper.moves) {
        const struct window window = runner_move_window(runner, move);
        if (!window_is_empty(&window))
            return false;
    }
    return true;
}

bool runner_meets_fault(struct runner *runner) {
    enumerate(runner, holds_now);
    FOR_EACH (move, &runner->stepper.moves)
        if (try_move(runner, move) == OUTCOME_FAULT)
            return true;
    return false;
}
