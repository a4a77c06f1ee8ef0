// Gives the steps of a symbolic run their times.
#include "sim/run.h"
#include "trace/linear_schedule.h"
#include "trace/schedule.h"
#include "trace/valuation.h"

static void require_step(struct schedule *schedule, const struct moment *from, const struct moment *to,
                         const struct zone *pin) {
    schedule_pass_time(schedule, from->frame->delays);
    schedule_require(schedule, from->frame->caps);
    schedule_require(schedule, to->guard);
    if (pin)
        schedule_require_zone(schedule, pin);
    schedule_update(schedule, to->updates, to->update_count);
    schedule_require(schedule, to->frame->others);
}

static bool retime_by_differences(struct world *world, struct run *run, uint32_t fixed,
                                  const struct zone *const *pins) {
    struct pool *pool = pool_child(world->pool);
    const uint32_t count = world->network->clocks.count;
    const uint32_t first = fixed == NONE ? 0 : fixed;
    struct schedule schedule;
    schedule_init(&schedule, pool, count, fixed == NONE ? NULL : run_clocks(world, pool, run, fixed));
    if (fixed == NONE)
        schedule_require_zone(&schedule, run_moment(run, 0)->initial);
    for (uint32_t step = first + 1; step < run->steps.count; step++)
        require_step(&schedule, run_moment(run, step - 1), run_moment(run, step), pins ? pins[step] : NULL);
    schedule_require(&schedule, LAST(&run->steps).moment->frame->caps);
    const bool solved = schedule_solve(&schedule);
    for (uint32_t step = first + 1; solved && step < run->steps.count; step++)
        run->steps.items[step].time =
            rational_add(pool, run->steps.items[first].time, schedule_time(&schedule, step - first));
    if (solved && fixed == NONE) {
        struct rational *clocks = valuation_create(world->pool, count);
        for (uint32_t clock = 1; clock < count; clock++)
            clocks[clock] = schedule_initial_value(&schedule, clock);
        run->initial_clocks = clocks;
    }
    pool_destroy(pool);
    return solved;
}

static struct constraints with_pin(struct pool *pool, struct constraints guard, const struct zone *pin) {
    constraint_vector both = {0};
    FOR_EACH (constraint, &guard)
        PUSH(pool, &both, *constraint);
    if (pin)
        zone_minimal_constraints(pin, pool, &both);
    return (struct constraints){both.items, both.count};
}

static bool retime_with_stopwatches(struct world *world, struct run *run, uint32_t fixed,
                                    const struct zone *const *pins) {
    struct pool *pool = pool_child(world->pool);
    const uint32_t first = fixed == NONE ? 0 : fixed;
    struct linear_schedule schedule = {.clock_count = world->network->clocks.count};
    if (fixed == NONE)
        schedule.start = with_pin(pool, (struct constraints){0}, run_moment(run, 0)->initial);
    else
        schedule.given = run_clocks(world, pool, run, fixed);
    for (uint32_t step = first + 1; step < run->steps.count; step++) {
        const struct moment *to = run_moment(run, step);
        PUSH(pool, &schedule.legs,
             (struct leg){run_moment(run, step - 1)->frame, with_pin(pool, to->guard, pins ? pins[step] : NULL),
                          to->updates, to->update_count});
    }
    PUSH(pool, &schedule.legs, (struct leg){.frame = LAST(&run->steps).moment->frame});
    const bool solved = linear_schedule_solve(linear_solver_create(pool), &schedule, schedule.legs.count);
    for (uint32_t step = first + 1; solved && step < run->steps.count; step++)
        run->steps.items[step].time =
            rational_add(pool, run->steps.items[step - 1].time, schedule.delays[step - first - 1]);
    if (solved && fixed == NONE)
        run->initial_clocks = COPY_ARRAY(world->pool, schedule.initial, schedule.clock_count);
    pool_destroy(pool);
    return solved;
}

bool run_retime(struct world *world, struct run *run, uint32_t fixed, const struct zone *const *pins) {
    bool stops = false;
    run->explanation = NULL; // it quotes the old times
    run->parting = 0;
    for (uint32_t step = 0; step < run_length(run); step++)
        stops |= run_moment(run, step)->frame->stopped != NULL;
    return (stops ? retime_with_stopwatches : retime_by_differences)(world, run, fixed, pins);
}
