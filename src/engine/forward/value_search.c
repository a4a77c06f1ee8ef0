#include "engine/forward/value_search.h"

#include "engine/forward/local_time_probe.h"
#include "engine/forward/recurrence.h"
#include "step/predicate.h"

struct collector {
    struct value_search *wanted;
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
static bool note_clock(struct value_search *wanted, const struct frame *frame, const struct federation *points) {
    bool above_ceiling = false;
    FOR_EACH (zone, points) {
        const struct interval values = interval_of_clock(*zone, frame->places[wanted->subject.clock]);
        intervals_add(&wanted->values, values);
        if (frame_waits_for_ever(frame) && !has_upper_bound(*zone))
            wanted->waits_from = min64(wanted->waits_from, values.first);
        above_ceiling |= values.last > position_of_value(ceiling_value(wanted->lower));
    }
    return above_ceiling && wanted->upper == NO_CEILING;
}

static bool note_points(struct collector *collector, const struct frame *frame, const struct federation *points) {
    struct value_search *wanted = collector->wanted;
    const struct subject *subject = &wanted->subject;
    if (subject->clock && !subject_has_variable_index(subject))
        return note_clock(wanted, frame, points);
    const int64_t value = machine_evaluate(&collector->evaluator.stepper.machine, subject->measure->entry);
    if (subject->clock)
        return value == subject->clock && note_clock(wanted, frame, points);
    intervals_add(&wanted->values, (struct interval){value, value});
    return false;
}

static bool visit(void *context, struct search *search, uint32_t node) {
    struct collector *collector = context;
    struct node_view view;
    if (!passed_decode_valid(&search->passed, node, &view, collector->zone))
        return false;
    if (collector->wanted->recurrence)
        recurrence_note(collector->wanted->recurrence, view.state, &view.frame, collector->zone);
    evaluator_load(&collector->evaluator, view.state, &view.frame);
    struct federation points =
        evaluator_select(&collector->evaluator, collector->wanted->subject.condition, collector->zone);
    const bool stops = points.count && note_points(collector, &view.frame, &points);
    federation_clear(&points);
    return stops;
}

void value_search_run(const struct task *task, struct value_search *wanted) {
    const struct formula *condition = wanted->subject.condition;
    const struct ceiling extra = {wanted->subject.clock, wanted->lower, wanted->upper};
    struct task branch = task_branch(task);
    struct collector collector = {wanted, .zone = zone_create(branch.pool, task->clock_count)};
    struct search search;
    wanted->values = (struct intervals){.pool = task->pool};
    wanted->waits_from = ENDLESS;
    task_init_evaluator(task, branch.pool, &collector.evaluator);
    search_init(&search, &branch, (struct observation){condition, task->clock_count, .extra = extra});
    search.goal = wanted->recurrence ? formula_true(branch.pool) : condition;
    search.visit = visit;
    search.may_spread = !wanted->recurrence; // which keeps the states that it sees
    search.context = &collector;
    search_run_with_probe(&search);
    pool_destroy(branch.pool);
    intervals_merge(&wanted->values);
}
