#include "step/predicate.h"
#include "verify/explain.h"
#include "verify/scout.h"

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

enum answer answer_reachability(const struct task *task, struct question question) {
    const struct formula *goal = reachability_goal(question.sought);
    if (!goal)
        return ANSWER_OPEN;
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
