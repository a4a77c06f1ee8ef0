#include "engine/backward/timelock.h"

#include "engine/backward/witness.h"
#include "step/describe.h"

// Whether more runs for the divergent "always" operators could change this truth value.
static bool depends_on_divergence(const struct formula *formula, bool holds) {
    if (!formula || !formula_contains(formula, FORMULA_ALWAYS))
        return false;
    if (formula->kind == FORMULA_ALWAYS && formula->runs == RUNS_DIVERGENT && !holds)
        return true;
    return depends_on_divergence(formula->left, formula->kind == FORMULA_NOT ? !holds : holds) ||
           depends_on_divergence(formula->right, holds);
}

// Lets "always" count a run that keeps its condition until it is caught in a timelock.
static const struct formula *count_stalled_runs(const struct rewriter *rewriter, const struct formula *old,
                                                const struct formula *copy) {
    struct pool *pool = rewriter->pool;
    if (old->kind != FORMULA_ALWAYS || old->runs != RUNS_DIVERGENT)
        return copy;
    const struct formula *kept = copy->right ? formula_binary(pool, FORMULA_OR, copy->left, copy->right) : copy->left;
    const struct formula *stalled =
        formula_binary(pool, FORMULA_AND, rewriter->context, formula_always(pool, RUNS_MAXIMAL, kept));
    return formula_binary(pool, FORMULA_OR, copy->left == old->left ? old : copy,
                          formula_binary(pool, FORMULA_UNTIL, kept, stalled));
}

const char *describe_timelock(struct pool *pool, const struct trace *trace) {
    const struct network *network = trace->network;
    const state_word *state = trace->steps.count ? LAST(&trace->steps).state : trace->initial;
    struct text blockers = {.pool = pool};
    struct text all = {.pool = pool};
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t index = state_location(network, state, process);
        const struct location *location = &network->locations.items[index];
        const char *urgency = location->urgency == URGENCY_URGENT ? "urgent" : "committed";
        text_separate(&all, ", ");
        text_add(&all, "%s", describe_location(pool, network, index));
        if (location->urgency == URGENCY_NONE && !location->invariant.term->timed)
            continue;
        text_separate(&blockers, ", ");
        text_add(&blockers, "%s (%s)", describe_location(pool, network, index),
                 location->urgency == URGENCY_NONE ? span_text(pool, location->invariant.term->span) : urgency);
    }
    return text_string(blockers.bytes.count ? &blockers : &all);
}

struct timelock_check {
    struct checker *checker;
    const struct formula *formula;
    bool holds;
};

static void check_timelock(void *argument) {
    const struct timelock_check *check = argument;
    struct checker *checker = check->checker;
    struct pool *pool = checker->graph->pool;
    const struct formula *diverges = formula_always(pool, RUNS_DIVERGENT, formula_true(pool));
    if (set_is_everything(checker->graph, checker_states(checker, diverges, true)))
        return;
    const struct formula *locked = formula_not(pool, diverges);
    const struct formula *lenient =
        formula_rewrite(&(struct rewriter){pool, FORMULA_ALWAYS, count_stalled_runs, locked}, check->formula);
    if (checker_holds_in_all_starts(checker, lenient) == check->holds)
        return;
    const struct trace *trace = witness_find(checker, lenient, !check->holds);
    if (!trace || (trace->ending != ENDING_DEADLOCK && trace->ending != ENDING_ZENO)) {
        const struct formula *stalled =
            formula_binary(pool, FORMULA_AND, locked, formula_always(pool, RUNS_MAXIMAL, formula_true(pool)));
        trace = witness_find(checker, formula_eventually(pool, stalled), true);
    }
    task_warn(checker->graph->task,
              "the verdict rests on a timelock: time cannot diverge in %s, and runs that end there do not count",
              describe_timelock(pool, trace));
}

void warn_of_timelock(struct checker *checker, const struct formula *formula, bool holds) {
    const struct task *task = checker->graph->task;
    struct diagnostic fault;
    if (depends_on_divergence(formula, holds) &&
        !pool_try(task->pool, check_timelock, &(struct timelock_check){checker, formula, holds}, &fault))
        task_warn(task, "whether the verdict rests on a timelock is not known: %s", fault.message);
}
