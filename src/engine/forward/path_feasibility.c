#include "engine/forward/path_feasibility.h"

// Parallel edges could double the zones at every step.
enum { MOST_ZONES = 16 };

void path_checker_init(struct path_checker *checker, const struct task *task, const struct ceilings *ceilings) {
    checker->steps = 0;
    task_init_successors(task, task->pool, ceilings, true, &checker->successors);
    task_init_evaluator(task, task->pool, &checker->evaluator);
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

static struct federation zones_after(struct path_checker *checker, const state_word *source, const state_word *target,
                                     const struct federation *zones) {
    struct successors *successors = &checker->successors;
    const struct frame *frame = successors_frame_of(successors, source);
    struct federation after = {0};
    FOR_EACH (zone, zones) {
        checker->steps++;
        pool_poll(successors->stepper.pool);
        successors_begin(successors, source, frame, *zone);
        while (after.count < MOST_ZONES && successors_next(successors))
            if (state_equal(successors->stepper.network, successors->target, target) &&
                successors_enter(successors, successors_frame(successors)))
                federation_adopt(&after, zone_clone(successors->zone));
    }
    return after;
}

bool path_is_feasible(struct path_checker *checker, const state_vector *path, const struct formula *goal) {
    struct federation zones = zones_at_start(&checker->successors, path->items[0]);
    for (uint32_t i = 1; i < path->count && zones.count; i++)
        federation_replace(&zones, zones_after(checker, path->items[i - 1], path->items[i], &zones));
    evaluator_load(&checker->evaluator, LAST(path), successors_frame_of(&checker->successors, LAST(path)));
    bool met = false;
    FOR_EACH (zone, &zones)
        met = met || !goal || evaluator_meets(&checker->evaluator, goal, *zone);
    federation_clear(&zones);
    return met;
}
