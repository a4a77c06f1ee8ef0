#include "engine/forward/cycles/hull_response.h"

#include "engine/forward/search.h"

enum {
    // A hull that is visited again and again most likely lies on a cycle.
    FREE_VISITS = 1000,
    VISITS_FOR_EACH_STATE = 4,
};

// A finished search leaves every node NODE_DONE, and the depth-first one marks them from there.
static const enum node_status UNSEEN = NODE_DONE, ON_PATH = NODE_OPEN, FINISHED = NODE_COVERED;

struct stacked {
    uint32_t node;
    bool expanded;
};

struct proof {
    const struct task *task;
    struct response_pattern pattern;
    const struct state_cache *cache;
    struct evaluator evaluator;
    struct zone *zone;
    index_vector origins; // the states of the cache that have the premise and the condition
    struct search search; // from those
    struct successors successors;
    VECTOR(struct stacked) stack;
    struct candidates candidates;
    bool may_be_overdue;
};

static bool holds_in(struct proof *proof, const struct formula *formula, const state_word *state) {
    evaluator_load(&proof->evaluator, state, NULL);
    return evaluator_holds(&proof->evaluator, formula);
}

// 0 for a state that the search did not reach.
static uint32_t node_of(const struct proof *proof, const state_word *state) {
    const uint32_t record = discrete_find(&proof->search.passed.records, state).record;
    return record ? passed_some_node(&proof->search.passed, record) : 0;
}

// One-sided ceilings would add the very points at which a state is stuck.
static const struct ceilings *ceilings_with(const struct task *task, struct ceiling extra) {
    return task_ceilings(task, (struct observation){NULL, task->clock_count, true, .extra = extra});
}

// The clock of a time bound starts at 0, as it was inactive.
static void store_origins(void *context, struct worker *worker) {
    struct proof *proof = context;
    const struct state_cache *cache = proof->cache;
    struct successors *inner = &worker->expander.successors;
    struct successors *outer = NEW(proof->task->pool, struct successors);
    task_init_successors(proof->task, proof->task->pool, ceilings_with(proof->task, (struct ceiling){0}), true, outer);
    for (uint32_t i = 0; i < cache->states.count; i++) {
        const state_word *state = cache->states.items[i];
        pool_poll(worker->expander.intake.pool);
        if (!holds_in(proof, proof->pattern.kept, state) || !holds_in(proof, proof->pattern.premise, state))
            continue;
        const struct frame *from = successors_frame_of(outer, state);
        const struct frame *to = successors_frame_of(inner, state);
        code_decode(from, cache->hulls[i], proof->zone);
        if (!frame_apply_invariant(from, proof->zone) ||
            !frame_enter(&inner->map, from, proof->zone, NULL, 0, to, inner->zone))
            continue;
        worker_store(worker, state, to, inner->zone);
        PUSH(proof->task->pool, &proof->origins, i);
    }
}

static bool keeps_growing(void *context, const struct search *search) {
    (void)context;
    return search->visited > FREE_VISITS + VISITS_FOR_EACH_STATE * discrete_count(&search->passed.records);
}

// Finds the hulls of the runs from a premise that keep the condition. False if it gives up.
static bool follow_origins(struct proof *proof) {
    const struct constraint overdue = proof->pattern.overdue;
    const struct ceiling bound = {overdue.right, ceiling_for(max64(0, -bound_value(overdue.bound))), NO_CEILING};
    proof->search = (struct search){ceilings_with(proof->task, bound),
                                    proof->task,
                                    .within = proof->pattern.kept,
                                    .store_starts = proof->pattern.premise ? store_origins : NULL,
                                    .context = proof,
                                    .keeps_hulls = true,
                                    .now_and_then = {keeps_growing, NULL}};
    return !proof->search.ceilings->diagonals.count && !proof->search.ceilings->stopwatch &&
           !search_run(&proof->search);
}

