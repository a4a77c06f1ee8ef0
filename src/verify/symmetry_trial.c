#include "verify/symmetry_trial.h"

enum {
    FIRST_WORK = 200000, // some 15 ms, which is enough for fifty like processes
    WORK_GROWTH = 7,
    SEARCH_FOR_EACH_ATTEMPT = 3, // in time, as what a visit costs varies a thousandfold between models
};

static void attempt(struct symmetry_trial *trial, int64_t work) {
    const struct task *task = trial->task;
    const double start = budget_now();
    const struct symmetry_outcome outcome =
        symmetry_find(task->pool, task->network, task->program, trial->formula, work);
    trial->found = outcome.symmetry;
    trial->due = start + (budget_now() - start) * WORK_GROWTH * SEARCH_FOR_EACH_ATTEMPT;
    trial->work = outcome.needs_more_work && work < MOST_SYMMETRY_WORK ? work : 0;
}

static void attempt_when_due(void *context) {
    struct symmetry_trial *trial = context;
    if (trial->work && budget_now() >= trial->due)
        attempt(trial, min64(WORK_GROWTH * trial->work, MOST_SYMMETRY_WORK));
    if (trial->found)
        pool_fail(trial->task->pool, FAULT_INTERRUPT, "there is a symmetry");
}

void symmetry_trial_begin(struct symmetry_trial *trial, const struct task *task, const struct formula *formula,
                          struct task *reduced) {
    *trial = (struct symmetry_trial){task, formula, .work = 0};
    if (!(task->options.without & REDUCTION_SYMMETRY))
        attempt(trial, FIRST_WORK);
    task_set_symmetry(reduced, trial->found);
    reduced->on_progress = trial->work ? attempt_when_due : NULL;
    reduced->progress_context = trial;
    trial->found = NULL;
}

const struct symmetry *symmetry_trial_after(struct symmetry_trial *trial, const struct diagnostic *fault) {
    if (fault->kind == FAULT_MEMORY && trial->work)
        attempt(trial, MOST_SYMMETRY_WORK);
    return trial->found;
}
