#include "verify/routes.h"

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

bool decide(const struct task *task, const struct formula *formula) {
    struct task branch = task_branch(task);
    enum answer answer = task->options.engine == ENGINE_BACKWARD ? ANSWER_OPEN : answer_forward(&branch, formula);
    pool_destroy(branch.pool);
    task->result->engine = answer == ANSWER_OPEN ? ENGINE_BACKWARD : ENGINE_FORWARD;
    if (answer != ANSWER_OPEN)
        return answer == ANSWER_TRUE;
    branch = task_branch(task);
    const bool holds = answer_backward(&branch, formula);
    pool_destroy(branch.pool);
    return holds;
}
