#include "engine/forward/path_feasibility.h"

// Parallel edges could double the zones at every step.
enum { MOST_ZONES = 16 };

void tracker_init(struct tracker *tracker, const struct task *task, const struct ceilings *ceilings) {
    tracker->steps = 0;
    task_init_successors(task, task->pool, ceilings, true, &tracker->successors);
    evaluator_init(&tracker->evaluator, task->pool, task->network, task->program);
}

static struct federation zones_at_start(struct successors *successors, const state_word *state) {
    struct federation zones = {0};
    FOR_EACH (start, &successors->stepper.network->starts) {
        if (!state_equal(successors->stepper.network, start->state, state))
            continue;
        struct federation entered = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &entered);
        FOR_EACH (zone, &entered) {
            struct zone *settled = zone_clone(*zone);
            frame_settle(frame, settled);
            federation_adopt(&zones, settled);
        }
        federation_clear(&entered);
    }
    return zones;
}

static struct federation zones_after(struct tracker *tracker, const state_word *source, const state_word *target,
                                     const struct federation *zones) {
    struct successors *successors = &tracker->successors;
    const struct frame *frame = successors_frame_of(successors, source);
    struct federation after = {0};
    FOR_EACH (zone, zones) {
        tracker->steps++;
        pool_poll(successors->stepper.pool);
        successors_begin(successors, source, frame, *zone);
        while (after.count < MOST_ZONES && successors_next(successors))
            if (state_equal(successors->stepper.network, successors->target, target) &&
                successors_enter(successors, successors_frame(successors)))
                federation_adopt(&after, zone_clone(successors->zone));
    }
    return after;
}

bool tracker_follow(struct tracker *tracker, const state_vector *path, const struct formula *goal) {
    struct federation zones = zones_at_start(&tracker->successors, path->items[0]);
    for (uint32_t i = 1; i < path->count && zones.count; i++)
        federation_replace(&zones, zones_after(tracker, path->items[i - 1], path->items[i], &zones));
    evaluator_load(&tracker->evaluator, LAST(path), successors_frame_of(&tracker->successors, LAST(path)));
    bool met = false;
    FOR_EACH (zone, &zones)
        met = met || !goal || evaluator_meets(&tracker->evaluator, goal, *zone);
    federation_clear(&zones);
    return met;
}
