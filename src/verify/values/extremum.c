#include "verify/values/extremum.h"

#include "base/text.h"
#include "engine/backward/unbounded.h"
#include "engine/forward/recurrence.h"
#include "engine/forward/value_search.h"
#include "verify/methods.h"
#include "verify/values/stopwatch_values.h"
#include "verify/with_symmetry.h"

#include <inttypes.h>

enum {
    DOUBLINGS_BEFORE_PROOF = 2, // then it is worth asking whether there is a bound at all
    DOUBLINGS_FOR_GAPS = 10,    // how long the gaps between the values of a clock without a bound get to close
};

static const struct ceilings *own_ceilings(const struct task *task, const struct subject *subject) {
    return task_ceilings(task, (struct observation){.formula = subject->condition, .clock_count = task->clock_count});
}

static int32_t first_ceiling(const struct task *task, const struct subject *subject) {
    return ceiling_for(max64(1, ceilings_largest(own_ceilings(task, subject), task->network)));
}

static int32_t doubled(const struct task *task, int32_t ceiling) {
    if (ceiling >= LARGEST_CEILING)
        pool_fail(task->pool, FAULT_OVERFLOW, "the bound is above the limit of %" PRId64, LARGEST_CLOCK_VALUE);
    return ceiling_for(2 * ceiling_value(ceiling));
}

// A formula that is symmetric only if the condition and the measured value are. Only a symmetry's proof reads it. It
// bounds the measured clock, or else bounds a clock that no process has by the measured integer.
static const struct formula *formula_to_keep(const struct task *task, const struct subject *subject) {
    struct pool *pool = task->pool;
    const struct span span = subject->measure->span;
    const struct term *zero = term_constant(pool, span, 0);
    const struct term *clock =
        term_constant(pool, span, (int32_t)(subject->clock ? subject->clock : task->clock_count));
    const struct term *bound =
        term_make(pool, (struct term){TERM_CLOCK_BOUND, .a = clock, .b = zero,
                                      .c = subject->clock ? zero : subject->measure->term, .span = span});
    const struct formula *atom = formula_make(pool, (struct formula){FORMULA_ATOM, .condition = {.term = bound}});
    return formula_binary(pool, FORMULA_UNTIL, subject->condition, atom); // which keeps the two apart
}

struct symmetric_search {
    struct value_search *search;
    struct pool *keeper;
};

static void search_and_keep(const struct task *task, void *context) {
    const struct symmetric_search *symmetric = context;
    value_search_run(task, symmetric->search);
    symmetric->search->values.pool = symmetric->keeper;
    UNSHARE(symmetric->keeper, &symmetric->search->values);
}

static void search_values(const struct task *task, struct value_search *search) {
    if (search->recurrence || subject_has_variable_index(&search->subject) || task->network->has_rates)
        value_search_run(task, search);
    else
        run_with_symmetry(task, formula_to_keep(task, &search->subject), search_and_keep,
                          &(struct symmetric_search){search, task->pool});
}

static bool stays_within(const struct value_search *search, int32_t ceiling) {
    return !search->values.count || LAST(&search->values).last <= position_of_value(ceiling_value(ceiling));
}

static bool is_unbounded(const struct task *task, const struct subject *subject) {
    if (subject_stopwatch(task, subject))
        stopwatch_give_up(task->pool, subject_stopwatch(task, subject), "they show no bound");
    struct task branch = task_branch(task);
    branch.options.without |= REDUCTION_HULLS; // an error among their states could not be told from a real one
    const bool unbounded = clock_is_unbounded(
        graph_of_network(&branch, formula_always(branch.pool, RUNS_DIVERGENT, subject->condition)), subject);
    pool_destroy(branch.pool);
    return unbounded;
}

// In the results of these three, only what the query asks for is exact.
static struct intervals find_supremum(const struct task *task, const struct subject *subject) {
    struct value_search search = {*subject, first_ceiling(task, subject), .upper = NO_CEILING};
    for (uint32_t doublings = 0;; doublings++) {
        search_values(task, &search);
        if (stays_within(&search, search.lower))
            return search.values;
        if (search.waits_from != ENDLESS || (doublings == DOUBLINGS_BEFORE_PROOF && is_unbounded(task, subject))) {
            LAST(&search.values).last = ENDLESS;
            return search.values;
        }
        search.lower = doubled(task, search.lower);
    }
}

static struct intervals find_infimum(const struct task *task, const struct subject *subject) {
    struct value_search search = {*subject, NO_CEILING, .upper = first_ceiling(task, subject)};
    for (;; search.upper = doubled(task, search.upper)) {
        search_values(task, &search);
        if (!search.values.count || search.values.items[0].first <= position_of_value(ceiling_value(search.upper)))
            return search.values;
    }
}

