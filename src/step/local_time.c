#include "step/local_time.h"

void local_time_init(struct local_time *local, struct pool *pool, const struct timelines *timelines,
                     uint32_t clock_count) {
    const uint32_t capacity = clock_count + timelines->count - 1;
    *local = (struct local_time){timelines, zone_create(pool, capacity), zone_create(pool, capacity),
                                 .guarded = zone_create(pool, capacity)};
    frame_map_init(&local->map, pool, capacity);
}

static uint32_t present(const struct frame *frame, uint32_t timeline) {
    return timeline ? frame->dimension + timeline - 1 : 0;
}

static uint32_t timeline_at(const struct local_time *local, const struct frame *frame, uint32_t place) {
    return local->timelines->of_clock[frame->clocks[place]];
}

// Applies a constraint on the value of one clock, unless its timeline is not among those given.
static bool constrain(const struct local_time *local, const struct frame *frame, timeline_set timelines,
                      struct constraint placed, struct zone *zone) {
    const uint32_t timeline = timeline_at(local, frame, placed.left ? placed.left : placed.right);
    const uint32_t now = present(frame, timeline);
    if (placed.left == placed.right)
        return placed.bound >= BOUND_ZERO;
    return !(timelines & timeline_bit(timeline)) ||
           zone_constrain(
               zone, constraint_make(placed.left ? placed.left : now, placed.right ? placed.right : now, placed.bound));
}

// As frame_settle(), on some timelines.
static bool settle(const struct local_time *local, const struct frame *frame, timeline_set timelines,
                   struct zone *zone) {
    FOR_EACH (constraint, &frame->others)
        if (!constrain(local, frame, timelines, *constraint, zone))
            return false;
    for (timeline_set left = timelines; left; left &= left - 1)
        zone_lift_bounds_against(zone, present(frame, timeline_first(left)));
    FOR_EACH (cap, &frame->caps)
        if (!constrain(local, frame, timelines, *cap, zone))
            return false;
    return true;
}

// Adds the presents to a map of a frame's places. They come from those of `from`, or else all from clock 0.
static void map_presents(struct local_time *local, const struct frame *from) {
    struct clock_map *map = &local->map.map;
    for (uint32_t timeline = 1; timeline < local->timelines->count; timeline++) {
        local->map.offsets[map->dimension] = 0;
        map->source[map->dimension++] = from ? (int32_t)present(from, timeline) : 0;
    }
    for (uint32_t place = map->dimension; place < zone_stride(map->dimension); place++)
        map->source[place] = 0;
}

void local_time_begin(struct local_time *local, const struct frame *frame, const struct zone *zone) {
    frame_map_set(&local->map, frame, frame, NULL, 0);
    map_presents(local, NULL);
    zone_image(local->source, zone, &local->map.map);
    settle(local, frame, local->timelines->all, local->source);
}

static timeline_set touched_by(const struct local_time *local, const struct plan *plan) {
    timeline_set touched = 0;
    for (uint32_t i = 0; i < plan->edge_count; i++)
        touched |= local->timelines->of_edge[plan_edges(plan)[i]];
    return touched;
}

bool local_time_applies(const struct local_time *local, const struct frame *from, const struct plan *plan,
                        const struct frame *to) {
    return from->delays && to->delays && touched_by(local, plan) != local->timelines->all;
}

// A clock that becomes 0 takes the present of its timeline. Returns those timelines.
static timeline_set map_clocks(struct local_time *local, const struct frame *from, const struct plan *plan,
                               const struct frame *to) {
    int32_t *source = frame_map_set(&local->map, from, to, plan_updates(plan), plan->update_count)->source;
    timeline_set restarted = 0;
    for (uint32_t place = 1; place < to->dimension; place++) {
        if (source[place])
            continue;
        source[place] = (int32_t)present(from, timeline_at(local, to, place));
        restarted |= timeline_bit(timeline_at(local, to, place));
    }
    map_presents(local, from);
    return restarted;
}

static bool make_agree(const struct frame *frame, timeline_set timelines, struct zone *zone) {
    for (timeline_set left = timelines & (timelines - 1); left; left &= left - 1) {
        const uint32_t first = present(frame, timeline_first(timelines));
        const uint32_t other = present(frame, timeline_first(left));
        if (!zone_constrain(zone, constraint_make(first, other, BOUND_ZERO)) ||
            !zone_constrain(zone, constraint_make(other, first, BOUND_ZERO)))
            return false;
    }
    return true;
}

bool local_time_step(struct local_time *local, const struct frame *from, const struct plan *plan,
                     const struct frame *to, struct zone *zone) {
    const timeline_set touched = touched_by(local, plan) | map_clocks(local, from, plan, to);
    const struct constraints guard = plan_guard(plan);
    zone_assign(local->guarded, local->source);
    if (!make_agree(from, touched, local->guarded))
        return false;
    FOR_EACH (constraint, &guard)
        if (!constrain(local, from, touched, frame_place(from, *constraint), local->guarded))
            return false;
    zone_image(local->target, local->guarded, &local->map.map);
    return settle(local, to, touched, local->target) && zone_collapse(zone, local->target, to->dimension);
}
