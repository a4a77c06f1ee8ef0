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

static void write_targets(const struct successors *successors, const state_word *state, uint32_t first,
                          struct move_batch *batch) {
    const size_t words = batch->state_words;
    const struct plan *const *const end = batch->plans.items + batch->plans.count;
    const bool forgets = successors->liveness || successors->forgetting;
    RESERVE(successors->stepper.pool, &batch->targets, (batch->plans.count - first) * words);
    state_word *target = batch->targets.items + batch->targets.count;
    for (const struct plan *const *plan = batch->plans.items + first; plan < end; plan++, target += words) {
        state_words_copy((uint32_t)words, target, state);
        plan_apply(*plan, target);
        if (forgets && successors->liveness)
            reset_dead_variables(successors->liveness, plan_edges(*plan), (*plan)->edge_count, target);
        if (forgets && successors->forgetting)
            forget(successors->forgetting, target);
    }
    batch->targets.count = (uint32_t)(target - batch->targets.items);
}

void successors_clear(struct successors *successors, struct move_batch *batch) {
    successors->plan = NULL;
    plan_list_clear(&batch->plans, successors->stepper.pool);
    batch->targets.count = 0;
    batch->state_words = successors->stepper.network->state_words;
    planner_tidy(&successors->planner);
}

void successors_list(struct successors *successors, const state_word *state, const struct frame *frame,
                     const struct zone *zone, struct move_batch *batch) {
    const uint32_t first = batch->plans.count;
    struct move_filter filter = {.zone = zone, .places = frame->places};
    if (successors->up_to_symmetry && !successors->stepper.network->has_priorities) {
        filter.twins = orbit_find_twins(&successors->orbit, state, frame, zone);
        filter.twins_aligned = successors->orbit.symmetry->aligned;
    }
    planner_run(&successors->planner, state, frame->committed, &filter, &batch->plans);
    if (batch->plans.count > first)
        write_targets(successors, state, first, batch);
}

void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone) {
    successors_clear(successors, &successors->moves);
    successors_list(successors, state, frame, zone, &successors->moves);
    successors->source_frame = frame;
    successors->source = zone;
    successors->taken = 0;
}

// Copies the source only when a constraint really cuts it.
bool successors_apply_guard(struct successors *successors) {
    const struct constraints guard = plan_guard(successors->plan);
    if (successors->guarded)
        return true;
    successors->guarded = successors->source;
    FOR_EACH (constraint, &guard) {
        const struct constraint placed = frame_place(successors->source_frame, *constraint);
        if (zone_implies(successors->guarded, placed))
            continue;
        if (successors->guarded != successors->scratch)
            zone_assign(successors->scratch, successors->source);
        successors->guarded = successors->scratch;
        if (!zone_constrain(successors->scratch, placed)) {
            successors->guarded = NULL;
            return false;
        }
    }
    return true;
}

static void meet_fault(struct successors *successors, struct evaluation_fault fault) {
    const struct machine *machine = &successors->stepper.machine;
    const bool unsupported = evaluation_fault_is_unsupported(machine->program, fault);
    if (unsupported && !successors->met_unsupported)
        successors->unsupported = fault;
    *(unsupported ? &successors->met_unsupported : &successors->met_fault) = true;
    successors->fault_count++;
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
    if (frame_constrain(successors->source_frame, successors->zone, (struct constraints){needed->items, needed->count}))
        meet_fault(successors, fault);
}

static void rename_target(struct successors *successors) {
    struct orbit *orbit = &successors->orbit;
    orbit_represent(orbit, successors->target);
    if (!orbit->moved)
        return;
    const update_vector *renamed = orbit_rename_clocks(orbit, successors->updates, successors->update_count);
    successors->target = orbit->state;
    successors->updates = renamed->items;
    successors->update_count = renamed->count;
}

bool successors_select(struct successors *successors, const struct move_batch *batch, uint32_t index) {
    const struct plan *plan = successors->plan = batch->plans.items[index];
    successors->guarded = NULL;
    successors->target = move_batch_target(batch, index);
    successors->updates = plan_updates(plan);
    successors->update_count = plan->update_count;
    if (index >= MANY_MOVES)
        pool_poll(successors->stepper.pool);
    if (plan->faulty && successors_apply_guard(successors))
        meet_fault_in_move(successors, *plan_fault(plan), &(constraint_vector){0});
    else if (!plan->faulty && successors->orbit.symmetry)
        rename_target(successors);
    return !plan->faulty;
}

bool successors_fire(struct successors *successors, uint32_t index) {
    return successors_select(successors, &successors->moves, index) && successors_apply_guard(successors);
}

bool successors_next(struct successors *successors) {
    while (successors->taken < successors->moves.plans.count)
        if (successors_fire(successors, successors->taken++))
            return true;
    successors->plan = NULL;
    return false;
}

// An invariant is evaluated only in a state that the move can lead to.
struct frame_parts successors_frame_parts(struct successors *successors) {
    struct frame_parts parts = frame_table_recall(&successors->frame_table, successors->target);
    if (!parts.shape && successors_apply_guard(successors) &&
        frame_table_learn(&successors->frame_table, successors->target, &parts) == OUTCOME_FAULT)
        meet_fault_in_move(successors, successors->stepper.machine.fault, &successors->stepper.invariant);
    return parts;
}

const struct frame *successors_frame(struct successors *successors) {
    const struct frame_parts parts = successors_frame_parts(successors);
    return parts.shape ? frames_get(&successors->frames, parts) : NULL;
}

const struct frame *successors_frame_of(struct successors *successors, const state_word *state) {
    struct frame_parts parts = frame_table_recall(&successors->frame_table, state);
    if (!parts.shape && frame_table_learn(&successors->frame_table, state, &parts) == OUTCOME_FAULT)
        meet_fault(successors, successors->stepper.machine.fault);
    return parts.shape ? frames_get(&successors->frames, parts) : NULL;
}

bool successors_enter(struct successors *successors, const struct frame *frame) {
    if (!frame || !successors_apply_guard(successors) ||
        !frame_enter(&successors->map, successors->source_frame, successors->guarded, successors->updates,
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
