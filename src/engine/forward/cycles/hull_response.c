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

// What a run can do from a node.
struct exits {
    bool may_rest, may_be_overdue;
    uint32_t count;
    uint32_t nodes[];
};

// What one worker needs besides its own.
struct helper {
    struct successors outer; // with the ceilings of the cache
    index_vector nodes;
};

struct proof {
    const struct task *task;
    struct response_pattern pattern;
    const struct state_cache *cache;
    const struct ceilings *outer_ceilings;
    struct helper *helpers[MOST_THREADS]; // NULL until needed
    bool *is_origin;                      // by state of the cache: it has the premise and the condition
    struct search search;                 // from those
    const struct exits **exits;           // by node; NULL for none
    VECTOR(struct stacked) stack;
    struct candidates candidates;
    bool may_be_overdue;
};

static bool holds_in(struct worker *worker, const struct formula *formula, const state_word *state) {
    evaluator_load(&worker->expander.intake.evaluator, state, NULL);
    return evaluator_holds(&worker->expander.intake.evaluator, formula);
}

static struct helper *helper_of(struct proof *proof, const struct worker *worker) {
    struct pool *pool = worker->expander.intake.pool;
    if (proof->helpers[worker->number])
        return proof->helpers[worker->number];
    struct helper *helper = NEW(pool, struct helper);
    if (proof->outer_ceilings)
        task_init_successors(proof->task, pool, proof->outer_ceilings, true, &helper->outer);
    return proof->helpers[worker->number] = helper;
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
static void store_origins(void *context, struct worker *worker, uint32_t first, uint32_t end) {
    struct proof *proof = context;
    const struct state_cache *cache = proof->cache;
    struct successors *inner = &worker->expander.successors;
    struct successors *outer = &helper_of(proof, worker)->outer;
    for (uint32_t i = first; i < end; i++) {
        const state_word *state = cache->states.items[i];
        pool_poll(worker->expander.intake.pool);
        if (!holds_in(worker, proof->pattern.kept, state) || !holds_in(worker, proof->pattern.premise, state))
            continue;
        const struct frame *from = successors_frame_of(outer, state);
        const struct frame *to = successors_frame_of(inner, state);
        code_decode(from, cache->hulls[i], outer->zone);
        proof->is_origin[i] = frame_apply_invariant(from, outer->zone) &&
                              frame_enter(&inner->map, from, outer->zone, NULL, 0, to, inner->zone);
        if (proof->is_origin[i])
            worker_store(worker, state, to, inner->zone);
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
    const uint32_t cached = proof->pattern.premise ? proof->cache->states.count : 0;
    proof->outer_ceilings = proof->pattern.premise ? ceilings_with(proof->task, (struct ceiling){0}) : NULL;
    proof->is_origin = NEW_ARRAY(proof->task->pool, bool, cached);
    proof->search = (struct search){ceilings_with(proof->task, bound),
                                    proof->task,
                                    .within = proof->pattern.kept,
                                    .store_starts = proof->pattern.premise ? store_origins : NULL,
                                    .start_count = cached,
                                    .context = proof,
                                    .lists_states = true,
                                    .keeps_hulls = true,
                                    .now_and_then = {keeps_growing, NULL}};
    return !proof->search.ceilings->diagonals.count && !proof->search.ceilings->stopwatch &&
           !search_run(&proof->search);
}

static bool may_rest(struct evaluator *evaluator, const struct node_view *view, struct zone *zone) {
    if (frame_waits_for_ever(&view->frame))
        return true;
    evaluator_load(evaluator, view->state, &view->frame);
    return evaluator_has_deadlock(evaluator, zone);
}

// A run past a time bound needs states that this search does not have, to go on.
static const struct exits *find_exits(struct proof *proof, struct worker *worker, uint32_t node) {
    struct intake *intake = &worker->expander.intake;
    struct successors *successors = &worker->expander.successors;
    index_vector *nodes = &helper_of(proof, worker)->nodes;
    struct zone *zone = intake->scratch;
    struct node_view view;
    if (!passed_decode_valid(intake->passed, node, &view, zone) || !holds_in(worker, proof->pattern.kept, view.state))
        return NULL;
    const bool rests = may_rest(&intake->evaluator, &view, zone);
    nodes->count = 0;
    successors_begin(successors, view.state, &view.frame, zone);
    while (successors_next(successors)) {
        const uint32_t next = node_of(proof, successors->target);
        if (next)
            PUSH(intake->pool, nodes, next);
    }
    struct exits *exits = pool_take(intake->pool, sizeof *exits + nodes->count * sizeof *nodes->items);
    *exits = (struct exits){
        rests, proof->pattern.bounded && zone_admits(zone, frame_place(&view.frame, proof->pattern.overdue)),
        nodes->count};
    for (uint32_t i = 0; i < nodes->count; i++)
        exits->nodes[i] = nodes->items[i];
    return exits;
}

static void find_some_exits(void *context, struct worker *worker, uint32_t first, uint32_t end) {
    struct proof *proof = context;
    worker->expander.successors.faults = FAULTS_RAISED;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t node = node_of(proof, proof->search.states.items[i]);
        pool_poll(worker->expander.intake.pool);
        proof->exits[node] = find_exits(proof, worker, node);
    }
    pool_budget(worker->expander.intake.pool)->visited += end - first;
}

// Returns whether a run may rest in the node, or come back to the path.
static bool stack_successors(struct proof *proof, uint32_t node) {
    const struct exits *exits = proof->exits[node];
    bool may_go_on = exits && exits->may_rest;
    pool_poll(proof->task->pool);
    proof->may_be_overdue |= exits && exits->may_be_overdue;
    for (uint32_t i = 0; exits && i < exits->count; i++) {
        const enum node_status status = node_status(passed_node(&proof->search.passed, exits->nodes[i]));
        may_go_on |= status == ON_PATH;
        if (status == UNSEEN)
            PUSH(proof->task->pool, &proof->stack, (struct stacked){exits->nodes[i], false});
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
    struct proof proof = {&uncached, *pattern, cache, .candidates = {task, confirmer, .keys.pool = task->pool}};
    if (!follow_origins(&proof))
        return RESPONSE_STOPPED;
    proof.exits = NEW_ARRAY(task->pool, const struct exits *, slab_handle_limit(&proof.search.passed.nodes));
    crew_run(&proof.search.crew, proof.search.states.count, find_some_exits, &proof);
    for (uint32_t i = 0; i < proof.search.start_count && !is_over(&proof); i++)
        if (proof.is_origin[i])
            search_depth_first(&proof, cache->states.items[i], i);
    for (uint32_t i = 0; !pattern->premise && i < task->network->starts.count && !is_over(&proof); i++)
        search_depth_first(&proof, task->network->starts.items[i].state, NONE);
    candidates_finish(&proof.candidates);
    if (proof.candidates.confirmed)
        return RESPONSE_RUN_FOUND;
    return proof.candidates.count || proof.may_be_overdue ? RESPONSE_UNCONFIRMED : RESPONSE_NO_RUN;
}
