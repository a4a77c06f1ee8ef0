// sup, inf and bounds. A survey is exact if what it finds is within the ceiling that it used; otherwise the ceiling
// doubles.
#include "base/text.h"
#include "engine/forward/recurrence.h"
#include "engine/forward/survey.h"
#include "verify/routes.h"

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

static bool stays_within(const struct survey *survey, int32_t ceiling) {
    return !survey->values.count || LAST(&survey->values).last <= position_of_value(ceiling_value(ceiling));
}

// In the results of these three, only what the query asks for is exact.
static struct intervals find_supremum(const struct task *task, const struct subject *subject) {
    struct survey survey = {*subject, first_ceiling(task, subject), .upper = NO_CEILING};
    for (uint32_t doublings = 0;; doublings++) {
        survey_run(task, &survey);
        if (stays_within(&survey, survey.lower))
            return survey.values;
        if (survey.waits_from != ENDLESS ||
            (doublings == DOUBLINGS_BEFORE_PROOF && clock_is_unbounded(task, subject))) {
            LAST(&survey.values).last = ENDLESS;
            return survey.values;
        }
        survey.lower = doubled(task, survey.lower);
    }
}

static struct intervals find_infimum(const struct task *task, const struct subject *subject) {
    struct survey survey = {*subject, NO_CEILING, .upper = first_ceiling(task, subject)};
    for (;; survey.upper = doubled(task, survey.upper)) {
        survey_run(task, &survey);
        if (!survey.values.count || survey.values.items[0].first <= position_of_value(ceiling_value(survey.upper)))
            return survey.values;
    }
}

// The position from which on the survey proves that the clock takes every value, or ENDLESS.
static int64_t start_of_last_interval(const struct task *task, struct survey *survey) {
    const int64_t ceiling = ceiling_value(survey->lower);
    if (survey->waits_from <= position_of_value(ceiling))
        return survey->waits_from;
    const enum repetition repetition = survey->recurrence ? recurrence_judge(survey->recurrence) : REPETITION_UNKNOWN;
    const struct interval period = {position_of_value(ceiling / 2), position_of_value(ceiling)};
    if (repetition != REPETITION_UNKNOWN && intervals_cover(&survey->values, period))
        return period.first;
    if (repetition == REPETITION_EXACT)
        pool_fail(task->pool, FAULT_OVERFLOW, "%s has infinitely many intervals: they repeat for ever from %" PRId64,
                  span_text(task->pool, survey->subject.measure->span), ceiling / 2);
    return ENDLESS;
}

static struct intervals find_intervals(const struct task *task, const struct subject *subject) {
    const struct ceilings *ceilings = own_ceilings(task, subject);
    int32_t ceiling = doubled(task, first_ceiling(task, subject));
    bool unbounded = false;
    for (uint32_t doublings = 0;; doublings++, ceiling = doubled(task, ceiling)) {
        struct task branch = task_branch(task);
        struct survey survey = {*subject, ceiling, .upper = ceiling};
        if (doublings)
            survey.recurrence = recurrence_create(&branch, ceilings, subject->clock, ceiling_value(ceiling) / 2);
        survey_run(task, &survey);
        if (stays_within(&survey, ceiling))
            return survey.values;
        const int64_t start = start_of_last_interval(task, &survey);
        pool_destroy(branch.pool);
        if (start != ENDLESS) {
            intervals_add(&survey.values, (struct interval){start, ENDLESS});
            return survey.values;
        }
        unbounded |= doublings == DOUBLINGS_BEFORE_PROOF && clock_is_unbounded(task, subject);
        if (unbounded && doublings == DOUBLINGS_FOR_GAPS)
            pool_fail(task->pool, FAULT_OVERFLOW, "%s has no bound, and no last interval was found up to %" PRId64,
                      span_text(task->pool, subject->measure->span), ceiling_value(ceiling));
    }
}

static void add_clock(const struct task *task, enum query_kind kind, struct subject subject, struct intervals *all) {
    const struct intervals values = kind == QUERY_SUPREMUM  ? find_supremum(task, &subject)
                                    : kind == QUERY_INFIMUM ? find_infimum(task, &subject)
                                                            : find_intervals(task, &subject);
    FOR_EACH (interval, &values)
        intervals_add(all, *interval);
}

// With a variable index, a first survey finds the clocks that it picks.
static struct intervals find_values(const struct task *task, const struct query *query, const struct measure *measure) {
    struct survey survey = {.subject = {query->formula, measure, 0}};
    if (!measure->clock || subject_has_variable_index(&survey.subject))
        survey_run(task, &survey);
    if (!measure->clock)
        return survey.values;
    struct intervals values = {.pool = task->pool};
    if (!subject_has_variable_index(&survey.subject))
        add_clock(task, query->kind, (struct subject){query->formula, measure, measure->clock}, &values);
    FOR_EACH (picked, &survey.values)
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
    task->result->engine = ENGINE_FORWARD;
    return text_string(&bounds);
}
