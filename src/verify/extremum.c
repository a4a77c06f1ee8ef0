// sup and inf. Extrapolation blurs a clock only above its ceiling, so a search is exact if what it finds is within the
// ceiling that it used; otherwise the ceiling doubles.
#include "base/text.h"
#include "step/predicate.h"
#include "verify/routes.h"
#include "verify/trial.h"

#include <inttypes.h>

// After this many doublings, it is worth asking whether there is a bound at all.
enum { DOUBLINGS_BEFORE_PROOF = 2 };

struct extremum {
    const struct query *query;
    const struct measure *measure;
    bool upwards;
    int32_t ceiling;
    struct evaluator evaluator;
    struct zone *zone;
    bool found, endless;
    int64_t best; // the largest value or bound of the measure; for inf, of its negation
};

static void note(struct extremum *extremum, int64_t value) {
    extremum->best = extremum->found ? max64(extremum->best, value) : value;
    extremum->found = true;
}

static bool exceeds_ceiling(const struct extremum *extremum) {
    if (!extremum->found || !extremum->measure->clock)
        return false;
    return extremum->upwards ? extremum->best > bound_make(extremum->ceiling, false)
                             : extremum->best < bound_make(-extremum->ceiling, false);
}

static bool measure_zone(void *context, struct search *search, uint32_t node) {
    struct extremum *extremum = context;
    const struct formula *condition = extremum->query->formula;
    const struct frame *frame = store_record_of(&search->store, node)->frame;
    const uint32_t place = frame->places[extremum->measure->clock];
    evaluator_load(&extremum->evaluator, store_record_of(&search->store, node)->state, frame);
    if (!store_decode_valid(&search->store, node, extremum->zone))
        return false;
    struct federation points = evaluator_select(&extremum->evaluator, condition, extremum->zone);
    if (points.count && !place) {
        const int64_t value = machine_evaluate(&extremum->evaluator.stepper.machine, extremum->measure->entry);
        note(extremum, extremum->upwards ? value : -value);
    }
    for (uint32_t i = 0; place && i < points.count; i++)
        note(extremum, extremum->upwards ? zone_at(points.items[i], place, 0) : zone_at(points.items[i], 0, place));
    extremum->endless |= place && points.count && extremum->upwards && !condition->timed && frame_waits_for_ever(frame);
    federation_clear(&points);
    return extremum->upwards && exceeds_ceiling(extremum);
}

static void measure_all(const struct task *task, struct extremum *extremum) {
    struct task branch = task_branch(task);
    const struct ceiling extra = {extremum->measure->clock, extremum->upwards ? extremum->ceiling : NO_CEILING,
                                  extremum->upwards ? NO_CEILING : extremum->ceiling};
    const struct observation observation = {extremum->query->formula, task->clock_count, .extra = extra};
    struct search search;
    evaluator_init(&extremum->evaluator, branch.pool, task->network, task->program);
    extremum->zone = zone_create(branch.pool, task->clock_count);
    search_init(&search, &branch, observation);
    search.goal = extremum->query->formula;
    search.visit = measure_zone;
    search.context = extremum;
    extremum->found = false;
    search_run_with_trial(&search);
    pool_destroy(branch.pool);
}

const char *upper_bound_text(struct pool *pool, bound_t bound) {
    return string_format(pool, "%s%" PRId64, bound_is_strict(bound) ? "<" : "<=", bound_value(bound));
}

static const char *bound_text(struct pool *pool, const struct extremum *extremum) {
    const bound_t bound = extremum->best;
    if (!extremum->found)
        return "none";
    if (!extremum->measure->clock)
        return string_format(pool, extremum->upwards ? "<=%d" : ">=%d",
                             (int32_t)(extremum->upwards ? extremum->best : -extremum->best));
    if (extremum->upwards)
        return upper_bound_text(pool, bound);
    return string_format(pool, "%s%" PRId64, bound_is_strict(bound) ? ">" : ">=", -bound_value(bound));
}

static const char *answer_measure(const struct task *task, const struct query *query, const struct measure *measure) {
    struct extremum extremum = {.query = query, .measure = measure, .upwards = query->kind == QUERY_SUPREMUM};
    const struct observation observation = {.formula = query->formula, .clock_count = task->clock_count};
    extremum.ceiling = (int32_t)min64(max64(1, ceilings_largest(task_ceilings(task, observation), task->network)),
                                      LARGEST_CLOCK_CONSTANT);
    for (uint32_t doublings = 0;; doublings++) {
        measure_all(task, &extremum);
        if (!exceeds_ceiling(&extremum))
            return bound_text(task->result->pool, &extremum);
        const bool at_limit = extremum.ceiling == LARGEST_CLOCK_CONSTANT;
        const bool proves = doublings == DOUBLINGS_BEFORE_PROOF || (at_limit && doublings < DOUBLINGS_BEFORE_PROOF);
        if (extremum.endless || (extremum.upwards && proves && clock_is_unbounded(task, query->formula, measure)))
            return "unbounded";
        if (at_limit)
            pool_fail(task->pool, FAULT_OVERFLOW, "the bound is above the limit of %d", LARGEST_CLOCK_CONSTANT);
        extremum.ceiling = min32(2 * extremum.ceiling, LARGEST_CLOCK_CONSTANT);
    }
}

const char *answer_extremum(const struct task *task, const struct query *query) {
    struct text bounds = {.pool = task->result->pool};
    FOR_EACH (measure, &query->measures) {
        text_separate(&bounds, ", ");
        text_add(&bounds, "%s", answer_measure(task, query, measure));
    }
    if (string_starts_with(text_string(&bounds), "none"))
        task_warn(task, "no reachable state satisfies the condition, so there is nothing to measure");
    task->result->engine = ENGINE_FORWARD;
    return text_string(&bounds);
}
