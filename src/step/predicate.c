#include "step/predicate.h"

void evaluator_init(struct evaluator *evaluator, struct pool *pool, const struct network *network,
                    const struct program *program) {
    *evaluator = (struct evaluator){0};
    stepper_init(&evaluator->stepper, pool, network, program);
}

void evaluator_load(struct evaluator *evaluator, const state_word *state, const struct frame *frame) {
    stepper_load(&evaluator->stepper, state);
    evaluator->frame = frame;
}

// Leaves any further clock constraint in the machine.
static bool run_atom(struct evaluator *evaluator, const struct condition *condition) {
    struct machine *machine = &evaluator->stepper.machine;
    machine->constraints.count = 0;
    return condition->entry == NONE || machine_evaluate(machine, condition->entry);
}

bool evaluator_holds(struct evaluator *evaluator, const struct formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        return run_atom(evaluator, &formula->condition);
    evaluator->stepper.machine.constraints.count = 0;
    if (formula->kind == FORMULA_FAILS)
        return machine_run(&evaluator->stepper.machine, formula->condition.entry) == OUTCOME_FAULT;
    const bool left = evaluator_holds(evaluator, formula->left);
    if (formula->kind == FORMULA_NOT)
        return !left;
    return left == (formula->kind == FORMULA_OR) ? left : evaluator_holds(evaluator, formula->right);
}

static void check_difference(const struct evaluator *evaluator, struct constraint placed) {
    const int32_t *stopped = evaluator->frame->stopped;
    if (placed.left && placed.right && stopped[placed.left] != stopped[placed.right])
        pool_fail(evaluator->stepper.pool, FAULT_UNDECIDED,
                  "zones cannot tell a deadlock where a stopped clock is compared with a running one");
}

// With stopped clocks, the zone must be given by the invariant and the evaluator's constraints alone. If none of those
// ties a running clock to a stopped one, the two kinds move independently, and so the past is a zone.
static void add_past(const struct evaluator *evaluator, struct zone *zone) {
    const struct frame *frame = evaluator->frame;
    if (!frame->stopped) {
        zone_past(zone);
        return;
    }
    FOR_EACH (constraint, &frame->others)
        check_difference(evaluator, *constraint);
    FOR_EACH (constraint, &evaluator->constraints)
        check_difference(evaluator, frame_place(frame, *constraint));
    for (uint32_t j = 1; j < zone->dimension; j++)
        for (uint32_t i = 0; !frame->stopped[j] && i < zone->dimension; i++)
            if (frame->stopped[i])
                zone_put(zone, i, j, i ? BOUND_INFINITY : BOUND_ZERO);
    zone_close(zone);
}

// A move that is an error shows neither a deadlock nor the lack of one. So a search goes on, and reports the error.
static bool counts_faulty_move(const struct evaluator *evaluator) {
    const struct machine *machine = &evaluator->planner->stepper->machine;
    if (evaluator->denies_deadlock && evaluation_fault_is_unsupported(machine->program, machine->fault))
        machine_raise(machine, machine->fault);
    return !evaluator->denies_deadlock;
}

static void prepare_planner(struct evaluator *evaluator) {
    const struct stepper *own = &evaluator->stepper;
    if (!evaluator->target)
        evaluator->target = NEW_ARRAY(own->pool, state_word, own->network->state_words);
    if (evaluator->planner)
        return;
    struct stepper *stepper = NEW(own->pool, struct stepper);
    struct planner *planner = NEW(own->pool, struct planner);
    stepper_init(stepper, own->pool, own->network, own->machine.program);
    planner_init(planner, stepper);
    planner->remembers = false;
    evaluator->planner = planner;
}

// Like stepper_enabling(), into `constraints`. A fault is left in the planner's machine.
static enum outcome find_enabling(struct evaluator *evaluator, const struct plan *plan) {
    struct stepper *stepper = evaluator->planner->stepper;
    const struct constraints guard = plan_guard(plan);
    evaluator->constraints.count = 0;
    FOR_EACH (constraint, &guard)
        PUSH(evaluator->stepper.pool, &evaluator->constraints, *constraint);
    if (plan->faulty) {
        stepper->machine.fault = *plan_fault(plan);
        return OUTCOME_FAULT;
    }
    memcpy(evaluator->target, evaluator->stepper.state, stepper->network->state_words * sizeof(state_word));
    plan_apply(plan, evaluator->target);
    stepper_load(stepper, evaluator->target);
    return stepper_invariant_before(stepper, plan_updates(plan), plan->update_count, &evaluator->constraints);
}

