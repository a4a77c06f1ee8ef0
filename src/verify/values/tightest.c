#include "verify/values/tightest.h"

#include "engine/backward/threshold.h"
#include "engine/forward/intervals.h"
#include "verify/methods.h"

#include <inttypes.h>

static bool holds_with(const struct task *task, const struct formula *formula, bound_t bound) {
    return decide(task, formula_with_bound(task->pool, formula, bound));
}

// The least bound at which the formula's truth is `wanted`, given that some bound has it.
static bound_t least_bound(const struct task *task, const struct formula *formula, bool wanted) {
    struct task quiet = *task;
    quiet.options.no_trace = true;
    quiet.warns_of_timelocks = false;
    const bound_t largest = bound_make(LARGEST_CLOCK_VALUE, false);
    bound_t failing = bound_make(0, true);
    bound_t holding = bound_make(8, false);
    for (; holds_with(&quiet, formula, holding) != wanted; holding = min64(2 * holding - 1, largest)) {
        if (holding == largest)
            pool_fail(task->pool, FAULT_OVERFLOW, "the bound is above the limit of %" PRId64, LARGEST_CLOCK_VALUE);
        failing = holding;
    }
    while (holding - failing > 1) {
        const bound_t middle = failing + (holding - failing) / 2;
        *(holds_with(&quiet, formula, middle) == wanted ? &holding : &failing) = middle;
    }
    return holding;
}

struct threshold_search {
    struct task task;
    const struct formula *formula;
    int64_t whole;
    enum threshold threshold;
};

static void search_threshold(void *argument) {
    struct threshold_search *search = argument;
    struct task *task = &search->task;
    const struct formula *bounded =
        formula_with_bound(task->pool, search->formula, bound_make(search->whole + 1, false));
    if (task_stopwatch(task, bounded))
        return;
    search->threshold = threshold_from_form(task, search->formula);
    if (search->threshold != THRESHOLD_UNKNOWN)
        return;
    task_use_symmetry(task, bounded);
    search->threshold = threshold_from_graph(graph_of_network(task, bounded), search->formula, search->whole);
}

static enum threshold threshold_find(const struct task *task, const struct formula *formula, int64_t whole) {
    struct threshold_search search = {task_branch(task), formula, whole, THRESHOLD_UNKNOWN};
    struct diagnostic fault;
    search.task.options.no_trace = true;
    if (!pool_try(task->pool, search_threshold, &search, &fault) && diagnostic_is_limit(&fault))
        pool_raise(task->pool, &fault);
    pool_destroy(search.task.pool);
    return search.threshold;
}

// "< c + 1" may be only the least whole bound of the many above c that hold.
static const char *tightest_text(const struct task *task, const struct formula *formula, bound_t bound) {
    const int64_t whole = bound_value(bound) - 1;
    const enum threshold threshold =
        bound_is_strict(bound) ? threshold_find(task, formula, whole) : THRESHOLD_BELOW_NEXT;
    if (threshold == THRESHOLD_ABOVE_WHOLE)
        return lower_end_text(task->result->pool, position_of_value(whole) + 1);
    if (threshold == THRESHOLD_UNKNOWN)
        task_warn(task, "this is the tightest whole bound; one between %" PRId64 " and %" PRId64 " may hold too", whole,
                  whole + 1);
    return upper_end_text(task->result->pool, bound - 1);
}

const char *answer_tightest(const struct task *task, const struct formula *formula) {
    struct result *result = task->result;
    const uint32_t warnings = result->warnings.count;
    if (!holds_with(task, formula, BOUND_INFINITY))
        return "unbounded";
    result->warnings.count = warnings; // what matters is whether the bound itself rests on a timelock
    const bound_t bound = least_bound(task, formula, true);
    const char *text = tightest_text(task, formula, bound);
    // The trace is a witness that just makes the bound, or else a run that just misses the next tighter one.
    const bool has_witness = result->trace;
    struct task last = *task;
    result->trace = NULL;
    last.options.no_trace |= !has_witness;
    if (has_witness || formula_contains(formula, FORMULA_ALWAYS))
        holds_with(&last, formula, bound);
    last = *task;
    last.warns_of_timelocks = false;
    if (!task->options.no_trace && !has_witness && bound > BOUND_ZERO)
        holds_with(&last, formula, bound - 1);
    return text;
}

void find_fastest_trace(const struct task *task, const struct formula *formula) {
    struct pool *pool = task->pool;
    bool positive = true;
    const struct formula *sought = formula_skip_negations(formula, &positive);
    const struct formula *goal = formula_reachability_goal(sought);
    if (!goal) {
        task_warn(task, "only a reachability query has a fastest trace; this one may take longer than it needs to");
        return;
    }
    struct task timed = *task;
    const uint32_t clock = timed.clock_count++;
    const struct formula *in_time = formula_make(pool, (struct formula){.kind = FORMULA_SOUGHT, .clock = clock});
    const struct formula *reached =
        formula_freeze(pool, clock, formula_eventually(pool, formula_binary(pool, FORMULA_AND, goal, in_time)));
    const struct formula *never = formula_with_span(
        pool, formula_not(pool, formula_with_span(pool, reached, positive ? formula->span : (struct span){0})),
        positive ? (struct span){0} : formula->span);
    const bound_t bound = least_bound(&timed, never, false);
    if (bound_is_strict(bound))
        task_warn(task, "no trace is the fastest: the time can come as close to %" PRId64 " as one likes",
                  bound_value(bound) - 1);
    timed.options.trace_choice = TRACE_SHORTEST;
    holds_with(&timed, never, bound);
}
