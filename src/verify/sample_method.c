#include "verify/sample_method.h"

#include "engine/backward/graph_builder.h"
#include "engine/backward/witness.h"
#include "engine/random/random_runs.h"

// The steps of one sample. Runs that share one can be combined, but the fixpoints grow faster than it does.
enum { SAMPLE_STEPS = 500 };

static bool is_existential(const struct formula *formula, bool positive) {
    if (!formula || !formula->temporal)
        return true;
    if (formula->kind == FORMULA_NOT)
        return is_existential(formula->left, !positive);
    if ((formula->kind == FORMULA_UNTIL || formula->kind == FORMULA_ALWAYS) && !positive)
        return false;
    return !(formula->fairness && formula_fairness_is_temporal(formula->fairness)) &&
           is_existential(formula->left, positive) && is_existential(formula->right, positive);
}

bool may_be_shown_by_samples(const struct inquiry *inquiry) {
    const struct task *task = inquiry->task;
    return inquiry->whole && !inquiry->goal && !inquiry->has_tried_samples && task->options.engine == ENGINE_AUTO &&
           !(task->options.without & REDUCTION_RANDOM_RUNS) && task_has_one_start(task) && !task->network->has_rates &&
           is_existential(inquiry->sought, true);
}

struct sampling {
    const struct inquiry *inquiry;
    const struct task *task;
    uint64_t steps;
    struct random_runs *runs;
    struct checker *checker; // of the sample in which the formula holds, or NULL
};

static state_vector take_sample(struct sampling *sampling, struct pool *pool) {
    struct random_runs *runs = sampling->runs;
    const uint64_t enough = runs->run->work + SAMPLE_STEPS;
    state_vector states = {0};
    runs->steps_left = 0;
    while (runs->run->work < enough || (runs->steps_left && runs->run->work < enough + SAMPLE_STEPS))
        if (random_runs_step(runs))
            PUSH(pool, &states, COPY_ARRAY(pool, runs->run->at.state, sampling->task->network->state_words));
    return states;
}

static void try_samples(void *argument) {
    struct sampling *sampling = argument;
    const struct inquiry *inquiry = sampling->inquiry;
    const struct task *task = sampling->task;
    struct task plain = *task;
    plain.symmetry = NULL;
    sampling->runs = random_runs_create(
        &plain, NULL, task_ceilings(&plain, (struct observation){.clock_count = task->network->clocks.count}));
    while (!sampling->checker && sampling->runs->run->work < sampling->steps) {
        const struct task branch = task_branch(&sampling->runs->run->task);
        const struct task *part = pool_copy(branch.pool, &branch, sizeof branch);
        const state_vector states = take_sample(sampling, branch.pool);
        struct checker *checker = checker_create(graph_of_states(part, inquiry->whole, &states));
        if (checker_soon_holds_in_some_start(checker, inquiry->sought))
            sampling->checker = checker;
        else
            pool_destroy(branch.pool);
    }
}

// A fault is left for the fixpoints on the whole graph to meet and explain.
enum setback search_samples(struct inquiry *inquiry, const struct task *task, uint64_t steps) {
    struct sampling sampling = {inquiry, task, steps, .checker = NULL};
    struct diagnostic fault;
    if (!pool_try(task->pool, try_samples, &sampling, &fault) && diagnostic_is_limit(&fault) &&
        fault.kind != FAULT_OVERFLOW)
        pool_raise(task->pool, &fault);
    if (!sampling.checker)
        return SETBACK_NO_SAMPLE;
    witness_attach(sampling.checker, inquiry->whole, !inquiry->negated);
    task->result->symmetric_members = 0;
    return inquiry_settle(inquiry, true);
}
