#include "engine/forward/cycles/response.h"

#include "engine/forward/search.h"
#include "store/growth.h"

enum {
    NODES_PER_REPORT = 256,

    // Many zones for each discrete state are no sign of trouble while they lie on one path, as with a long timeout.
    NODES_FOR_EACH_STACKED_ONE = 4,
    DEEPEST_STACK = 1000000,
};

// While the condition is watched, and after a time bound has passed.
enum phase_name { PHASE_WATCHING, PHASE_OVERDUE, PHASE_COUNT };

struct phase {
    struct successors successors;
    struct passed_list passed;
    struct writer *writer;
    struct encoder encoder;
    struct zone *source;
    uint64_t next_growth_report;
};

struct item {
    enum phase_name phase;
    uint32_t node;
    uint32_t initiator; // the first edge of the move to it
    bool expanded;      // it is on the path, below its successors
    bool entered;       // its phase begins with it, in the state that came before
};

struct response {
    const struct task *task;
    const struct response_search *setup;
    struct response_pattern pattern;
    struct evaluator evaluator;
    struct search search;
    struct phase phases[PHASE_COUNT];
    VECTOR(struct item) stack;
    struct zone *origin_zone, *invariant;
    struct item loop_start; // of the node being expanded: one on the path that follows it; else its node is 0
    uint32_t origin;        // the node of the outer search
    struct candidates candidates;
    uint64_t stored, visited; // not yet reported
    uint64_t last_visit;      // the budget's count at which to give up
    bool two_sided, doubtful; // the second: this attempt needs the first
    bool outgrown;            // the search stopped short
    bool reads_deadlock;      // of the condition
};

static const state_word *item_state(const struct response *response, const struct item *item) {
    return passed_record_of(&response->phases[item->phase].passed, item->node)->state;
}

// Under a symmetry the members may have been put in another order, so an edge says nothing.
static void note_initiator(const struct response *response, const struct item *item, struct lasso_path *lasso) {
    LAST(&lasso->initiators) = response->task->symmetry ? NONE : item->initiator;
}

static struct lasso_path stacked_run(const struct response *response) {
    struct pool *pool = response->task->pool;
    struct lasso_path lasso = {.loop_start = NONE};
    search_path(&response->search, response->origin, pool, &lasso.states);
    if (!response->pattern.premise)
        PUSH(pool, &lasso.states, item_state(response, response->stack.items));
    do
        PUSH(pool, &lasso.initiators, NONE);
    while (lasso.initiators.count < lasso.states.count);
    FOR_EACH (item, &response->stack) {
        if (item->expanded && !item->entered) {
            note_initiator(response, item, &lasso);
            PUSH(pool, &lasso.states, item_state(response, item));
            PUSH(pool, &lasso.initiators, NONE);
        }
        if (item->expanded && item->node == response->loop_start.node && item->phase == response->loop_start.phase)
            lasso.loop_start = lasso.states.count - 1;
    }
    if (lasso.loop_start != NONE)
        note_initiator(response, &response->loop_start, &lasso);
    return lasso;
}

// The stack holds a run that may go on for ever.
static void note_candidate(struct response *response) {
    if (response->search.ceilings->stopwatch) {
        if (!response->doubtful)
            stopwatch_give_up(response->task->pool, response->search.ceilings, "they hold a run that may be spurious");
        response->candidates.count++;
        return;
    }
    struct lasso_path lasso = stacked_run(response);
    candidates_add(&response->candidates, &lasso);
    RELEASE(response->task->pool, &lasso.states);
    RELEASE(response->task->pool, &lasso.initiators);
}

static bool is_over(const struct response *response) {
    return response->outgrown || response->doubtful || candidates_are_enough(&response->candidates);
}

