#include "verify/forward_methods.h"

#include "analysis/dataflow/components.h"
#include "engine/backward/graph_builder.h"
#include "engine/backward/witness.h"
#include "engine/forward/cycles/hull_response.h"
#include "engine/forward/cycles/response.h"
#include "engine/forward/goal_search.h"
#include "engine/forward/refinement.h"
#include "engine/forward/spread/leader.h"

bool may_go_backward(const struct task *task) {
    return task->options.engine == ENGINE_AUTO && task->options.trace_choice == TRACE_SOME;
}

static bool is_met_in(const struct task *task, const struct state_cache *cache, const struct formula *goal) {
    struct evaluator evaluator;
    task_init_evaluator(task, task->pool, &evaluator);
    FOR_EACH (state, &cache->states) {
        pool_poll(task->pool);
        evaluator_load(&evaluator, *state, NULL);
        if (evaluator_holds(&evaluator, goal))
            return true;
    }
    return false;
}

enum setback look_in_cache(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    const struct state_cache *cache = inquiry_cache(inquiry);
    inquiry->used_hulls = cache->by_hulls;
    inquiry->states = cache->states;
    const bool is_met = inquiry->goal && is_met_in(task, cache, inquiry->goal);
    return is_met && (cache->by_hulls || !task->options.no_trace) ? SETBACK_NEEDS_RUN : inquiry_settle(inquiry, is_met);
}

struct found_path {
    const struct inquiry *inquiry;
    const struct task *task;
    const state_vector *states;
};

static struct trace *trace_along_path(void *argument) {
    const struct found_path *path = argument;
    const struct formula *whole = path->inquiry->whole;
    return witness_find(checker_create(graph_of_path(path->task, whole, path->states)), whole, !path->inquiry->negated);
}

static enum setback search_for_goal(struct inquiry *inquiry, struct goal_search search, enum setback if_stopped) {
    search.goal = inquiry->goal;
    search.ceilings = search.ceilings ? search.ceilings : inquiry_ceilings(inquiry);
    search.beside = inquiry->beside;
    search.context = inquiry;
    const enum goal_outcome outcome = goal_search_run(&search);
    if (inquiry_is_overtaken(inquiry) && outcome != GOAL_REACHED)
        return SETBACK_OVERTAKEN;
    if (outcome == GOAL_UNCONFIRMED || outcome == GOAL_SEARCH_STOPPED)
        return outcome == GOAL_UNCONFIRMED ? SETBACK_GOAL_IN_HULLS : if_stopped;
    inquiry->states = search.states;
    if (outcome == GOAL_REACHED)
        task_attach_trace(search.task, trace_along_path, &(struct found_path){inquiry, search.task, &search.states});
    return inquiry_settle(inquiry, outcome == GOAL_REACHED);
}

// Where hulls work, they cost less than local time, so that waits until they have been tried.
enum setback search_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    const bool precedes_hulls = limit && inquiry->setback != SETBACK_GOAL_IN_HULLS;
    const struct goal_search search = {task, .may_use_local_time = !precedes_hulls || task->options.eager_local_time,
                                       .most_crowded_zones = limit};
    const enum setback setback =
        search_for_goal(inquiry, search, precedes_hulls ? SETBACK_CROWDED : SETBACK_STILL_CROWDED);
    if (setback == SETBACK_CROWDED && task->options.cache && !(task->options.without & REDUCTION_SHARING))
        task->options.cache->has_met_crowding = true;
    return setback;
}

// A list is for the questions that follow, and with two-sided ceilings its hulls can answer a response too.
enum setback search_hulls(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    const struct observation exactly = {.clock_count = task->network->clocks.count, .two_sided = true};
    const struct goal_search search = {task, .ceilings = inquiry->goal ? NULL : task_ceilings(task, exactly),
                                       .keeps_hulls = true};
    (void)limit;
    inquiry->used_hulls = true;
    return search_for_goal(inquiry, search, SETBACK_COARSE_HULLS);
}

