#include "verify/assumptions.h"

struct attempt {
    struct task task;
    void (*body)(const struct task *, const void *);
    const void *context;
    struct program program;
    struct difference_guess guess;
};

static void run_attempt(void *argument) {
    const struct attempt *attempt = argument;
    attempt->body(&attempt->task, attempt->context);
}

// Each miss takes in twice as many neighbours as the last, so that there are few before the limit on cuts is met.
static void widen_guess(struct pool *pool, struct difference_guess *guess) {
    const int32_t reach = 2 << guess->magnitudes.count;
    PUSH(pool, &guess->magnitudes, (struct range){max32(0, guess->missed - reach), guess->missed + reach});
}

// Returns false if the fault is not due to an assumption. What is forgotten takes values that it never has in a run.
static bool drop_assumption(struct pool *pool, struct attempt *attempt, const struct diagnostic *fault) {
    if (fault->kind == FAULT_UNSUPPORTED && attempt->guess.missed >= 0 &&
        2 << attempt->guess.magnitudes.count < MOST_DIAGONAL_CUTS) {
        widen_guess(pool, &attempt->guess);
        return true;
    }
    if (!attempt->task.forgetting || (fault->kind != FAULT_RUNTIME && fault->kind != FAULT_INTERNAL))
        return false;
    attempt->task.forgetting = NULL;
    return true;
}

void run_with_assumptions(const struct task *task, const struct forgetting *forgetting,
                          void (*body)(const struct task *, const void *), const void *context) {
    struct attempt attempt = {*task, body, context, .program = *task->program};
    const uint32_t warnings = task->result->warnings.count;
    struct diagnostic fault;
    attempt.program.guess = &attempt.guess;
    attempt.task.program = &attempt.program;
    attempt.task.forgetting = task->options.without & REDUCTION_FORGETTING ? NULL : forgetting;
    for (;;) {
        attempt.task.pool = pool_child(task->pool);
        attempt.guess.missed = -1;
        if (!forgetting_equal(attempt.task.forgetting, task->network->forgetting))
            attempt.task.options.cache = NULL;
        const bool completed = pool_try(task->pool, run_attempt, &attempt, &fault);
        pool_destroy(attempt.task.pool);
        if (completed)
            return;
        if (!drop_assumption(task->pool, &attempt, &fault))
            pool_raise(task->pool, &fault);
        task->result->trace = NULL;
        task->result->warnings.count = warnings;
    }
}