// A run past a time bound needs states that this search does not have, to go on.
static bool may_rest(struct proof *proof, const state_word *state, const struct frame *frame) {
    proof->may_be_overdue |=
        proof->pattern.bounded && zone_admits(proof->zone, frame_place(frame, proof->pattern.overdue));
    if (frame_waits_for_ever(frame))
        return true;
    evaluator_load(&proof->evaluator, state, frame);
    struct federation stuck = evaluator_deadlocked(&proof->evaluator, proof->zone);
    const bool is_stuck = stuck.count;
    federation_clear(&stuck);
    return is_stuck;
}

// Returns whether a run may rest in the node, or come back to the path.
static bool stack_successors(struct proof *proof, uint32_t node) {
    const struct passed_list *passed = &proof->search.passed;
    struct node_view view;
    pool_poll(proof->task->pool);
    pool_budget(proof->task->pool)->visited++;
    if (!holds_in(proof, proof->pattern.kept, passed_record_of(passed, node)->state) ||
        !passed_decode_valid(passed, node, &view, proof->zone))
        return false;
    bool may_go_on = may_rest(proof, view.state, &view.frame);
    successors_begin(&proof->successors, view.state, &view.frame, proof->zone);
    while (successors_next(&proof->successors)) {
        const uint32_t next = node_of(proof, proof->successors.target);
        const enum node_status status = next ? node_status(passed_node(passed, next)) : FINISHED;
        may_go_on |= status == ON_PATH;
        if (status == UNSEEN)
            PUSH(proof->task->pool, &proof->stack, (struct stacked){next, false});
    }
    return may_go_on;
}

// The states on the way to the origin, which may be NONE, and those on the stack.
static void note_candidate(struct proof *proof, uint32_t origin) {
    struct pool *pool = proof->task->pool;
    state_vector states = {0};
    for (uint32_t at = origin; at != NONE; at = proof->cache->parents[at])
        PUSH(pool, &states, proof->cache->states.items[at]);
    FOR_EACH (stacked, &proof->stack)
        if (stacked->expanded)
            PUSH(pool, &states, passed_record_of(&proof->search.passed, stacked->node)->state);
    candidates_add_states(&proof->candidates, &states);
    RELEASE(pool, &states);
}

static bool is_over(const struct proof *proof) {
    return proof->may_be_overdue || candidates_are_enough(&proof->candidates);
}

static void search_depth_first(struct proof *proof, const state_word *start, uint32_t origin) {
    const uint32_t first = node_of(proof, start);
    if (first)
        PUSH(proof->task->pool, &proof->stack, (struct stacked){first, false});
    while (proof->stack.count && !is_over(proof)) {
        struct stacked *top = &LAST(&proof->stack);
        struct node *node = passed_node(&proof->search.passed, top->node);
        if (top->expanded)
            node_set_status(node, FINISHED);
        if (node_status(node) != UNSEEN) {
            proof->stack.count--;
            continue;
        }
        node_set_status(node, ON_PATH);
        top->expanded = true;
        if (stack_successors(proof, top->node))
            note_candidate(proof, origin);
    }
}

enum response_outcome hull_response_run(const struct task *task, const struct response_pattern *pattern,
                                        const struct state_cache *cache, struct confirmer confirmer) {
    struct task uncached = *task;
    uncached.options.cache = NULL;
    struct proof proof = {&uncached, *pattern, cache, .zone = zone_create(task->pool, task->clock_count),
                          .candidates = {task, confirmer, .keys.pool = task->pool}};
    task_init_evaluator(task, task->pool, &proof.evaluator);
    if (!follow_origins(&proof))
        return RESPONSE_STOPPED;
    task_init_successors(task, task->pool, proof.search.ceilings, true, &proof.successors);
    proof.evaluator.planner = &proof.successors.planner;
    for (uint32_t i = 0; i < proof.origins.count && !is_over(&proof); i++)
        search_depth_first(&proof, cache->states.items[proof.origins.items[i]], proof.origins.items[i]);
    for (uint32_t i = 0; !pattern->premise && i < task->network->starts.count && !is_over(&proof); i++)
        search_depth_first(&proof, task->network->starts.items[i].state, NONE);
    candidates_finish(&proof.candidates);
    if (proof.candidates.confirmed)
        return RESPONSE_RUN_FOUND;
    return proof.candidates.count || proof.may_be_overdue ? RESPONSE_UNCONFIRMED : RESPONSE_NO_RUN;
}