// Stacks the nodes for a zone, like `item` in all else, and notes if one of them is on the path already.
static void push_zone(struct response *response, struct item item, const state_word *state, struct lookup lookup,
                      const struct frame *frame, const struct zone *zone) {
    struct phase *phase = &response->phases[item.phase];
    struct passed_list *passed = &phase->passed;
    const uint64_t stored = passed_node_count(passed);
    encoder_run(&phase->encoder, frame, zone);
    for (uint32_t at = 0; at < phase->encoder.codes.count; at += code_size(frame)) {
        struct coded_zone code = {frame, phase->encoder.codes.items + at, 0};
        if (!lookup.record)
            passed_add_record(passed, phase->writer, state, frame->parts.layout, &code, &lookup);
        item.node = passed_insert(passed, phase->writer, lookup.record, &code, 0).node;
        if (!item.node)
            continue;
        if (node_status(passed_node(passed, item.node)) == NODE_OPEN)
            response->loop_start = item;
        PUSH(response->task->pool, &response->stack, item);
    }
    response->stored += passed_node_count(passed) - stored;
}

// Moves clock values into a phase. The clock of a time bound starts at 0, as it was inactive.
static void enter_phase(struct response *response, enum phase_name name, const state_word *state,
                        const struct frame *from, const struct zone *zone) {
    struct successors *successors = &response->phases[name].successors;
    const struct lookup lookup = discrete_find(&response->phases[name].passed.records, state);
    const struct passed_list *passed = &response->phases[name].passed;
    struct frame stored;
    const struct frame *frame = lookup.record ? passed_frame(passed, passed_record(passed, lookup.record), &stored)
                                              : successors_frame_of(successors, state);
    if (frame_enter(&successors->map, from, zone, NULL, 0, frame, successors->zone))
        push_zone(response, (struct item){name, .entered = true}, state, lookup, frame, successors->zone);
}

static bool can_rest(struct response *response, const state_word *state, const struct frame *frame, struct zone *zone) {
    if (frame_waits_for_ever(frame))
        return true;
    if (!response->two_sided) {
        zone = response->invariant;
        zone_set_all(zone, frame->dimension);
        frame_apply_invariant(frame, zone);
    }
    evaluator_load(&response->evaluator, state, frame);
    const bool rests = evaluator_has_deadlock(&response->evaluator, zone);
    response->doubtful |= rests && !response->two_sided;
    return rests;
}

// A condition that reads clocks is tested when the node is expanded.
static bool may_be_kept(struct response *response, const state_word *state) {
    if (response->pattern.kept->timed)
        return true;
    evaluator_load(&response->evaluator, state, NULL);
    return evaluator_holds(&response->evaluator, response->pattern.kept);
}

static void push_successors(struct response *response, enum phase_name name) {
    struct phase *phase = &response->phases[name];
    struct successors *successors = &phase->successors;
    while (successors_next(successors)) {
        const struct lookup lookup = discrete_find(&phase->passed.records, successors->target);
        const struct frame_parts parts =
            lookup.record ? passed_frame_parts(&phase->passed, passed_record(&phase->passed, lookup.record))
                          : successors_frame_parts(successors);
        struct frame frame;
        if (!parts.shape)
            continue;
        frame_assemble(&phase->passed.blobs, parts, &frame);
        if (successors_enter(successors, &frame) &&
            (lookup.record || name != PHASE_WATCHING || may_be_kept(response, successors->target)))
            push_zone(response, (struct item){name, .initiator = plan_edges(successors->plan)[0]}, successors->target,
                      lookup, &frame, successors->zone);
    }
}

static void report_progress(struct response *response) {
    struct budget *budget = pool_budget(response->task->pool);
    budget->stored += response->stored;
    budget->visited += response->visited;
    response->stored = response->visited = 0;
}

static bool is_one_path(const struct response *response, const struct passed_list *passed) {
    const uint64_t depth = response->stack.count;
    return depth < DEEPEST_STACK && depth * NODES_FOR_EACH_STACKED_ONE > passed_node_count(passed);
}

static bool is_outgrown(const struct response *response, const struct passed_list *passed) {
    return response->setup->stops_when_crowded && !response->search.ceilings->stopwatch &&
           ((passed_is_crowded(passed) && !is_one_path(response, passed)) ||
            pool_budget(response->task->pool)->visited > response->last_visit);
}

static bool gives_up(void *context, const struct search *search) {
    return is_outgrown(context, &search->passed);
}

// Returns whether a run may rest in the zone.
static bool leave_zone(struct response *response, enum phase_name name, const struct node_view *view,
                       struct zone *zone) {
    const bool rests = can_rest(response, view->state, &view->frame, zone);
    successors_begin(&response->phases[name].successors, view->state, &view->frame, zone);
    push_successors(response, name);
    return rests;
}

