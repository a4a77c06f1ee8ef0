#include "verify/explain.h"
#include "verify/routes.h"
#include "verify/search.h"

struct reach {
    const struct task *task;
    struct question question;

    struct search search;
    uint32_t found;
};

const struct formula *reachability_goal(const struct formula *sought) {
    while (sought->kind == FORMULA_FREEZE) // a formula clock is 0 in the initial state, like any other
        sought = sought->left;
    return sought->kind == FORMULA_UNTIL && formula_is_true(sought->left) && !sought->right->temporal ? sought->right
                                                                                                      : NULL;
}

static bool stop_at(void *context, struct search *search, uint32_t node) {
    (void)search;
    ((struct reach *)context)->found = node;
    return true;
}

static struct trace *trace_to_goal(void *argument) {
    const struct reach *reach = argument;
    state_vector path = {0};
    search_path(&reach->search, reach->found, &path);
    struct checker *checker = checker_create(graph_of_path(reach->task, reach->question.whole, &path));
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
    if (census && !goal->timed && task->options.no_trace)
        return ANSWER_TRUE;
    if (census && goal->timed && prefers_backward(task))
        return ANSWER_OPEN;
    struct reach reach = {.task = task, .question = question};
    search_init(&reach.search, task, (struct observation){.formula = goal, .clock_count = task->clock_count});
    reach.search.goal = goal;
    reach.search.visit = stop_at;
    reach.search.context = &reach;
    if (!search_run(&reach.search))
        return ANSWER_FALSE;
    task_attach_trace(task, trace_to_goal, &reach);
    return ANSWER_TRUE;
}
