// Variable 0 is the start, variable c the time at which clock c was zero before it, and the steps' times follow.
#include "trace/schedule.h"

enum { FINEST_SCALE = 1 << 20 };

// In units of the scale. Sums of four such times are safe.
#define LATEST_TIME (INT64_C(1) << 60)

static int64_t checked(const struct schedule *schedule, int64_t time) {
    if (time > LATEST_TIME || time < -LATEST_TIME)
        pool_fail(schedule->pool, FAULT_OVERFLOW, "an exact time needs more than 60 bits");
    return time;
}

static int64_t scaled(const struct schedule *schedule, int64_t value, int64_t factor) {
    int64_t product = 0;
    return checked(schedule, __builtin_mul_overflow(value, factor, &product) ? INT64_MAX : product);
}

static void add_gap(struct schedule *schedule, uint32_t later, uint32_t earlier, int64_t least, bool strict) {
    PUSH(schedule->pool, &schedule->gaps, (struct gap){later, earlier, {least, strict}});
}

static int64_t common_scale(struct pool *pool, const struct rational *clocks, uint32_t count) {
    int64_t scale = 1;
    for (uint32_t clock = 0; clocks && clock < count; clock++) {
        // Adding a zero that is not in lowest terms reduces the fraction.
        const struct rational ratio =
            rational_add(pool, (struct rational){scale, clocks[clock].denominator}, (struct rational){0, 2});
        if (ratio.denominator > FINEST_SCALE / scale)
            pool_fail(pool, FAULT_OVERFLOW, "the clock values are too finely divided to go on from");
        scale *= ratio.denominator;
    }
    return scale;
}

void schedule_init(struct schedule *schedule, struct pool *pool, uint32_t clock_count, const struct rational *clocks) {
    *schedule = (struct schedule){pool, clock_count, common_scale(pool, clocks, clock_count),
                                  NEW_ARRAY(pool, struct origin, clock_count), .variable_count = clock_count};
    for (uint32_t clock = 1; clock < clock_count; clock++) {
        if (clocks) {
            schedule->origins[clock].offset =
                scaled(schedule, clocks[clock].numerator, schedule->scale / clocks[clock].denominator);
        } else {
            schedule->origins[clock].variable = clock;
            add_gap(schedule, 0, clock, 0, false);
        }
    }
}

static void require(struct schedule *schedule, struct constraint constraint) {
    const struct origin left = schedule->origins[constraint.left];
    const struct origin right = schedule->origins[constraint.right];
    add_gap(schedule, left.variable, right.variable,
            left.offset - right.offset - scaled(schedule, bound_value(constraint.bound), schedule->scale),
            bound_is_strict(constraint.bound));
}

void schedule_require(struct schedule *schedule, struct constraints constraints) {
    FOR_EACH (constraint, &constraints)
        require(schedule, *constraint);
}

void schedule_require_zone(struct schedule *schedule, const struct zone *zone) {
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (i != j && zone_at(zone, i, j) != BOUND_INFINITY)
                require(schedule, constraint_make(i, j, zone_at(zone, i, j)));
}

void schedule_pass_time(struct schedule *schedule, bool may_delay) {
    const uint32_t next = schedule->variable_count++;
    add_gap(schedule, next, schedule->now, 0, false);
    if (!may_delay)
        add_gap(schedule, schedule->now, next, 0, false);
    schedule->now = schedule->origins[0].variable = next;
}

void schedule_update(struct schedule *schedule, const struct clock_update *updates, uint32_t count) {
    struct origin *moved = NEW_ARRAY(schedule->pool, struct origin, count);
    for (uint32_t i = 0; i < count; i++) {
        moved[i] = schedule->origins[updates[i].source];
        moved[i].offset = checked(schedule, moved[i].offset + updates[i].offset * schedule->scale);
    }
    for (uint32_t i = 0; i < count; i++)
        schedule->origins[updates[i].clock] = moved[i];
    pool_release(schedule->pool, moved, count * sizeof *moved);
}

static bool push_later(struct schedule *schedule, const struct gap *gap) {
    const struct instant earlier = schedule->solution[gap->earlier];
    const struct instant least = {earlier.whole + gap->least.whole, earlier.steps + gap->least.steps};
    struct instant *later = &schedule->solution[gap->later];
    if (later->whole > least.whole || (later->whole == least.whole && later->steps >= least.steps))
        return false;
    *later = (struct instant){checked(schedule, least.whole), least.steps};
    return true;
}

// Bellman and Ford's algorithm. Sweeping back and forth carries a push along the whole run at once.
bool schedule_solve(struct schedule *schedule) {
    schedule->solution = NEW_ARRAY(schedule->pool, struct instant, schedule->variable_count);
    bool changed = true;
    for (uint32_t sweep = 0; changed; sweep++) {
        if (sweep > schedule->variable_count)
            return false;
        pool_poll(schedule->pool);
        changed = false;
        for (uint32_t i = 0; i < schedule->gaps.count; i++)
            changed |= push_later(schedule, &schedule->gaps.items[sweep % 2 ? schedule->gaps.count - 1 - i : i]);
    }
    // The small steps must not add up to the slack of any gap.
    schedule->fineness = 1;
    FOR_EACH (gap, &schedule->gaps) {
        const struct instant later = schedule->solution[gap->later];
        const struct instant earlier = schedule->solution[gap->earlier];
        const int64_t slack = later.whole - earlier.whole - gap->least.whole;
        const int64_t lacking = earlier.steps + gap->least.steps - later.steps;
        if (slack > 0 && lacking > 0)
            schedule->fineness = max64(schedule->fineness, (lacking + slack - 1) / slack);
    }
    return true;
}

static struct rational distance(const struct schedule *schedule, uint32_t later, uint32_t earlier) {
    const struct instant to = schedule->solution[later];
    const struct instant from = schedule->solution[earlier];
    return rational_add(schedule->pool, (struct rational){to.whole - from.whole, schedule->scale},
                        (struct rational){to.steps - from.steps, schedule->scale * schedule->fineness});
}

struct rational schedule_time(const struct schedule *schedule, uint32_t step) {
    return distance(schedule, step ? schedule->clock_count + step - 1 : 0, 0);
}

struct rational schedule_initial_value(const struct schedule *schedule, uint32_t clock) {
    return distance(schedule, 0, clock);
}
