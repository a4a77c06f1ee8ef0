#include "verify/with_symmetry.h"

enum {
    FIRST_WORK = 1200000, // a tenth of a second, which is enough for a hundred like processes
    WORK_GROWTH = 7,
};

struct trial {
    struct task task; // whose pool gets the symmetry
    const struct formula *formula;
    void (*body)(const struct task *, void *);
    void *context;

    int64_t work; // of the latest attempt; 0 once there is nothing more to try
    double due;   // the next one, on the scale of budget_now()
    const struct symmetry *found;
    struct task running;
};

// The search gets as long as the next attempt will take. That is in time, as what a visit costs varies a thousandfold
// between models.
static void attempt(struct trial *trial, int64_t work) {
    const struct task *task = &trial->task;
    const double start = budget_now();
    const struct symmetry_outcome outcome =
        symmetry_find(task->pool, task->network, task->program, trial->formula, work);
    trial->found = outcome.symmetry;
    trial->due = start + (budget_now() - start) * WORK_GROWTH;
    trial->work = outcome.needs_more_work && work < MOST_SYMMETRY_WORK ? work : 0;
}

static void attempt_when_due(void *context) {
    struct trial *trial = context;
    if (trial->work && budget_now() >= trial->due)
        attempt(trial, min64(WORK_GROWTH * trial->work, MOST_SYMMETRY_WORK));
    if (trial->found)
        pool_fail(trial->task.pool, FAULT_INTERRUPT, "there is a symmetry");
}

static void run_body(void *argument) {
    struct trial *trial = argument;
    trial->body(&trial->running, trial->context);
}

static bool try_body(struct trial *trial, const struct symmetry *symmetry, struct diagnostic *fault) {
    trial->running = task_branch(&trial->task);
    trial->running.on_progress = trial->work ? attempt_when_due : NULL;
    trial->running.progress_context = trial;
    task_set_symmetry(&trial->running, symmetry);
    const bool completed = pool_try(trial->task.pool, run_body, trial, fault);
    pool_destroy(trial->running.pool);
    return completed;
}

void run_with_symmetry(const struct task *task, const struct formula *formula,
                       void (*body)(const struct task *, void *), void *context) {
    struct trial trial = {task_branch(task), formula, body, context, .work = 0};
    struct diagnostic fault;
    if (!(task->options.without & REDUCTION_SYMMETRY))
        attempt(&trial, FIRST_WORK);
    bool completed = try_body(&trial, trial.found, &fault);
    if (!completed && fault.kind == FAULT_MEMORY && trial.work)
        attempt(&trial, MOST_SYMMETRY_WORK);
    if (!completed && trial.found && !trial.running.symmetry) {
        task_log(task, "starting again with symmetry");
        completed = try_body(&trial, trial.found, &fault);
    }
    if (!completed && trial.found && fault.kind == FAULT_RUNTIME) {
        task_log(task, "starting again without symmetry, to find a run to the error");
        completed = try_body(&trial, NULL, &fault);
    }
    pool_destroy(trial.task.pool);
    if (!completed)
        pool_raise(task->pool, &fault);
}