// The position from which on the search proves that the clock takes every value, or ENDLESS.
static int64_t start_of_last_interval(const struct task *task, struct value_search *search) {
    const int64_t ceiling = ceiling_value(search->lower);
    if (search->waits_from <= position_of_value(ceiling))
        return search->waits_from;
    const enum repetition repetition = search->recurrence ? recurrence_judge(search->recurrence) : REPETITION_UNKNOWN;
    const struct interval period = {position_of_value(ceiling / 2), position_of_value(ceiling)};
    if (repetition != REPETITION_UNKNOWN && intervals_cover(&search->values, period))
        return period.first;
    if (repetition == REPETITION_EXACT)
        pool_fail(task->pool, FAULT_OVERFLOW, "%s has infinitely many intervals: they repeat for ever from %" PRId64,
                  span_text(task->pool, search->subject.measure->span), ceiling / 2);
    return ENDLESS;
}

static struct intervals find_intervals(const struct task *task, const struct subject *subject) {
    const struct ceilings *ceilings = own_ceilings(task, subject);
    if (subject_stopwatch(task, subject))
        stopwatch_give_up(task->pool, subject_stopwatch(task, subject), "no run can confirm an interval of a clock");
    int32_t ceiling = doubled(task, first_ceiling(task, subject));
    bool unbounded = false;
    for (uint32_t doublings = 0;; doublings++, ceiling = doubled(task, ceiling)) {
        struct task branch = task_branch(task);
        struct value_search search = {*subject, ceiling, .upper = ceiling};
        if (doublings)
            search.recurrence = recurrence_create(&branch, ceilings, subject->clock, ceiling_value(ceiling) / 2);
        search_values(task, &search);
        if (stays_within(&search, ceiling))
            return search.values;
        const int64_t start = start_of_last_interval(task, &search);
        pool_destroy(branch.pool);
        if (start != ENDLESS) {
            intervals_add(&search.values, (struct interval){start, ENDLESS});
            return search.values;
        }
        unbounded |= doublings == DOUBLINGS_BEFORE_PROOF && is_unbounded(task, subject);
        if (unbounded && doublings == DOUBLINGS_FOR_GAPS)
            pool_fail(task->pool, FAULT_OVERFLOW, "%s has no bound, and no last interval was found up to %" PRId64,
                      span_text(task->pool, subject->measure->span), ceiling_value(ceiling));
    }
}

static void add_clock(const struct task *task, enum query_kind kind, struct subject subject, struct intervals *all) {
    struct intervals values = kind == QUERY_SUPREMUM  ? find_supremum(task, &subject)
                              : kind == QUERY_INFIMUM ? find_infimum(task, &subject)
                                                      : find_intervals(task, &subject);
    if (subject_stopwatch(task, &subject))
        confirm_values(task, kind, &subject, &values);
    FOR_EACH (interval, &values)
        intervals_add(all, *interval);
}

// With a variable index, a first search finds the clocks that it picks.
static struct intervals find_values(const struct task *task, const struct query *query, const struct measure *measure) {
    struct value_search search = {.subject = {query->formula, measure, 0}};
    if (!measure->clock || subject_has_variable_index(&search.subject))
        search_values(task, &search);
    if (!measure->clock && subject_stopwatch(task, &search.subject))
        confirm_values(task, query->kind, &search.subject, &search.values);
    if (!measure->clock)
        return search.values;
    struct intervals values = {.pool = task->pool};
    if (!subject_has_variable_index(&search.subject))
        add_clock(task, query->kind, (struct subject){query->formula, measure, measure->clock}, &values);
    FOR_EACH (picked, &search.values)
        for (int64_t clock = picked->first; clock <= picked->last; clock++)
            add_clock(task, query->kind, (struct subject){query->formula, measure, (uint32_t)clock}, &values);
    intervals_merge(&values);
    return values;
}

static const char *values_text(struct pool *pool, enum query_kind kind, const struct intervals *values, bool of_clock) {
    if (values->count == 0)
        return "none";
    const int64_t first = values->items[0].first;
    const int64_t last = LAST(values).last;
    if (kind == QUERY_INFIMUM)
        return of_clock ? lower_end_text(pool, first) : string_format(pool, ">=%" PRId64, first);
    if (kind != QUERY_SUPREMUM)
        return intervals_text(pool, values, of_clock);
    if (last == ENDLESS)
        return "unbounded";
    return of_clock ? upper_end_text(pool, last) : string_format(pool, "<=%" PRId64, last);
}

const char *answer_extremum(const struct task *task, const struct query *query) {
    struct text bounds = {.pool = task->result->pool};
    const bool lists_intervals = query->kind != QUERY_SUPREMUM && query->kind != QUERY_INFIMUM;
    FOR_EACH (measure, &query->measures) {
        const struct intervals values = find_values(task, query, measure);
        text_separate(&bounds, lists_intervals ? "; " : ", ");
        text_add(&bounds, "%s", values_text(task->pool, query->kind, &values, measure->clock != 0));
    }
    if (string_starts_with(text_string(&bounds), "none"))
        task_warn(task, "no reachable state satisfies the condition, so there is nothing to measure");
    credit_zone_search(task);
    return text_string(&bounds);
}