struct component_search {
    struct goal_search search;
    enum goal_outcome outcome;
};

static void run_component_search(void *argument) {
    struct component_search *part = argument;
    part->outcome = goal_search_run(&part->search);
}

// The clocks of processes that stay where they are would only record how much time has passed.
static const struct ceilings *ceilings_of_component(struct inquiry *inquiry, struct pool *pool, uint32_t component) {
    const struct network *network = inquiry->task->network;
    const struct observation observation = {.clock_count = network->clocks.count};
    struct task whole = *inquiry->task;
    whole.pool = pool;
    whole.symmetry = NULL;
    struct ceilings *ceilings = pool_copy(
        pool, component == 0 ? inquiry_ceilings(inquiry) : task_ceilings(&whole, observation), sizeof *ceilings);
    ceilings->local = COPY_ARRAY(pool, ceilings->local, network->locations.count);
    ceilings->modal = COPY_ARRAY(pool, ceilings->modal, network->processes.count);
    for (uint32_t location = 0; location < network->locations.count; location++) {
        const uint32_t process = network->locations.items[location].process;
        if (inquiry->parts->of[process] != component) {
            ceilings->local[location] = (ceiling_vector){0};
            ceilings->modal[process] = NULL;
        }
    }
    return ceilings;
}

// Returns whether the component alone meets no error, nor the goal if that is about it.
static bool component_is_safe(struct inquiry *inquiry, const struct task *task, uint32_t component, uint64_t limit) {
    struct task alone = task_branch(task);
    struct diagnostic fault;
    alone.network = network_of_component(alone.pool, task->network, inquiry->parts, component);
    alone.parts = inquiry->parts;
    alone.component = component;
    alone.symmetry = NULL;
    alone.options.cache = NULL;
    alone.trace_to_error = NULL;
    const struct formula *never = formula_not(alone.pool, formula_true(alone.pool));
    struct component_search part = {.search = {&alone, component == 0 ? inquiry->goal : never,
                                               ceilings_of_component(inquiry, alone.pool, component),
                                               .most_crowded_zones = limit, .beside = inquiry->beside,
                                               .context = inquiry}};
    const bool completed = pool_try(alone.pool, run_component_search, &part, &fault);
    pool_destroy(alone.pool);
    if (!completed && fault.kind != FAULT_RUNTIME && fault.kind != FAULT_UNSUPPORTED && fault.kind != FAULT_OVERFLOW)
        pool_raise(task->pool, &fault);
    return completed && part.outcome == GOAL_UNREACHABLE;
}

enum setback search_components(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    for (uint32_t component = 0; component < inquiry->parts->count; component++)
        if (!component_is_safe(inquiry, task, component, limit))
            return inquiry_is_overtaken(inquiry) ? SETBACK_OVERTAKEN : SETBACK_GOAL_IN_COMPONENT;
    return inquiry_settle(inquiry, false);
}

static bool stop_at_once(void *context, struct search *search, uint32_t node) {
    (void)context;
    (void)search;
    (void)node;
    return true;
}

static void run_search(void *argument) {
    search_run_spread(argument);
}

enum setback search_stopwatch_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    struct search search = {inquiry_ceilings(inquiry), task, inquiry->goal, .visit = stop_at_once, .may_spread = true};
    struct diagnostic fault;
    const bool completed = pool_try(task->pool, run_search, &search, &fault);
    if (!completed && fault.kind != FAULT_UNDECIDED)
        pool_raise(task->pool, &fault);
    return completed && !search.stopped ? inquiry_settle(inquiry, false) : SETBACK_GOAL_WITH_STOPWATCHES;
}

enum setback refine_stopwatch_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    return inquiry_settle(inquiry, refinement_reaches(task, inquiry->goal));
}

struct confirmation {
    const struct inquiry *inquiry;
    const struct task *task;
    bool may_give_up;
};