// Beside a move that is an error, neither `deadlock` nor its negation holds. That must not pass for the end of a run.
static void raise_errors_of_moves(struct successors *successors, const struct node_view *view, struct zone *zone) {
    successors_begin(successors, view->state, &view->frame, zone);
    while (successors_next(successors))
        successors_enter(successors, successors_frame(successors));
}

static bool leave_where_kept(struct response *response, const struct node_view *view, struct zone *zone) {
    if (response->reads_deadlock)
        raise_errors_of_moves(&response->phases[PHASE_WATCHING].successors, view, zone);
    evaluator_load(&response->evaluator, view->state, &view->frame);
    struct federation parts = evaluator_select(&response->evaluator, response->pattern.kept, zone);
    bool rests = false;
    FOR_EACH (part, &parts)
        rests |= leave_zone(response, PHASE_WATCHING, view, *part);
    federation_clear(&parts);
    return rests;
}

static void expand(struct response *response, struct item item) {
    struct phase *phase = &response->phases[item.phase];
    struct node_view view;
    pool_poll(response->task->pool);
    if (++response->visited == NODES_PER_REPORT) {
        report_progress(response);
        task_note_progress(response->task);
        growth_report(response->task->pool, response->task->network, &phase->passed, &phase->next_growth_report);
        response->outgrown |= is_outgrown(response, &phase->passed);
    }
    if (!passed_decode_valid(&phase->passed, item.node, &view, phase->source))
        return;
    response->loop_start.node = 0;
    const bool rests = item.phase == PHASE_WATCHING && response->pattern.kept->timed
                           ? leave_where_kept(response, &view, phase->source)
                           : leave_zone(response, item.phase, &view, phase->source);
    if (item.phase == PHASE_WATCHING && response->pattern.bounded &&
        zone_constrain(phase->source, frame_place(&view.frame, response->pattern.overdue)))
        enter_phase(response, PHASE_OVERDUE, view.state, &view.frame, phase->source);
    if (rests || response->loop_start.node)
        note_candidate(response);
}

static void search_depth_first(struct response *response) {
    while (response->stack.count && !is_over(response)) {
        struct item *top = &LAST(&response->stack);
        struct passed_list *passed = &response->phases[top->phase].passed;
        struct node *node = passed_node(passed, top->node);
        if (top->expanded)
            passed_finish(passed, response->phases[top->phase].writer, top->node);
        if (node_status(node) != NODE_WAITING) {
            response->stack.count--;
            continue;
        }
        node_set_status(node, NODE_OPEN);
        top->expanded = true;
        expand(response, *top);
    }
}

static bool watch_from(void *context, struct search *search, uint32_t node) {
    struct response *response = context;
    struct node_view view;
    if (!passed_decode_valid(&search->passed, node, &view, response->origin_zone))
        return false;
    evaluator_load(&response->evaluator, view.state, &view.frame);
    struct federation origins =
        evaluator_select(&response->evaluator, response->pattern.premise, response->origin_zone);
    response->origin = node;
    FOR_EACH (origin, &origins)
        enter_phase(response, PHASE_WATCHING, view.state, &view.frame, *origin);
    federation_clear(&origins);
    search_depth_first(response);
    return is_over(response);
}

// The frames must be those in which the condition's clocks are active, or their initial values would be lost.
static void watch_from_starts(struct response *response) {
    struct successors *watching = &response->phases[PHASE_WATCHING].successors;
    bool started = false;
    FOR_EACH (start, &response->task->network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&watching->frames, &watching->stepper, start, &zones);
        started |= zones.count > 0;
        for (uint32_t i = 0; i < zones.count && may_be_kept(response, start->state); i++)
            enter_phase(response, PHASE_WATCHING, start->state, frame, zones.items[i]);
        federation_clear(&zones);
        search_depth_first(response);
    }
    if (!started)
        fail_without_start(&watching->stepper);
}