static bool plan_involves(const struct network *network, const struct plan *plan, uint32_t process) {
    for (uint32_t i = 0; process != NONE && i < plan->edge_count; i++)
        if (network->edges.items[plan_edges(plan)[i]].process == process)
            return true;
    return process == NONE;
}

// The points of `zone` at which moves of a process can be taken, with their past if `waiting`.
struct enabling {
    uint32_t process;
    const struct zone *zone, *wanted;
    bool waiting;
    struct federation points;
};

// Returns whether this one move covers all that is wanted.
static bool add_plan(struct evaluator *evaluator, const struct plan *plan, struct enabling *enabling) {
    const enum outcome outcome = plan_involves(evaluator->stepper.network, plan, enabling->process)
                                     ? find_enabling(evaluator, plan)
                                     : OUTCOME_FALSE;
    if (outcome == OUTCOME_FALSE)
        return false;
    struct zone *part = zone_clone(enabling->zone);
    bool complete = false;
    if (frame_constrain(evaluator->frame, part,
                        (struct constraints){evaluator->constraints.items, evaluator->constraints.count}) &&
        (outcome == OUTCOME_TRUE || counts_faulty_move(evaluator))) {
        if (enabling->waiting)
            add_past(evaluator, part);
        complete = zone_includes(part, enabling->wanted);
        federation_add(&enabling->points, part);
    }
    zone_drop(part);
    return complete;
}

// Returns true as soon as one move covers all that is wanted.
static bool add_enabled(struct evaluator *evaluator, struct enabling *enabling) {
    const struct move_filter filter = {.zone = enabling->zone, .places = evaluator->frame->places};
    struct plan_list *plans = &evaluator->plans;
    uint32_t part = 0;
    prepare_planner(evaluator);
    do {
        plan_list_clear(plans, evaluator->planner->stepper->pool);
        part = planner_run_part(evaluator->planner, part, evaluator->stepper.state, evaluator->frame->committed,
                                &filter, plans);
        FOR_EACH (plan, plans)
            if (add_plan(evaluator, *plan, enabling))
                return true;
    } while (part);
    return false;
}

struct federation evaluator_enabled(struct evaluator *evaluator, uint32_t process, struct zone *zone) {
    struct enabling enabling = {process, zone, zone, .waiting = false};
    add_enabled(evaluator, &enabling);
    return enabling.points;
}

// Returns the points of `zone` that are within the invariant, and gives `live` those from which a move can be taken.
// Returns nothing if one move covers them all.
static struct federation find_live(struct evaluator *evaluator, struct zone *zone, struct federation *live) {
    struct zone *ahead = zone_clone(zone);
    struct enabling enabling = {NONE, ahead, zone, .waiting = evaluator->frame->delays};
    struct federation valid = {0};
    if (evaluator->frame->stopped)
        zone_set_all(ahead, zone->dimension);
    if (frame_settle(evaluator->frame, ahead) && !add_enabled(evaluator, &enabling)) {
        federation_add(&valid, zone);
        federation_intersect_zone(&valid, ahead); // extrapolation may have added points beyond the invariant
    }
    zone_drop(ahead);
    *live = enabling.points;
    return valid;
}

struct federation evaluator_deadlocked(struct evaluator *evaluator, struct zone *zone) {
    struct federation live;
    struct federation stuck = find_live(evaluator, zone, &live);
    federation_subtract(&stuck, &live);
    federation_merge(&stuck);
    federation_clear(&live);
    return stuck;
}

bool evaluator_has_deadlock(struct evaluator *evaluator, struct zone *zone) {
    struct federation live;
    struct federation valid = find_live(evaluator, zone, &live);
    const bool is_live = federation_covers(&live, &valid);
    federation_clear(&valid);
    federation_clear(&live);
    return !is_live;
}

