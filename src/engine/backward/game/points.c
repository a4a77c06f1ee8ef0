#include "engine/backward/game/points.h"

#include "engine/backward/game/turns.h"

#include <string.h>

static void narrow(struct pool *pool, const struct rational *point, const struct zone *zone, const bool *stopped,
                   uint32_t left, uint32_t right, struct window *window) {
    if (left != right && zone_at(zone, left, right) != BOUND_INFINITY)
        valuation_narrow_unless(pool, point, stopped, constraint_make(left, right, zone_at(zone, left, right)), window);
}

struct window point_window(struct pool *pool, const struct rational *point, const struct zone *zone,
                           const bool *stopped) {
    struct window window = window_all();
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            narrow(pool, point, zone, stopped, i, j, &window);
    return window;
}

// Sets a place to a value that meets the zone's bounds against the known ones. A fixed place must do so already.
static bool settle(struct pool *pool, struct rational *point, const struct zone *zone, bool *known, uint32_t place,
                   bool is_fixed) {
    struct window window = window_all();
    point[place] = is_fixed ? point[place] : rational_whole(0);
    for (uint32_t other = 0; other < zone->dimension; other++) {
        if (known[other]) {
            narrow(pool, point, zone, known, place, other, &window);
            narrow(pool, point, zone, known, other, place, &window);
        }
    }
    known[place] = true;
    if (is_fixed)
        return window_contains(&window, rational_whole(0));
    point[place] = window_pick(pool, &window);
    return true;
}

// A canonical zone has a point with any values that meet its bounds among them, so one place is set after another.
bool point_complete(struct pool *pool, struct rational *point, const bool *fixed, const struct zone *zone) {
    bool *known = NEW_ARRAY(pool, bool, zone->dimension);
    known[0] = true;
    for (uint32_t place = 1; place < zone->dimension; place++)
        if (fixed[place] && !settle(pool, point, zone, known, place, true))
            return false;
    for (uint32_t place = 1; place < zone->dimension; place++)
        if (!fixed[place])
            settle(pool, point, zone, known, place, false);
    return true;
}

struct rational *point_after(struct pool *pool, struct arena *arena, const struct position *source,
                             const struct turn *turn, const struct rational *point) {
    const struct position *target = arena->positions.items[turn->target];
    const struct clock_map *map = turn_map(arena, source, turn, target);
    struct rational *after = valuation_create(pool, target->dimension);
    for (uint32_t place = 1; place < target->dimension; place++)
        after[place] =
            rational_add(pool, point[map->source[place]], rational_whole(map->offset ? map->offset[place] : 0));
    return after;
}

const struct rational *point_of_entrance(struct pool *pool, const struct graph *graph, const struct entrance *entrance,
                                         const struct rational *active) {
    const struct network *network = graph->task->network;
    const struct frame *frame = graph->vertices.items[entrance->vertex].frame;
    struct rational *clocks = valuation_create(pool, network->clocks.count);
    if (!entrance->start->clock_term)
        return clocks;
    bool *fixed = NEW_ARRAY(pool, bool, network->clocks.count);
    for (uint32_t place = 1; place < frame->dimension; place++) {
        clocks[frame->clocks[place]] = active[place];
        fixed[frame->clocks[place]] = true;
    }
    struct stepper *stepper = NEW(pool, struct stepper);
    struct frames *frames = NEW(pool, struct frames);
    struct federation zones = {0};
    stepper_init(stepper, pool, network, &network->program);
    frames_init(frames, pool, network, NULL);
    frames_start(frames, stepper, entrance->start, &zones);
    FOR_EACH (zone, &zones)
        if (point_complete(pool, clocks, fixed, *zone))
            return clocks;
    pool_fail(pool, FAULT_INTERNAL, "the game starts with clock values that the model does not allow");
}
