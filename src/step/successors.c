#include "step/successors.h"

void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings) {
    *successors = (struct successors){0};
    stepper_init(&successors->stepper, pool, network, program);
    planner_init(&successors->planner, &successors->stepper);
    frames_init(&successors->frames, pool, network, ceilings);
    frame_table_init(&successors->frame_table, &successors->frames, &successors->stepper);
    frame_map_init(&successors->map, pool, successors->frames.clock_count);
    successors->zone = zone_create(pool, successors->frames.clock_count);
    successors->scratch = zone_create(pool, successors->frames.clock_count);
}

void successors_use_symmetry(struct successors *successors, const struct symmetry *symmetry, bool up_to_symmetry) {
    if (!symmetry)
        return;
    successors->up_to_symmetry = up_to_symmetry;
    orbit_init(&successors->orbit, successors->stepper.pool, symmetry, successors->frames.clock_count);
}

static void write_targets(const struct successors *successors, const state_word *state, struct departure *departure) {
    const struct stepper *stepper = &successors->stepper;
    const uint32_t words = stepper->network->state_words;
    for (uint32_t offset = 0; offset < departure->plans.count; offset += plan_at(&departure->plans, offset)->words) {
        RESERVE(stepper->pool, &departure->targets, words);
        state_word *target = departure->targets.items + departure->targets.count;
        for (uint32_t word = 0; word < words; word++)
            target[word] = state[word];
        const struct plan *plan = plan_at(&departure->plans, offset);
        plan_apply(plan, target);
        if (successors->liveness)
            reset_dead_variables(successors->liveness, plan_edges(plan), plan->edge_count, target);
        if (successors->forgetting)
            forget(successors->forgetting, target);
        departure->targets.count += words;
    }
}

void successors_prepare(struct successors *successors, const state_word *state, const struct frame *frame,
                        const struct zone *zone, struct departure *departure) {
    departure->frame = frame;
    departure->zone = zone;
    departure->plans.count = departure->targets.count = 0;
    successors->plan = NULL;
    struct move_filter filter = {.zone = zone, .places = frame->places};
    if (successors->up_to_symmetry && !successors->stepper.network->has_priorities) {
        filter.twins = orbit_find_twins(&successors->orbit, state, frame, zone);
        filter.twins_aligned = successors->orbit.symmetry->aligned;
    }
    planner_run(&successors->planner, state, frame->committed, &filter, &departure->plans);
    write_targets(successors, state, departure);
}

void successors_depart(struct successors *successors, const struct departure *departure) {
    successors->departure = departure;
    successors->next_plan = successors->taken = 0;
}

void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone) {
    successors_prepare(successors, state, frame, zone, &successors->own);
    successors_depart(successors, &successors->own);
}

// Copies the source only when a constraint really cuts it.
static bool apply_guard(struct successors *successors) {
    const struct constraints guard = plan_guard(successors->plan);
    successors->guarded = successors->departure->zone;
    FOR_EACH (constraint, &guard) {
        const struct constraint placed = frame_place(successors->departure->frame, *constraint);
        if (zone_implies(successors->guarded, placed))
            continue;
        if (successors->guarded != successors->scratch)
            zone_assign(successors->scratch, successors->departure->zone);
        successors->guarded = successors->scratch;
        if (!zone_constrain(successors->scratch, placed))
            return false;
    }
    return true;
}

static void meet_fault(struct successors *successors, struct evaluation_fault fault) {
    const struct machine *machine = &successors->stepper.machine;
    const bool unsupported = evaluation_fault_is_unsupported(machine->program, fault);
    if (unsupported && !successors->met_unsupported)
        successors->unsupported = fault;
    *(unsupported ? &successors->met_unsupported : &successors->met_fault) = true;
    if (successors->on_fault)
        successors->on_fault(successors->context, fault);
    if (successors->faults == FAULTS_RAISED ||
        (successors->faults == FAULTS_RAISED_IF_SLOW && evaluation_fault_is_slow(machine->program, fault)))
        machine_raise(machine, fault);
}

// The present move meets a fault where its guard holds, and `afterwards` holds after its updates.
static void meet_fault_in_move(struct successors *successors, struct evaluation_fault fault,
                               const constraint_vector *afterwards) {
    const struct constraints guard = plan_guard(successors->plan);
    constraint_vector *needed = &successors->fault_guard;
    needed->count = 0;
    FOR_EACH (constraint, &guard)
        PUSH(successors->stepper.pool, needed, *constraint);
    FOR_EACH (constraint, afterwards)
        PUSH(successors->stepper.pool, needed,
             constraint_before(*constraint, successors->updates, successors->update_count));
    zone_assign(successors->zone, successors->guarded);
    if (frame_constrain(successors->departure->frame, successors->zone,
                        (struct constraints){needed->items, needed->count}))
        meet_fault(successors, fault);
}

static void set_target(struct successors *successors) {
    struct orbit *orbit = &successors->orbit;

    successors->updates = plan_updates(successors->plan);
    successors->update_count = successors->plan->update_count;
    if (orbit->symmetry)
        orbit_represent(orbit, successors->target);
    if (!orbit->moved)
        return;
    const update_vector *renamed = orbit_rename_clocks(orbit, successors->updates, successors->update_count);
    successors->target = orbit->state;
    successors->updates = renamed->items;
    successors->update_count = renamed->count;
}

static inline bool fire(struct successors *successors, uint32_t index, uint32_t offset) {
    const struct departure *departure = successors->departure;
    successors->plan = plan_at(&departure->plans, offset);
    successors->target = departure->targets.items + (size_t)index * successors->stepper.network->state_words;
    if (!apply_guard(successors))
        return false;
    if (successors->plan->faulty) {
        meet_fault_in_move(successors, *plan_fault(successors->plan), &(constraint_vector){0});
        return false;
    }
    set_target(successors);
    return true;
}

bool successors_next(struct successors *successors) {
    const struct departure *departure = successors->departure;
    while (successors->next_plan < departure->plans.count) {
        const uint32_t offset = successors->next_plan;
        successors->next_plan += plan_at(&departure->plans, offset)->words;
        if (successors->taken >= MANY_MOVES)
            pool_poll(successors->stepper.pool);
        if (fire(successors, successors->taken++, offset))
            return true;
    }
    successors->plan = NULL;
    return false;
}

bool successors_fire(struct successors *successors, uint32_t index, uint32_t offset) {
    return fire(successors, index, offset);
}

const struct frame *successors_frame(struct successors *successors) {
    const struct frame *frame = NULL;
    if (frame_table_find(&successors->frame_table, successors->target, &frame) == OUTCOME_FAULT)
        meet_fault_in_move(successors, successors->stepper.machine.fault, &successors->stepper.invariant);
    return frame;
}

const struct frame *successors_frame_of(struct successors *successors, const state_word *state) {
    const struct frame *frame = NULL;
    if (frame_table_find(&successors->frame_table, state, &frame) == OUTCOME_FAULT)
        meet_fault(successors, successors->stepper.machine.fault);
    return frame;
}

bool successors_enter(struct successors *successors, const struct frame *frame) {
    if (!frame || !frame_enter(&successors->map, successors->departure->frame, successors->guarded, successors->updates,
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
