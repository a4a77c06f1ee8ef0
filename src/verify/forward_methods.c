#include "verify/forward_methods.h"

#include "engine/backward/graph_builder.h"
#include "engine/backward/witness.h"
#include "engine/forward/goal_search.h"
#include "engine/forward/refinement.h"
#include "engine/forward/response.h"
#include "engine/forward/search.h"

bool may_go_backward(const struct task *task) {
    return task->options.engine == ENGINE_AUTO && task->options.trace_choice == TRACE_SOME;
}

static bool is_met_in(const struct task *task, const struct state_cache *cache, const struct formula *goal) {
    struct evaluator evaluator;
    evaluator_init(&evaluator, task->pool, task->network, task->program);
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
    search.ceilings = inquiry_ceilings(inquiry);
    const enum goal_outcome outcome = goal_search_run(&search);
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
    return search_for_goal(inquiry, search, precedes_hulls ? SETBACK_CROWDED : SETBACK_STILL_CROWDED);
}

enum setback search_hulls(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    inquiry->used_hulls = true;
    return search_for_goal(inquiry, (struct goal_search){task, .keeps_hulls = true}, SETBACK_COARSE_HULLS);
}

static bool stop_at_once(void *context, struct search *search, uint32_t node) {
    (void)context;
    (void)search;
    (void)node;
    return true;
}

static void run_search(void *argument) {
    search_run(argument);
}

enum setback search_stopwatch_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    struct search search = {inquiry_ceilings(inquiry), task, inquiry->goal, .visit = stop_at_once};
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

struct candidates {
    const struct inquiry *inquiry;
    const struct task *task;
};

static bool confirm_candidates(void *context, const state_vector *states) {
    const struct candidates *candidates = context;
    const struct inquiry *inquiry = candidates->inquiry;
    const struct task branch = task_branch(candidates->task);
    struct checker *checker = checker_create(graph_of_states(&branch, inquiry->whole, states));
    const bool confirmed = set_holds_some_start(checker->graph, checker_states(checker, inquiry->sought, true));
    if (confirmed)
        witness_attach(checker, inquiry->whole, !inquiry->negated);
    pool_destroy(branch.pool);
    return confirmed;
}

// The backward engine's work goes by discrete states, so it is the better choice once each has many zones here.
enum setback search_cycles(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    static const enum setback setbacks[] = {[RESPONSE_NEEDS_TWO_SIDES] = SETBACK_MAY_BE_STUCK,
                                            [RESPONSE_UNCONFIRMED] = SETBACK_UNCONFIRMED_CYCLE,
                                            [RESPONSE_STOPPED] = SETBACK_CROWDED,
                                            [RESPONSE_MET_ERROR] = SETBACK_ERROR_WITHOUT_RUN};
    const struct state_cache *cache = inquiry_cache(inquiry);
    const enum response_outcome outcome = response_search_run(&(struct response_search){
        .task = task,
        .pattern = *inquiry->response,
        .two_sided = inquiry->setback == SETBACK_MAY_BE_STUCK,
        .stops_when_crowded = task->options.engine == ENGINE_AUTO,
        .most_visits = cache && cache->crowded && may_go_backward(task) ? limit : 0,
        .confirm = confirm_candidates,
        .context = &(struct candidates){inquiry, task},
    });
    return setbacks[outcome] ? setbacks[outcome] : inquiry_settle(inquiry, outcome == RESPONSE_RUN_FOUND);
}
