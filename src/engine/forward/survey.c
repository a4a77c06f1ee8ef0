#include "engine/forward/survey.h"

#include "engine/forward/local_time_probe.h"
#include "engine/forward/recurrence.h"
#include "step/predicate.h"

struct surveyor {
    struct survey *survey;
    struct evaluator evaluator;
    struct zone *zone;
};

static bool has_upper_bound(const struct zone *zone) {
    for (uint32_t place = 1; place < zone->dimension; place++)
        if (zone_at(zone, place, 0) != BOUND_INFINITY)
            return true;
    return false;
}

// Returns whether the search can stop.
static bool note_clock(struct survey *survey, const struct frame *frame, const struct federation *points) {
    bool above_ceiling = false;
    FOR_EACH (zone, points) {
        const struct interval values = interval_of_clock(*zone, frame->places[survey->subject.clock]);
        intervals_add(&survey->values, values);
        if (frame_waits_for_ever(frame) && !has_upper_bound(*zone))
            survey->waits_from = min64(survey->waits_from, values.first);
        above_ceiling |= values.last > position_of_value(ceiling_value(survey->lower));
    }
    return above_ceiling && survey->upper == NO_CEILING;
}

static bool note_points(struct surveyor *surveyor, const struct frame *frame, const struct federation *points) {
    struct survey *survey = surveyor->survey;
    const struct subject *subject = &survey->subject;
    if (subject->clock && !subject_has_variable_index(subject))
        return note_clock(survey, frame, points);
    const int64_t value = machine_evaluate(&surveyor->evaluator.stepper.machine, subject->measure->entry);
    if (subject->clock)
        return value == subject->clock && note_clock(survey, frame, points);
    intervals_add(&survey->values, (struct interval){value, value});
    return false;
}

static bool visit(void *context, struct search *search, uint32_t node) {
    struct surveyor *surveyor = context;
    const struct record *record = store_record_of(&search->store, node);
    if (!store_decode_valid(&search->store, node, surveyor->zone))
        return false;
    if (surveyor->survey->recurrence)
        recurrence_note(surveyor->survey->recurrence, record->state, record->frame, surveyor->zone);
    evaluator_load(&surveyor->evaluator, record->state, record->frame);
    struct federation points =
        evaluator_select(&surveyor->evaluator, surveyor->survey->subject.condition, surveyor->zone);
    const bool stops = points.count && note_points(surveyor, record->frame, &points);
    federation_clear(&points);
    return stops;
}

void survey_run(const struct task *task, struct survey *survey) {
    const struct formula *condition = survey->subject.condition;
    const struct ceiling extra = {survey->subject.clock, survey->lower, survey->upper};
    struct task branch = task_branch(task);
    struct surveyor surveyor = {survey, .zone = zone_create(branch.pool, task->clock_count)};
    struct search search;
    survey->values = (struct intervals){.pool = task->pool};
    survey->waits_from = ENDLESS;
    evaluator_init(&surveyor.evaluator, branch.pool, task->network, task->program);
    search_init(&search, &branch, (struct observation){condition, task->clock_count, .extra = extra});
    search.goal = survey->recurrence ? formula_true(branch.pool) : condition;
    search.visit = visit;
    search.context = &surveyor;
    search_run_with_trial(&search);
    pool_destroy(branch.pool);
    intervals_merge(&survey->values);
}
