#include "step/successors.h"

void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings) {
    *successors = (struct successors){0};
    stepper_init(&successors->stepper, pool, network, program);
    frames_init(&successors->frames, pool, network, ceilings);
    frame_map_init(&successors->map, pool, successors->frames.clock_count);
    successors->zone = zone_create(pool, successors->frames.clock_count);
    successors->scratch = zone_create(pool, successors->frames.clock_count);
}

void successors_use_symmetry(struct successors *successors, const struct symmetry *symmetry, bool up_to_symmetry) {
    const struct stepper *stepper = &successors->stepper;
    if (!symmetry)
        return;
    successors->up_to_symmetry = up_to_symmetry;
    orbit_init(&successors->orbit, stepper->pool, symmetry, successors->frames.clock_count);
    stepper_init(&successors->probe, stepper->pool, stepper->network, stepper->machine.program);
}

void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone) {
    successors->frame = frame;
    successors->source = zone;
    successors->move = NULL;
    successors->next = 0;
    stepper_load(&successors->stepper, state);
    struct move_filter filter = {.zone = zone, .places = frame->places};
    if (successors->up_to_symmetry && !successors->stepper.network->has_priorities) {
        filter.twins = orbit_find_twins(&successors->orbit, state, frame, zone);
        filter.twins_aligned = successors->orbit.symmetry->aligned;
    }
    stepper_enumerate(&successors->stepper, &filter);
}

// Copies the source only when a constraint really cuts it.
static bool apply_guard(struct successors *successors) {
    const struct constraints guard = move_guard(&successors->stepper, successors->move);
    successors->guarded = successors->source;
    FOR_EACH (constraint, &guard) {
        const struct constraint placed = frame_place(successors->frame, *constraint);
        if (zone_implies(successors->guarded, placed))
            continue;
        if (successors->guarded != successors->scratch)
            zone_assign(successors->scratch, successors->source);
        successors->guarded = successors->scratch;
        if (!zone_constrain(successors->scratch, placed))
            return false;
    }
    return true;
}

static bool succeeded(const struct successors *successors, const struct stepper *stepper, enum outcome outcome) {
    if (outcome == OUTCOME_FAULT && !successors->ignore_faults)
        machine_raise(&stepper->machine, stepper->machine.fault);
    return outcome == OUTCOME_TRUE;
}

static void set_target(struct successors *successors) {
    struct orbit *orbit = &successors->orbit;
    successors->target = successors->stepper.target;
    successors->updates = successors->stepper.machine.updates.items;
    successors->update_count = successors->stepper.machine.updates.count;
    if (orbit->symmetry)
        orbit_represent(orbit, successors->target);
    if (!orbit->moved)
        return;
    const update_vector *renamed = orbit_rename_clocks(orbit, successors->updates, successors->update_count);
    successors->target = orbit->state;
    successors->updates = renamed->items;
    successors->update_count = renamed->count;
}

bool successors_next(struct successors *successors) {
    struct stepper *stepper = &successors->stepper;
    while (successors->next < stepper->moves.count) {
        successors->move = &stepper->moves.items[successors->next++];
        if (apply_guard(successors) && succeeded(successors, stepper, stepper_fire(stepper, successors->move))) {
            set_target(successors);
            return true;
        }
    }
    successors->move = NULL;
    return false;
}

static const struct frame *frame_at(struct successors *successors, struct stepper *stepper) {
    const struct frame *frame = NULL;
    return succeeded(successors, stepper, frames_find(&successors->frames, stepper, &frame)) ? frame : NULL;
}

const struct frame *successors_frame(struct successors *successors) {
    if (!successors->orbit.moved)
        return frame_at(successors, &successors->stepper);
    stepper_load(&successors->probe, successors->target);
    return frame_at(successors, &successors->probe);
}

const struct frame *successors_frame_of(struct successors *successors, const state_word *state) {
    stepper_load(&successors->stepper, state);
    return frame_at(successors, &successors->stepper);
}

bool successors_enter(struct successors *successors, const struct frame *frame) {
    if (!frame || !frame_enter(&successors->map, successors->frame, successors->guarded, successors->updates,
                               successors->update_count, frame, successors->zone))
        return false;
    const update_vector *ordering =
        successors->up_to_symmetry ? orbit_order_by_zone(&successors->orbit, frame, successors->zone) : NULL;
    if (ordering) {
        struct zone *unordered = successors->zone;
        successors->zone = successors->scratch;
        successors->scratch = unordered;
        zone_image(successors->zone, unordered,
                   frame_map_set(&successors->map, frame, frame, ordering->items, ordering->count));
    }
    return true;
}