static void init_phase(struct response *response, enum phase_name name, struct ceiling extra) {
    const struct task *task = response->task;
    struct phase *phase = &response->phases[name];
    const struct formula *kept = response->pattern.kept;
    const struct observation observation = {name == PHASE_WATCHING && kept->timed ? kept : NULL, task->clock_count,
                                            response->two_sided, .extra = extra};
    task_init_successors(task, task->pool, task_ceilings(task, observation), true, &phase->successors);
    passed_init(&phase->passed, task->pool, task->network, POLICY_CYCLES, false);
    phase->writer = passed_add_writer(&phase->passed, task->pool, task->pool);
    frames_keep_in(&phase->successors.frames, &phase->writer->blobs);
    phase->encoder.pool = task->pool;
    phase->source = zone_create(task->pool, task->clock_count);
}

static void run(void *argument) {
    struct response *response = argument;
    if (response->pattern.premise)
        response->outgrown = search_run(&response->search);
    else
        watch_from_starts(response);
}

// The clocks that the condition reads must keep their values up to the premise. That of a time bound must not.
static const struct formula *observed_outside(const struct response *response) {
    const struct response_pattern *pattern = &response->pattern;
    if (!pattern->kept_later->timed)
        return pattern->premise;
    return pattern->premise ? formula_binary(response->task->pool, FORMULA_OR, pattern->kept_later, pattern->premise)
                            : pattern->kept_later;
}

// Where to start watching. Before its interval begins, the condition holds anywhere.
static const struct formula *origins_of(struct pool *pool, const struct response_pattern *pattern) {
    if (!pattern->premise || pattern->kept != pattern->kept_later)
        return pattern->premise;
    return formula_binary(pool, FORMULA_AND, pattern->kept, pattern->premise);
}

static void prepare(struct response *response) {
    const struct task *task = response->task;
    const struct response_pattern *pattern = &response->pattern;
    struct search *search = &response->search;
    search_init(search, task,
                (struct observation){observed_outside(response), task->clock_count, .two_sided = response->two_sided});
    search->goal = origins_of(task->pool, pattern);
    search->now_and_then = (struct search_check){gives_up, response};
    search->visit = watch_from;
    search->context = response;
    response->two_sided = search->ceilings->two_sided;
    response->reads_deadlock = formula_contains(pattern->kept, FORMULA_DEADLOCK);
    init_phase(response, PHASE_WATCHING,
               (struct ceiling){pattern->overdue.right, ceiling_for(max64(0, -bound_value(pattern->overdue.bound))),
                                NO_CEILING});
    init_phase(response, PHASE_OVERDUE, (struct ceiling){0});
    task_init_evaluator(task, task->pool, &response->evaluator);
    response->evaluator.planner = &response->phases[PHASE_WATCHING].successors.planner;
    response->origin_zone = zone_create(task->pool, task->clock_count);
    response->invariant = zone_create(task->pool, task->clock_count);
    response->candidates = (struct candidates){task, response->setup->confirmer, .keys.pool = task->pool};
    const uint64_t visits = response->setup->most_visits;
    response->last_visit = visits ? pool_budget(task->pool)->visited + visits : UINT64_MAX;
}

static enum response_outcome attempt(struct response *response) {
    const struct task *task = response->task;
    struct diagnostic fault;
    prepare(response);
    const bool completed = pool_try(task->pool, run, response, &fault);
    report_progress(response);
    if (!completed && (fault.kind != FAULT_RUNTIME || task->result->trace || (task->symmetry && response->two_sided)))
        pool_raise(task->pool, &fault);
    if (!completed)
        return response->two_sided ? RESPONSE_MET_ERROR : RESPONSE_NEEDS_TWO_SIDES;
    candidates_finish(&response->candidates);
    if (response->candidates.confirmed)
        return RESPONSE_RUN_FOUND;
    if (!response->candidates.count && !response->outgrown)
        return RESPONSE_NO_RUN;
    if (response->doubtful)
        return RESPONSE_NEEDS_TWO_SIDES;
    return response->candidates.count ? RESPONSE_UNCONFIRMED : RESPONSE_STOPPED;
}

enum response_outcome response_search_run(const struct response_search *search) {
    const struct task branch = task_branch(search->task);
    struct response *response = NEW(branch.pool, struct response);
    *response = (struct response){&branch, search, search->pattern, .two_sided = search->two_sided};
    const enum response_outcome outcome = attempt(response);
    pool_destroy(branch.pool);
    return outcome;
}
