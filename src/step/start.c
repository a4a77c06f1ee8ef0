// Initial states.
#include "step/frame.h"

// Builds one alternative over all clocks, then keeps the active ones.
static void add_alternative(struct frames *frames, struct stepper *stepper, const struct start *start,
                            const struct frame *frame, struct federation *zones) {
    struct zone *whole = zone_create(frames->pool, frames->clock_count);
    bool inhabited = true;
    if (!start->clock_term)
        zone_set_zero(whole, frames->clock_count);
    for (uint32_t clock = stepper->network->clocks.count; clock < frames->clock_count; clock++)
        zone_constrain(whole, constraint_make(clock, 0, BOUND_ZERO));
    FOR_EACH (constraint, &start->clocks.fixed)
        inhabited = inhabited && zone_constrain(whole, *constraint);
    FOR_EACH (constraint, &stepper->machine.constraints)
        inhabited = inhabited && zone_constrain(whole, *constraint);
    struct clock_map map = {frame->dimension, NEW_ARRAY(frames->pool, int32_t, zone_stride(frame->dimension)), NULL};
    for (uint32_t place = 0; place < frame->dimension; place++)
        map.source[place] = frame->clocks[place];
    struct zone *zone = zone_create(frames->pool, frame->dimension);
    if (inhabited)
        zone_image(zone, whole, &map);
    if (inhabited && frame_apply_invariant(frame, zone))
        federation_add(zones, zone);
    pool_release(frames->pool, map.source, zone_stride(frame->dimension) * sizeof *map.source);
    zone_drop(zone);
    zone_drop(whole);
}

const struct frame *frames_start(struct frames *frames, struct stepper *stepper, const struct start *start,
                                 struct federation *zones) {
    struct machine *machine = &stepper->machine;
    const struct frame *frame = NULL;
    stepper_load(stepper, start->state);
    enum outcome outcome = frames_find(frames, stepper, &frame);
    if (outcome == OUTCOME_FALSE)
        return NULL;
    do {
        machine->constraints.count = 0;
        if (outcome != OUTCOME_FAULT && start->clocks.entry != NONE)
            outcome = machine_run(machine, start->clocks.entry);
        if (outcome == OUTCOME_TRUE)
            add_alternative(frames, stepper, start, frame, zones);
    } while (machine_next_alternative(machine));
    if (outcome == OUTCOME_FAULT)
        machine_raise(machine, machine->fault);
    return frame;
}

static bool holds_at_zero(struct stepper *stepper, const struct condition *invariant) {
    struct machine *machine = &stepper->machine;
    bool holds = false;
    do {
        machine->constraints.count = 0;
        bool alternative = invariant->entry == NONE || machine_run(machine, invariant->entry) == OUTCOME_TRUE;
        FOR_EACH (constraint, &machine->constraints)
            alternative &= constraint->bound >= BOUND_ZERO;
        holds |= alternative;
    } while (machine_next_alternative(machine));
    FOR_EACH (constraint, &invariant->fixed)
        holds &= constraint->bound >= BOUND_ZERO;
    return holds;
}

void fail_without_start(struct stepper *stepper) {
    const struct network *network = stepper->network;
    struct span span = {network->source, 0, 0};
    stepper_load(stepper, network->starts.items[0].state);
    for (uint32_t process = network->processes.count; process-- > 0;)
        if (!holds_at_zero(stepper, &stepper_location(stepper, process)->invariant))
            span = stepper_location(stepper, process)->invariant.term->span;
    fail_at(stepper->pool, span, "the invariants must hold with the initial values and clocks",
            "the model has no initial state");
}
