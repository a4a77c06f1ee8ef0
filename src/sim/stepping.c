#include "sim/stepping.h"

#include "base/text.h"
#include "sim/probe.h"
#include "sim/stochastic/moves.h"

void session_fire(struct session *session, uint32_t transition, const struct rational *delay) {
    struct scene *scene = session->scene;
    struct pool *pool = scene->pool;
    const struct transition *chosen = &scene->transitions.items[transition];
    if (transition == scene->onward && !delay) {
        session_jump(session, session->run.cursor + 1);
        return;
    }
    const bool in_time = !window_is_empty(&chosen->window);
    if (delay && !window_contains(&chosen->window, *delay))
        fail_at(pool, (struct span){0},
                in_time ? string_format(pool, "it can be taken after %s", window_text(pool, &chosen->window)) : NULL,
                "transition %u cannot be taken after %s", transition + 1, rational_text(pool, *delay));
    if (scene->moment->snapshot) {
        struct run run = session_stem(session);
        stochastic_fire(session->world, &run, chosen->edges[0], delay ? *delay : chosen->window.low,
                        session_stream(session));
        session_branch(session, run);
        return;
    }
    const struct rational earliest =
        in_time ? valuation_pick_delay(pool, scene->runner.now, chosen->window) : rational_whole(0);
    struct run run = session_stem(session);
    if (!run_append_move(session->world, &run, zone_clone(scene->zone), &scene->runner.stepper, chosen->move,
                         rational_add(pool, scene->runner.now, delay ? *delay : earliest)))
        pool_fail(pool, FAULT_INTERNAL, "an enabled transition could not be taken");
    if (!in_time && !run_retime(session->world, &run, NONE, NULL))
        fail_at(pool, (struct span){0}, "with stopwatches, a zone can hold values that no run has",
                "no choice of delays lets transition %u follow this run", transition + 1);
    session_branch(session, run);
}

static struct run run_after_wait(struct session *session, struct rational delay) {
    struct scene *scene = session->scene;
    struct pool *pool = scene->pool;
    struct runner runner;
    runner_init(&runner, pool, session->network);
    runner_resume(&runner, scene->moment->state, scene->runner.clocks, scene->runner.now);
    const struct window window = runner_delay_window(&runner);
    if (!runner_delay(&runner, delay))
        fail_at(pool, (struct span){0},
                scene->moment->frame->delays
                    ? string_format(pool, "the invariants allow %s", window_text(pool, &window))
                    : "an urgent or committed location, or an urgent channel, stops time",
                "a delay of %s is not possible here", rational_text(pool, delay));
    zone_around(pool, runner.clocks, session->network->clocks.count);
    struct run run = session_stem(session);
    if (run.cursor > 0 && scene->moment->edge_count == 0) // one wait after another is one wait
        run.steps.count--;
    run_append_wait(session->world, &run, scene->zone, runner.now);
    return run;
}

void session_wait(struct session *session, struct rational delay) {
    if (!run_is_stochastic(&session->run)) {
        session_branch(session, run_after_wait(session, delay));
        return;
    }
    struct run run = session_stem(session);
    stochastic_wait(session->world, &run, delay, session_stream(session));
    session_branch(session, run);
}

struct stroll {
    struct session *session;
    struct pool *pool;
    const struct query *condition;
    uint32_t count;
    struct run run;
    struct zone *zone;    // NULL in a stochastic run
    struct runner runner; // in concrete mode
    bool *was_met;        // by breakpoint
    struct halting halting;
};

// A breakpoint stops the run where its condition becomes true.
static bool should_halt(struct stroll *stroll, const struct zone *zone) {
    const struct moment *moment = run_moment(&stroll->run, stroll->run.cursor);
    const watch_vector *breakpoints = &stroll->session->breakpoints;
    for (uint32_t i = 0; i < breakpoints->count; i++) {
        const bool met =
            breakpoints->items[i].probe && probe_meets(stroll->pool, breakpoints->items[i].probe, moment, zone);
        if (met && !stroll->was_met[i] && stroll->halting.steps > 0) {
            stroll->halting.reason = HALT_BREAKPOINT;
            stroll->halting.breakpoint = &breakpoints->items[i];
        }
        stroll->was_met[i] = met;
    }
    if (stroll->condition && stroll->halting.steps > 0 && probe_meets(stroll->pool, stroll->condition, moment, zone))
        stroll->halting.reason = HALT_CONDITION;
    return stroll->halting.reason != HALT_COUNT || stroll->halting.steps == stroll->count;
}

static bool should_halt_here(struct stroll *stroll, const struct rational *clocks) {
    if (!stroll->zone || stroll->session->mode == MODE_SYMBOLIC ||
        (!stroll->condition && stroll->session->breakpoints.count == 0))
        return should_halt(stroll, stroll->zone);
    struct zone *point = zone_around(stroll->pool, clocks, stroll->zone->dimension);
    const bool halts = should_halt(stroll, point);
    zone_drop(point);
    return halts;
}

// A whole time in the window, within a few units of its start; else its simplest one.
static struct rational random_delay(struct stroll *stroll, struct window window) {
    enum { REACH = 10 };
    struct pool *pool = stroll->pool;
    const struct rational earliest = valuation_pick_delay(pool, stroll->runner.now, window);
    const int64_t room = window.endless ? REACH : rational_floor(rational_subtract(pool, window.high, earliest));
    const struct rational later =
        rational_add(pool, earliest, rational_whole(random_below(&stroll->session->random, (uint32_t)room + 1)));
    return window_contains(&window, later) ? later : earliest;
}

