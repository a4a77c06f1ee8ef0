#include "trace/timing.h"

#include "trace/schedule.h"

static bool solve_differences(struct pool *pool, struct linear_schedule *problem) {
    struct schedule schedule;
    schedule_init(&schedule, pool, problem->clock_count, problem->given);
    schedule_require(&schedule, problem->start);
    FOR_EACH (leg, &problem->legs) {
        schedule_require(&schedule, leg->frame->others);
        schedule_pass_time(&schedule, leg->frame->delays);
        schedule_require(&schedule, leg->frame->caps);
        schedule_require(&schedule, leg->guard);
        schedule_update(&schedule, leg->updates, leg->update_count);
    }
    if (!schedule_solve(&schedule))
        return false;
    problem->initial = valuation_create(pool, problem->clock_count);
    for (uint32_t clock = 1; clock < problem->clock_count; clock++)
        problem->initial[clock] = problem->given ? problem->given[clock] : schedule_initial_value(&schedule, clock);
    problem->delays = NEW_ARRAY(pool, struct rational, problem->legs.count);
    for (uint32_t leg = 0; leg < problem->legs.count; leg++)
        problem->delays[leg] =
            rational_subtract(pool, schedule_time(&schedule, leg + 1), schedule_time(&schedule, leg));
    return true;
}

bool timing_solve(struct pool *pool, struct linear_schedule *schedule) {
    // A wait at the very end that nothing asks for needs no linear program.
    FOR_EACH (leg, &schedule->legs)
        if (leg->frame->stopped && (leg != &LAST(&schedule->legs) || leg->guard.count))
            return linear_schedule_solve(linear_solver_create(pool), schedule, schedule->legs.count);
    return solve_differences(pool, schedule);
}

struct constraints timing_pin(struct pool *pool, struct constraints guard, const struct zone *pin) {
    constraint_vector both = {0};
    FOR_EACH (constraint, &guard)
        PUSH(pool, &both, *constraint);
    if (pin)
        zone_minimal_constraints(pin, pool, &both);
    return (struct constraints){both.items, both.count};
}
