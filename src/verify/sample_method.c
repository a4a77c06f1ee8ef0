#include "verify/sample_method.h"

#include "engine/backward/graph_builder.h"
#include "engine/backward/witness.h"
#include "engine/random/random_runs.h"

// The steps of one sample. Runs that share one can be combined, but the fixpoints grow faster than it does.
enum { SAMPLE_STEPS = 500 };

// Runs that circle in fewer states are long because of their clocks, and a search for cycles traces those far sooner.
enum { MOST_STEPS_FOR_EACH_STATE = 4 };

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
    return inquiry->whole && !inquiry->goal && task->options.engine == ENGINE_AUTO &&
           !(task->options.without & REDUCTION_RANDOM_RUNS) && task_has_one_start(task) && !task->network->has_rates &&
           is_existential(inquiry->sought, true);
}

static state_vector take_sample(struct random_runs *runs, struct pool *pool) {
    const uint64_t enough = runs->run->work + SAMPLE_STEPS;
    state_vector states = {0};
    runs->steps_left = 0;
    while (runs->run->work < enough || (runs->steps_left && runs->run->work < enough + SAMPLE_STEPS))
        if (random_runs_step(runs))
            PUSH(pool, &states, COPY_ARRAY(pool, runs->run->at.state, runs->run->task.network->state_words));
    return states;
}

struct turn {
    struct inquiry *inquiry;
    uint64_t steps;
    bool is_beside_search;
};

static void try_samples(void *argument) {
    const struct turn *turn = argument;
    struct inquiry *inquiry = turn->inquiry;
    struct task plain = *inquiry->task;
    plain.symmetry = NULL;
    if (!inquiry->runs)
        inquiry->runs = random_runs_create(
            &plain, NULL, task_ceilings(&plain, (struct observation){.clock_count = plain.network->clocks.count}));
    while (!inquiry->sample && inquiry->runs->run->work < turn->steps) {
        const struct task branch = task_branch(&inquiry->runs->run->task);
        const struct task *part = pool_copy(branch.pool, &branch, sizeof branch);
        const state_vector states = take_sample(inquiry->runs, branch.pool);
        struct graph *graph = graph_of_states(part, inquiry->whole, &states);
        const bool circles = turn->is_beside_search && states.count / MOST_STEPS_FOR_EACH_STATE > graph->vertices.count;
        struct checker *checker = circles ? NULL : checker_create(graph);
        if (checker && checker_soon_holds_in_some_start(checker, inquiry->sought))
            inquiry->sample = checker;
        else
            pool_destroy(branch.pool);
    }
}

// A fault is left for the fixpoints on the whole graph to meet and explain.
bool continue_samples(struct inquiry *inquiry, uint64_t steps, bool is_beside_search) {
    struct diagnostic fault;
    if (inquiry->sample || !inquiry->may_sample ||
        pool_try(inquiry->task->pool, try_samples, &(struct turn){inquiry, steps, is_beside_search}, &fault))
        return inquiry->sample;
    if (diagnostic_is_limit(&fault) && fault.kind != FAULT_OVERFLOW)
        pool_raise(inquiry->task->pool, &fault);
    inquiry->may_sample = false;
    return false;
}

enum setback report_sample(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    witness_attach(inquiry->sample, inquiry->whole, !inquiry->negated);
    task->result->symmetric_members = 0;
    return inquiry_settle(inquiry, true);
}
