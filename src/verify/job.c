#include "verify/job.h"

#include "engine/backward/witness.h"

struct job {
    struct task task;
    void (*body)(const struct task *, const void *);
    const void *context;
};

static void run_job(void *argument) {
    struct job *job = argument;
    job->task.pool = pool_child(job->task.result->pool);
    job->body(&job->task, job->context);
}

static void hint_at_growth(const struct budget *budget, struct diagnostic *fault) {
    char growth[GROWTH_TEXT_SIZE];
    budget_get_growth(budget, growth);
    if (*growth && (fault->kind == FAULT_MEMORY || fault->kind == FAULT_TIMEOUT || fault->kind == FAULT_INTERRUPT))
        diagnostic_hint(fault, budget->runs ? "so far: %s" : "shrink what multiplies; %s", growth);
}

void job_run(struct task task, void (*body)(const struct task *, const void *), const void *context) {
    struct result *result = task.result;
    struct diagnostic fault;
    *result = (struct result){.pool = pool_create()};
    if (!result->pool) {
        diagnostic_set(&fault, FAULT_MEMORY, "out of memory");
        result_set_fault(result, &fault);
        return;
    }
    const double start = budget_now();
    pool_set_budget(result->pool, task.options.budget);
    struct budget *budget = pool_budget(result->pool);
    const uint64_t stored = budget->stored;
    const uint64_t visited = budget->visited;
    task.trace_to_error = witness_of_error;
    struct job job = {task, body, context};
    budget_set_growth(budget, "");
    budget->runs = 0;
    if (!pool_try(result->pool, run_job, &job, &fault)) {
        hint_at_growth(budget, &fault);
        result_set_fault(result, &fault);
    }
    pool_destroy(job.task.pool);
    result->stored = budget->stored - stored;
    result->visited = budget->visited - visited;
    result->seconds = budget_now() - start;
    pool_set_budget(result->pool, NULL);
}

void job_warn_of_query(const struct task *task, const struct query *query) {
    FOR_EACH (warning, &query->warnings)
        task_warn(task, "column %u: %s; %s", warning->column, warning->message, warning->hint);
}
