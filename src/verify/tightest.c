// The least time bound under which a formula holds, by bisection over "< c" and "<= c".
#include "verify/routes.h"

#include <inttypes.h>

// Without a bound, a fair run is late enough if it can put off being fair for as long as it likes.
static const struct formula *drop_horizon(struct pool *pool, const struct formula *always) {
    struct formula endless = *always;
    endless.right = NULL;
    endless.fairness = NULL;
    if (always->fairness) {
        struct formula fair = endless;
        fair.left = formula_true(pool);
        fair.fairness = always->fairness;
        endless.left = formula_binary(pool, FORMULA_AND, always->left, formula_make(pool, fair));
    }
    return formula_make(pool, endless);
}

static const struct formula *put_bound(const struct rewriter *rewriter, const struct formula *old,
                                       const struct formula *copy) {
    const bound_t bound = *(const bound_t *)rewriter->context;
    if (old->kind == FORMULA_SOUGHT)
        return bound == BOUND_INFINITY ? formula_true(rewriter->pool)
                                       : formula_constraint(rewriter->pool, constraint_make(old->clock, 0, bound));
    if (bound != BOUND_INFINITY)
        return copy;
    if (old->kind == FORMULA_ALWAYS && old->right && formula_contains(old->right, FORMULA_SOUGHT))
        return drop_horizon(rewriter->pool, copy);
    if (old->kind == FORMULA_FREEZE && old->sought) // nothing reads its clock any more
        return formula_with_span(rewriter->pool, copy->left, old->span);
    return copy;
}

static bool holds_with(const struct task *task, const struct formula *formula, bound_t bound) {
    return decide(task, formula_rewrite(&(struct rewriter){task->pool, FORMULA_SOUGHT, put_bound, &bound}, formula));
}

// The least bound at which the formula's truth is `wanted`, given that some bound has it.
static bound_t least_bound(const struct task *task, const struct formula *formula, bool wanted) {
    struct task quiet = *task;
    quiet.options.no_trace = true;
    quiet.warns_of_timelocks = false;
    const bound_t largest = bound_make(LARGEST_CLOCK_CONSTANT, false);
    bound_t failing = bound_make(0, true);
    bound_t holding = bound_make(8, false);
    for (; holds_with(&quiet, formula, holding) != wanted; holding = min64(2 * holding - 1, largest)) {
        if (holding == largest)
            pool_fail(task->pool, FAULT_OVERFLOW, "the bound is above the limit of %d", LARGEST_CLOCK_CONSTANT);
        failing = holding;
    }
    while (holding - failing > 1) {
        const bound_t middle = failing + (holding - failing) / 2;
        *(holds_with(&quiet, formula, middle) == wanted ? &holding : &failing) = middle;
    }
    return holding;
}

const char *answer_tightest(const struct task *task, const struct formula *formula) {
    if (!holds_with(task, formula, BOUND_INFINITY))
        return "unbounded";
    const bound_t bound = least_bound(task, formula, true);
    // The trace is a witness that just makes the bound, or else a run that just misses the next tighter one.
    struct task tracing = *task;
    tracing.warns_of_timelocks = false;
    const bool has_witness = task->result->trace;
    task->result->trace = NULL;
    if (!task->options.no_trace && (has_witness || bound > BOUND_ZERO))
        holds_with(&tracing, formula, has_witness ? bound : bound - 1);
    return upper_bound_text(task->result->pool, bound);
}

void find_fastest_trace(const struct task *task, const struct formula *formula) {
    struct pool *pool = task->pool;
    bool positive = true;
    const struct formula *sought = formula_skip_negations(formula, &positive);
    const struct formula *goal = reachability_goal(sought);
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