static void keep_where(struct evaluator *evaluator, const struct formula *formula, bool truth,
                       struct federation *points);

static void keep_atom(struct evaluator *evaluator, const struct condition *condition, bool truth,
                      struct federation *points) {
    run_atom(evaluator, condition);
    const struct constraint constraint =
        condition->fixed.count ? condition->fixed.items[0] : evaluator->stepper.machine.constraints.items[0];
    federation_constrain(points, frame_place(evaluator->frame, truth ? constraint : constraint_negate(constraint)));
}

static void keep_deadlocked(struct evaluator *evaluator, bool truth, struct federation *points) {
    struct federation stuck = {0};
    for (uint32_t i = 0; i < points->count && !evaluator->knows_no_deadlock; i++) {
        struct federation part = evaluator_deadlocked(evaluator, points->items[i]);
        federation_unite(&stuck, &part);
        federation_clear(&part);
    }
    if (truth) {
        federation_replace(points, stuck);
        return;
    }
    federation_subtract(points, &stuck);
    federation_clear(&stuck);
}

// The right operand is evaluated only where the left one leaves the answer open, as in C.
static void keep_either(struct evaluator *evaluator, const struct formula *formula, bool truth,
                        struct federation *points) {
    struct federation open = federation_copy(points);
    keep_where(evaluator, formula->left, truth, points);
    if (federation_covers(points, &open))
        federation_clear(&open);
    else if (evaluator->splits_exactly)
        federation_subtract(&open, points);
    keep_where(evaluator, formula->right, truth, &open);
    federation_unite(points, &open);
    federation_clear(&open);
}

static void keep_where(struct evaluator *evaluator, const struct formula *formula, bool truth,
                       struct federation *points) {
    if (points->count == 0)
        return;
    if (!formula->timed) {
        if (evaluator_holds(evaluator, formula) != truth)
            federation_clear(points);
    } else if (formula->kind == FORMULA_ATOM) {
        keep_atom(evaluator, &formula->condition, truth, points);
    } else if (formula->kind == FORMULA_DEADLOCK) {
        evaluator->denies_deadlock = !truth;
        keep_deadlocked(evaluator, truth, points);
        evaluator->denies_deadlock = false;
    } else if (formula->kind == FORMULA_NOT) {
        keep_where(evaluator, formula->left, !truth, points);
    } else if ((formula->kind == FORMULA_AND) == truth) {
        keep_where(evaluator, formula->left, truth, points);
        keep_where(evaluator, formula->right, truth, points);
    } else {
        keep_either(evaluator, formula, truth, points);
    }
}

bool evaluator_meets(struct evaluator *evaluator, const struct formula *formula, struct zone *zone) {
    if (!formula->timed)
        return evaluator_holds(evaluator, formula);
    struct federation points = {0};
    federation_add(&points, zone);
    keep_where(evaluator, formula, true, &points);
    const bool met = points.count > 0;
    federation_clear(&points);
    return met;
}

struct selection {
    struct evaluator *evaluator;
    const struct formula *formula;
    struct zone *zone;
    struct federation points;
};

static void select_points(void *argument) {
    struct selection *selection = argument;
    selection->points = (struct federation){0};
    federation_add(&selection->points, selection->zone);
    keep_where(selection->evaluator, selection->formula, true, &selection->points);
    federation_merge(&selection->points);
}

// Telling exactly where a right operand is needed can take many zones, so that waits until one has failed.
struct federation evaluator_select(struct evaluator *evaluator, const struct formula *formula, struct zone *zone) {
    struct selection selection = {evaluator, formula, zone, .points = {0}};
    struct diagnostic fault;
    if (formula->timed && !evaluator->splits_exactly) {
        if (pool_try(evaluator->stepper.pool, select_points, &selection, &fault))
            return selection.points;
        if (fault.kind != FAULT_RUNTIME)
            pool_raise(evaluator->stepper.pool, &fault);
        evaluator->splits_exactly = true;
    }
    select_points(&selection);
    return selection.points;
}