static bool confirm_candidates(void *context, const struct lasso_path *lasso, bool in_order) {
    const struct confirmation *confirmation = context;
    const struct inquiry *inquiry = confirmation->inquiry;
    const struct task branch = task_branch(confirmation->task);
    struct checker *checker = checker_create(in_order ? graph_of_lasso(&branch, inquiry->whole, lasso)
                                                      : graph_of_states(&branch, inquiry->whole, &lasso->states));
    const bool confirmed = confirmation->may_give_up
                               ? checker_soon_holds_in_some_start(checker, inquiry->sought)
                               : set_holds_some_start(checker->graph, checker_states(checker, inquiry->sought, true));
    if (confirmed)
        witness_attach(checker, inquiry->whole, !inquiry->negated);
    pool_destroy(branch.pool);
    return confirmed;
}

static struct confirmer confirmer_for(struct confirmation *confirmation) {
    return (struct confirmer){confirmation->inquiry->response->only_necessary ? NULL : confirm_candidates,
                              confirmation};
}

// The backward engine's work goes by discrete states, so it is the better choice once each has many zones here.
enum setback search_cycles(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    static const enum setback setbacks[] = {[RESPONSE_NEEDS_TWO_SIDES] = SETBACK_MAY_BE_STUCK,
                                            [RESPONSE_UNCONFIRMED] = SETBACK_UNCONFIRMED_CYCLE,
                                            [RESPONSE_STOPPED] = SETBACK_CROWDED,
                                            [RESPONSE_MET_ERROR] = SETBACK_ERROR_WITHOUT_RUN};
    const struct state_cache *cache = inquiry_cache(inquiry);
    const bool is_crowded = cache ? cache->crowded : task->options.cache && task->options.cache->has_met_crowding;
    const enum response_outcome outcome = response_search_run(&(struct response_search){
        .task = task,
        .pattern = *inquiry->response,
        .two_sided = inquiry->setback == SETBACK_MAY_BE_STUCK,
        .stops_when_crowded = task->options.engine == ENGINE_AUTO,
        .most_visits = is_crowded && may_go_backward(task) ? limit : 0,
        .confirmer = confirmer_for(&(struct confirmation){inquiry, task, false}),
    });
    inquiry->has_crowded_cycles = outcome == RESPONSE_STOPPED;
    return setbacks[outcome] ? setbacks[outcome] : inquiry_settle(inquiry, outcome == RESPONSE_RUN_FOUND);
}

static bool has_hulls(const struct task *task, const struct state_cache *cache) {
    return cache && cache->hulls && cache->hulls_without == task->options.without &&
           state_cache_serves(task->pool, cache, task->symmetry, task->liveness);
}

// Returns NULL if hulls do not work.
static const struct state_cache *find_hulls(const struct task *task) {
    const bool shares = task->options.cache && !(task->options.without & REDUCTION_SHARING);
    struct state_cache *cache = shares ? task->options.cache : state_cache_create(task->pool);
    if (has_hulls(task, cache))
        return cache;
    struct task branch = task_branch(task);
    struct inquiry listing = {&branch, .may_use_hulls = true};
    branch.options.cache = cache;
    if (!inquiry_ceilings(&listing)->diagonals.count && !inquiry_ceilings(&listing)->stopwatch)
        search_hulls(&listing, &branch, 0);
    pool_destroy(branch.pool);
    return has_hulls(task, cache) ? cache : NULL;
}

enum setback search_hull_cycles(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    inquiry->used_hulls = true;
    const struct state_cache *cache = inquiry->response->premise ? find_hulls(task) : NULL;
    if (inquiry->response->premise && !cache)
        return SETBACK_COARSE_HULLS;
    const enum response_outcome outcome =
        hull_response_run(task, inquiry->response, cache, confirmer_for(&(struct confirmation){inquiry, task, true}));
    return outcome == RESPONSE_RUN_FOUND || outcome == RESPONSE_NO_RUN
               ? inquiry_settle(inquiry, outcome == RESPONSE_RUN_FOUND)
               : SETBACK_RUN_IN_HULLS;
}