// With stopwatches, only exact values make sure that the steps can follow one another.
static bool chooses_delays(const struct session *session) {
    return session->mode == MODE_CONCRETE || session->network->has_rates;
}

static bool try_move(struct stroll *stroll, const struct move *move) {
    struct runner *runner = &stroll->runner;
    struct world *world = stroll->session->world;
    if (!chooses_delays(stroll->session)) {
        struct zone *guarded = zone_clone(stroll->zone);
        constraint_vector *enabling = &runner->constraints;
        enabling->count = 0;
        const bool possible = stepper_enabling(&runner->stepper, move, enabling) &&
                              frame_constrain(LAST(&stroll->run.steps).moment->frame, guarded,
                                              (struct constraints){enabling->items, enabling->count});
        zone_drop(guarded);
        return possible && run_append_move(world, &stroll->run, stroll->zone, &runner->stepper, move, runner->now);
    }
    const struct window window = runner_move_window(runner, move);
    if (window_is_empty(&window))
        return false;
    runner_delay(runner, random_delay(stroll, window));
    run_append_move(world, &stroll->run, stroll->zone, &runner->stepper, move, runner->now);
    const struct moment *moment = LAST(&stroll->run.steps).moment;
    return runner_fire(runner, moment->edges, moment->edge_count);
}

// Draws moves without replacement until one can be taken.
static bool take_random_step(struct stroll *stroll) {
    struct stepper *stepper = &stroll->runner.stepper;
    const struct moment *moment = LAST(&stroll->run.steps).moment;
    stepper_load(stepper, moment->state);
    stepper_enumerate(stepper, &(struct move_filter){.zone = stroll->zone, .places = moment->frame->places});
    for (uint32_t left = stepper->moves.count; left > 0; left--) {
        struct move *drawn = &stepper->moves.items[random_below(&stroll->session->random, left)];
        if (try_move(stroll, drawn))
            return true;
        *drawn = stepper->moves.items[left - 1];
    }
    return false;
}

static void take_random_steps(void *argument) {
    struct stroll *stroll = argument;
    const struct snapshot *snapshot = LAST(&stroll->run.steps).moment->snapshot;
    struct race *race = snapshot ? snapshot_resume(snapshot, session_stream(stroll->session)) : NULL;
    while (!should_halt_here(stroll, stroll->runner.clocks)) {
        pool_poll(stroll->pool);
        if (!(race ? race_take_step(race) : take_random_step(stroll))) {
            stroll->halting.reason = HALT_STUCK;
            return;
        }
        if (race)
            run_append_snapshot(stroll->session->world, &stroll->run, race);
        pool_budget(stroll->pool)->visited = ++stroll->halting.steps;
    }
}

static void follow_steps(void *argument) {
    struct stroll *stroll = argument;
    struct world *world = stroll->session->world;
    const bool looks = stroll->zone && (stroll->condition || stroll->session->breakpoints.count);
    const struct rational *clocks = stroll->runner.clocks;
    while (!should_halt_here(stroll, clocks) && stroll->run.cursor < run_length(&stroll->run)) {
        pool_poll(stroll->pool);
        stroll->run.cursor++;
        stroll->halting.steps++;
        if (!looks)
            continue;
        zone_drop(stroll->zone);
        stroll->zone = run_zone(world, stroll->pool, &stroll->run, stroll->run.cursor);
        run_follow_clocks(stroll->pool, &stroll->run, stroll->run.cursor, stroll->runner.clocks);
    }
}

// The steps taken before an error or an interrupt are kept.
static struct stroll stroll_with(struct session *session, struct run run, uint32_t count, const struct query *condition,
                                 void (*steps)(void *)) {
    const struct scene *scene = session->scene;
    struct pool *pool = pool_child(scene->pool);
    struct stroll stroll = {session, pool, condition,
                            count,   run,  .was_met = NEW_ARRAY(pool, bool, session->breakpoints.count)};
    if (scene->zone) {
        stroll.zone = zone_clone_into(pool, scene->zone);
        runner_init(&stroll.runner, pool, session->network);
        runner_resume(&stroll.runner, scene->moment->state, scene->runner.clocks, scene->runner.now);
    }
    if (!pool_try(pool, steps, &stroll, &stroll.halting.fault))
        stroll.halting.reason = stroll.halting.fault.kind == FAULT_INTERRUPT ? HALT_INTERRUPT : HALT_FAULT;
    pool_budget(pool)->interrupted = false;
    pool_destroy(pool);
    return stroll;
}

struct halting session_random(struct session *session, uint32_t count, const struct query *condition) {
    const uint32_t origin = session->run.cursor;
    struct stroll stroll = stroll_with(session, session_stem(session), count, condition, take_random_steps);
    if (stroll.run.cursor == origin)
        return stroll.halting;
    if (!run_is_stochastic(&stroll.run) && !chooses_delays(session) &&
        !run_retime(session->world, &stroll.run, NONE, NULL))
        pool_fail(session->pool, FAULT_INTERNAL, "a symbolic run could not be given times");
    session_branch(session, stroll.run);
    return stroll.halting;
}

struct halting session_follow(struct session *session, uint32_t count, const struct query *condition) {
    const struct stroll stroll = stroll_with(session, session->run, count, condition, follow_steps);
    session_jump(session, stroll.run.cursor);
    return stroll.halting;
}
