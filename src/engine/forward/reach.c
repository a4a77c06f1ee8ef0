#include "engine/backward/witness.h"
#include "engine/forward/goal_search.h"
#include "engine/forward/refinement.h"
#include "engine/forward/search.h"
#include "step/predicate.h"

struct reach {
    struct scout scout;
    struct question question;
};

const struct formula *reachability_goal(const struct formula *sought) {
    while (sought->kind == FORMULA_FREEZE) // a formula clock is 0 in the initial state, like any other
        sought = sought->left;
    return sought->kind == FORMULA_UNTIL && formula_is_true(sought->left) && !sought->right->temporal ? sought->right
                                                                                                      : NULL;
}

static struct trace *trace_to_goal(void *argument) {
    const struct reach *reach = argument;

    struct checker *checker =
        checker_create(graph_of_path(reach->scout.task, reach->question.whole, &reach->scout.states));
    return explain_formula(checker, reach->question.whole, !reach->question.negated);
}

static bool is_met_in(const struct task *task, const struct census *census, const struct formula *goal) {
    struct evaluator evaluator;
    evaluator_init(&evaluator, task->pool, task->network, task->program);
    FOR_EACH (state, &census->states) {
        pool_poll(task->pool);
        evaluator_load(&evaluator, *state, NULL);
        if (evaluator_holds(&evaluator, goal))
            return true;
    }
    return false;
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

// The ordinary search is much faster than refinement, and proves what its zones do not reach.
static bool reaches_with_stopwatches(const struct task *task, const struct formula *goal) {
    const struct task branch = task_branch(task);
    struct search search;
    struct diagnostic fault;
    search_init(&search, &branch, (struct observation){.formula = goal, .clock_count = task->clock_count});
    search.goal = goal;
    search.visit = stop_at_once;
    const bool completed = pool_try(task->pool, run_search, &search, &fault);
    pool_destroy(branch.pool);
    if (!completed && fault.kind != FAULT_UNDECIDED)
        pool_raise(task->pool, &fault);
    return (!completed || search.stopped) && refinement_reaches(task, goal);
}

enum answer answer_reachability(const struct task *task, struct question question) {
    const struct formula *goal = reachability_goal(question.sought);
    if (!goal)
        return ANSWER_OPEN;
    if (task_stopwatch(task, goal))
        return reaches_with_stopwatches(task, goal) ? ANSWER_TRUE : ANSWER_FALSE;
    const struct census *census = task_census(task);
    if (census && !goal->timed && !is_met_in(task, census, goal))
        return ANSWER_FALSE;
    if (census && !goal->timed && !census->by_hulls && task->options.no_trace)
        return ANSWER_TRUE;
    struct reach reach = {{task, goal, .must_decide = !may_go_backward(task)}, question};
    const enum answer answer = scout_run(&reach.scout);
    if (answer == ANSWER_TRUE)
        task_attach_trace(task, trace_to_goal, &reach);
    return answer;
}
