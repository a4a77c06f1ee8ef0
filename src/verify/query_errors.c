#include "verify/query_errors.h"

#include "analysis/ranges.h"
#include "engine/backward/threshold.h"
#include "step/predicate.h"
#include "verify/methods.h"

struct split {
    const struct formula *safe;  // an atom that fails is false
    const struct formula *fails; // NULL for never
};

struct splitter {
    const struct task *task;
    struct pool *pool;
    uint32_t only;        // the entry of the one atom whose failure counts, or NONE for all
    index_vector entries; // of all that may fail
    struct interner seen;
    VECTOR(struct split) splits;
};

static const struct formula *either(struct pool *pool, const struct formula *a, const struct formula *b) {
    return a && b ? formula_binary(pool, FORMULA_OR, a, b) : a ? a : b;
}

static const struct formula *provided(struct pool *pool, const struct formula *condition, const struct formula *fails) {
    return fails ? formula_binary(pool, FORMULA_AND, condition, fails) : NULL;
}

static const struct formula *reachable(struct pool *pool, const struct formula *through, const struct formula *fails) {
    return fails ? formula_binary(pool, FORMULA_UNTIL, through, fails) : NULL;
}

static const struct formula *failure_of(struct splitter *splitter, const struct term *term, uint32_t entry) {
    if (!term || entry == NONE || !term_may_fail(splitter->task->program, term))
        return NULL;
    PUSH(splitter->pool, &splitter->entries, entry);
    return formula_make(splitter->pool,
                        (struct formula){.kind = FORMULA_FAILS, .condition = {.term = term, .entry = entry}});
}

static const struct formula *if_counted(const struct splitter *splitter, const struct formula *failure) {
    return failure && (splitter->only == NONE || splitter->only == failure->condition.entry) ? failure : NULL;
}

static struct split split_formula(struct splitter *splitter, const struct formula *formula);

static struct split split_atom(struct splitter *splitter, const struct formula *atom) {
    const struct formula *failure = failure_of(splitter, atom->condition.term, atom->condition.entry);
    if (!failure)
        return (struct split){atom, NULL};
    const struct formula *safe = formula_binary(splitter->pool, FORMULA_AND, formula_not(splitter->pool, failure),
                                                formula_with_span(splitter->pool, atom, (struct span){0}));
    return (struct split){formula_with_span(splitter->pool, safe, atom->span), if_counted(splitter, failure)};
}

// Returns when one of the conditions fails.
static const struct formula *split_fairness(struct splitter *splitter, struct formula *always) {
    struct fairness *fairness = pool_copy(splitter->pool, always->fairness, sizeof *fairness);
    const struct split finally = split_formula(splitter, fairness->finally);
    const struct formula *fails = finally.fails;
    UNSHARE(splitter->pool, &fairness->often);
    FOR_EACH (often, &fairness->often) {
        const struct split split = split_formula(splitter, *often);
        *often = split.safe;
        fails = either(splitter->pool, fails, split.fails);
    }
    fairness->finally = finally.safe;
    always->fairness = fairness;
    return fails;
}

// "Until" needs its goal first, and its left operand where that is false; it goes on only while the answer is open.
static struct split split_operator(struct splitter *splitter, struct formula copy) {
    struct pool *pool = splitter->pool;
    const struct split left = split_formula(splitter, copy.left);
    const struct split right = split_formula(splitter, copy.right);
    const struct formula *unfair = copy.fairness ? split_fairness(splitter, &copy) : NULL;
    const struct formula *not_right = right.safe ? formula_not(pool, right.safe) : formula_true(pool);
    const struct formula *fails = left.fails;
    copy.left = left.safe;
    copy.right = right.safe;
    if (copy.kind == FORMULA_AND || copy.kind == FORMULA_OR)
        fails =
            either(pool, left.fails,
                   provided(pool, copy.kind == FORMULA_AND ? left.safe : formula_not(pool, left.safe), right.fails));
    else if (copy.kind == FORMULA_FREEZE && fails)
        fails = formula_freeze(pool, copy.clock, fails);
    else if (copy.kind == FORMULA_UNTIL || copy.kind == FORMULA_ALWAYS)
        fails = either(pool,
                       reachable(pool, formula_binary(pool, FORMULA_AND, left.safe, not_right),
                                 either(pool, right.fails, provided(pool, not_right, left.fails))),
                       reachable(pool, either(pool, left.safe, right.safe), unfair));
    return (struct split){formula_make(pool, copy), fails};
}

static struct split split_formula(struct splitter *splitter, const struct formula *formula) {
    if (!formula || !formula_contains(formula, FORMULA_ATOM))
        return (struct split){formula, NULL};
    const uint32_t known = interner_find_address(&splitter->seen, formula);
    if (known < splitter->splits.count)
        return splitter->splits.items[known];
    const struct split split =
        formula->kind == FORMULA_ATOM ? split_atom(splitter, formula) : split_operator(splitter, *formula);
    interner_add_address(&splitter->seen, formula);
    PUSH(splitter->pool, &splitter->splits, split);
    return split;
}

static struct split split_query(struct splitter *splitter, const struct query *query) {
    struct pool *pool = splitter->pool;
    struct split split = split_formula(splitter, query->formula);
    FOR_EACH (measure, &query->measures) {
        const struct formula *failure =
            failure_of(splitter, measure->clock ? measure->clock_term : measure->term, measure->entry);
        split.fails = either(pool, split.fails, provided(pool, split.safe, if_counted(splitter, failure)));
    }
    if (query->measures.count)
        split.fails = reachable(pool, formula_true(pool), split.fails);
    if (split.fails)
        split.fails = formula_with_bound(pool, split.fails, BOUND_INFINITY);
    return split;
}

static bool can_happen(const struct task *task, const struct formula *fails) {
    struct task tracing = *task;
    tracing.options.no_trace = tracing.warns_of_timelocks = false;
    task->result->trace = NULL;
    return fails && !decide(&tracing, formula_not(task->pool, fails));
}

// Leaves the fault in the evaluator's machine.
static bool fails_at_end(const struct trace *trace, struct evaluator *evaluator, uint32_t entry) {
    evaluator_load(evaluator, trace->steps.count ? LAST(&trace->steps).state : trace->initial, NULL);
    return machine_run(&evaluator->stepper.machine, entry) == OUTCOME_FAULT;
}

const struct formula *query_without_errors(const struct task *task, const struct query *query) {
    struct splitter all = {task, task->pool, NONE, .seen = {.pool = task->pool}};
    const struct split split = split_query(&all, query);
    if (!can_happen(task, split.fails))
        return split.fails ? split.safe : NULL;
    // Several atoms may fail where that run ends, and not all of them are needed there.
    const struct trace *trace = task->result->trace;
    struct evaluator evaluator;
    task_init_evaluator(task, task->pool, &evaluator);
    FOR_EACH (entry, &all.entries) {
        struct splitter one = {task, task->pool, *entry, .seen = {.pool = task->pool}};
        if (trace && fails_at_end(trace, &evaluator, *entry) && can_happen(task, split_query(&one, query).fails) &&
            task->result->trace && fails_at_end(task->result->trace, &evaluator, *entry))
            machine_raise(&evaluator.stepper.machine, evaluator.stepper.machine.fault);
    }
    pool_fail(task->pool, FAULT_UNDECIDED,
              "the query cannot be evaluated in some reachable state, and no run to it was found");
}
