// Gives the steps of a symbolic run their times.
#include "sim/run.h"
#include "trace/timing.h"

static struct linear_schedule schedule_of(struct world *world, struct pool *pool, struct run *run, uint32_t fixed,
                                          const struct zone *const *pins) {
    struct linear_schedule schedule = {.clock_count = world->network->clocks.count};
    if (fixed == NONE)
        schedule.start = timing_pin(pool, (struct constraints){0}, run_moment(run, 0)->initial);
    else
        schedule.given = run_clocks(world, pool, run, fixed);
    for (uint32_t step = fixed == NONE ? 1 : fixed + 1; step < run->steps.count; step++) {
        const struct moment *to = run_moment(run, step);
        PUSH(pool, &schedule.legs,
             (struct leg){run_moment(run, step - 1)->frame, timing_pin(pool, to->guard, pins ? pins[step] : NULL),
                          to->updates, to->update_count});
    }
    PUSH(pool, &schedule.legs, (struct leg){.frame = LAST(&run->steps).moment->frame});
    return schedule;
}

bool run_retime(struct world *world, struct run *run, uint32_t fixed, const struct zone *const *pins) {
    struct pool *pool = pool_child(world->pool);
    const uint32_t first = fixed == NONE ? 0 : fixed;
    run->explanation = NULL; // it quotes the old times
    run->parting = 0;
    struct linear_schedule schedule = schedule_of(world, pool, run, fixed, pins);
    const bool solved = timing_solve(pool, &schedule);
    for (uint32_t step = first + 1; solved && step < run->steps.count; step++)
        run->steps.items[step].time =
            rational_add(pool, run->steps.items[step - 1].time, schedule.delays[step - first - 1]);
    if (solved && fixed == NONE)
        run->initial_clocks = COPY_ARRAY(world->pool, schedule.initial, schedule.clock_count);
    pool_destroy(pool);
    return solved;
}
