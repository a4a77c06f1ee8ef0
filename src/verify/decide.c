#include "verify/routes.h"

bool prefers_backward(const struct task *task) {
    const struct census *census = task_census(task);
    return census && census->crowded && task->options.engine == ENGINE_AUTO && task->options.trace_choice == TRACE_SOME;
}

static enum answer answer_forward(const struct task *task, const struct formula *formula) {
    bool positive = true;
    const struct formula *sought = formula_skip_negations(formula, &positive);
    const struct question question = {formula, sought, !positive};
    // A forward search finds some initial state with a run, but a formula must hold in all of them.
    if (positive && !task_has_one_start(task))
        return ANSWER_OPEN;
    enum answer found = answer_reachability(task, question);
    if (found == ANSWER_OPEN && !prefers_backward(task))
        found = answer_response(task, question);
    if (found == ANSWER_OPEN)
        return ANSWER_OPEN;
    return (found == ANSWER_TRUE) == positive ? ANSWER_TRUE : ANSWER_FALSE;
}

struct decision {
    struct task task;
    const struct formula *formula;
    bool holds;
};

static void take_best_route(void *argument) {
    struct decision *decision = argument;
    const struct task *task = &decision->task;
    struct task branch = task_branch(task);
    const enum answer answer =
        task->options.engine == ENGINE_BACKWARD ? ANSWER_OPEN : answer_forward(&branch, decision->formula);
    pool_destroy(branch.pool);
    task->result->engine = answer == ANSWER_OPEN ? ENGINE_BACKWARD : ENGINE_FORWARD;
    branch = task_branch(task);
    decision->holds = answer == ANSWER_OPEN ? answer_backward(&branch, decision->formula) : answer == ANSWER_TRUE;
    pool_destroy(branch.pool);
}

// Returns false if the model has an error, which must be found again without symmetry to name the right process.
static bool decide_by_symmetry(struct decision *decision) {
    struct task *task = &decision->task;
    struct diagnostic fault;
    task_use_symmetry(task, decision->formula);
    if (!task->symmetry)
        return false;
    if (pool_try(task->pool, take_best_route, decision, &fault))
        return true;
    if (fault.kind != FAULT_RUNTIME)
        pool_raise(task->pool, &fault);
    task->result->symmetric_members = 0;
    return false;
}

bool decide(const struct task *task, const struct formula *formula) {
    struct decision decision = {task_branch(task), formula, false};
    const bool decided = decide_by_symmetry(&decision);
    pool_destroy(decision.task.pool);
    decision.task = *task;
    if (!decided)
        take_best_route(&decision);
    return decision.holds;
}
