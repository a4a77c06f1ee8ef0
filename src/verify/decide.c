#include "verify/routes.h"

bool may_go_backward(const struct task *task) {
    return task->options.engine == ENGINE_AUTO && task->options.trace_choice == TRACE_SOME;
}

static enum answer answer_forward(const struct task *task, const struct formula *formula) {
    bool positive = true;
    const struct formula *sought = formula_skip_negations(formula, &positive);
    const struct question question = {formula, sought, !positive};
    // A forward search finds some initial state with a run, but a formula must hold in all of them.
    if (positive && !task_has_one_start(task))
        return ANSWER_OPEN;
    enum answer found = answer_reachability(task, question);
    if (found == ANSWER_OPEN)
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
    const enum answer answer = task->options.engine == ENGINE_BACKWARD && !task_stopwatch(task, decision->formula)
                                   ? ANSWER_OPEN
                                   : answer_forward(&branch, decision->formula);
    pool_destroy(branch.pool);
    task->result->engine = answer == ANSWER_OPEN ? ENGINE_BACKWARD : ENGINE_FORWARD;
    branch = task_branch(task);
    decision->holds = answer == ANSWER_OPEN ? answer_backward(&branch, decision->formula) : answer == ANSWER_TRUE;
    pool_destroy(branch.pool);
}

// A fault is met again without the reduction that may have caused it, or have made it name the wrong process. Returns
// false if there was none such.
static bool drop_suspect(struct task *task, const struct diagnostic *fault) {
    if (task->hulls_used && *task->hulls_used &&
        (fault->kind == FAULT_RUNTIME || fault->kind == FAULT_UNSUPPORTED || fault->kind == FAULT_OVERFLOW)) {
        task->hulls_used = NULL;
        task->result->trace = NULL;
        return true;
    }
    if (!task->symmetry || fault->kind != FAULT_RUNTIME)
        return false;
    task->symmetry = NULL;
    task->result->symmetric_members = 0;
    return true;
}

bool decide(const struct task *task, const struct formula *formula) {
    struct task reduced = task_branch(task);
    struct decision decision = {.formula = formula};
    struct diagnostic fault;
    bool hulls_used = false;
    reduced.hulls_used = task->options.without & REDUCTION_HULLS ? NULL : &hulls_used;
    task_use_symmetry(&reduced, formula);
    for (decision.task = task_branch(&reduced); !pool_try(task->pool, take_best_route, &decision, &fault);) {
        pool_destroy(decision.task.pool);
        if (!drop_suspect(&reduced, &fault))
            pool_raise(task->pool, &fault);
        decision.task = task_branch(&reduced);
    }
    pool_destroy(reduced.pool);
    return decision.holds;
}
