#include "trace/valuation.h"

struct rational *valuation_create(struct pool *pool, uint32_t count) {
    struct rational *clocks = NEW_ARRAY(pool, struct rational, count);
    for (uint32_t clock = 0; clock < count; clock++)
        clocks[clock] = rational_whole(0);
    return clocks;
}

bool valuation_satisfies(struct pool *pool, const struct rational *clocks, struct constraint constraint) {
    const struct rational difference = rational_subtract(pool, clocks[constraint.left], clocks[constraint.right]);
    const int32_t order = rational_compare(difference, rational_whole(bound_value(constraint.bound)));
    return order < 0 || (order == 0 && !bound_is_strict(constraint.bound));
}

void valuation_narrow_unless(struct pool *pool, const struct rational *clocks, const bool *stopped,
                             struct constraint constraint, struct window *window) {
    const bool grows = constraint.left && !(stopped && stopped[constraint.left]);
    const bool shrinks = constraint.right && !(stopped && stopped[constraint.right]);
    const bool strict = bound_is_strict(constraint.bound);
    if (grows == shrinks) {
        if (!valuation_satisfies(pool, clocks, constraint))
            window_end_at(window, rational_whole(-1), true);
        return;
    }
    const struct rational bound = rational_whole(bound_value(constraint.bound));
    const struct rational difference = rational_subtract(pool, clocks[constraint.left], clocks[constraint.right]);
    if (grows)
        window_end_at(window, rational_subtract(pool, bound, difference), strict);
    else
        window_start_at(window, rational_subtract(pool, difference, bound), strict);
}

void valuation_narrow(struct pool *pool, const struct rational *clocks, struct constraint constraint,
                      struct window *window) {
    valuation_narrow_unless(pool, clocks, NULL, constraint, window);
}

void valuation_advance(struct pool *pool, struct rational *clocks, uint32_t count, struct rational delay) {
    for (uint32_t clock = 1; clock < count; clock++)
        clocks[clock] = rational_add(pool, clocks[clock], delay);
}

void valuation_update(struct pool *pool, struct rational *clocks, const struct clock_update *updates, uint32_t count) {
    struct rational *values = NEW_ARRAY(pool, struct rational, count);
    for (uint32_t i = 0; i < count; i++)
        values[i] = rational_add(pool, clocks[updates[i].source], rational_whole(updates[i].offset));
    for (uint32_t i = 0; i < count; i++)
        clocks[updates[i].clock] = values[i];
    pool_release(pool, values, count * sizeof *values);
}

struct rational valuation_pick_delay(struct pool *pool, struct rational now, struct window delays) {
    delays.low = rational_add(pool, delays.low, now);
    delays.high = rational_add(pool, delays.high, now);
    return rational_subtract(pool, window_pick(pool, &delays), now);
}
