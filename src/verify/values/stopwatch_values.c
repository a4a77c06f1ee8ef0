#include "verify/values/stopwatch_values.h"

#include "base/text.h"
#include "verify/methods.h"

#include <inttypes.h>

// Each takes a search of its own.
enum { MOST_LISTED_VALUES = 256 };

const struct ceilings *subject_stopwatch(const struct task *task, const struct subject *subject) {
    if (!task->network->has_rates)
        return NULL;
    const struct ceilings *ceilings = task_ceilings(
        task, (struct observation){subject->condition, task->clock_count, .extra = {subject->clock, 1, 1}});
    return ceilings->stopwatch ? ceilings : NULL;
}

static const struct formula *compare(struct program *program, const struct term *term, enum term_kind kind,
                                     int64_t value) {
    const struct term *constant = term_constant(program->pool, term->span, (int32_t)value);
    return formula_from_term(program, term_binary(program->pool, term->span, kind, term, constant));
}

static const struct formula *comparison_of(struct program *program, const struct subject *subject, enum term_kind kind,
                                           int64_t position) {
    if (!subject->clock)
        return compare(program, subject->measure->term, kind, position);
    const struct formula *bound = formula_constraint(
        program->pool, kind == TERM_GREATER_EQUAL ? constraint_make(0, subject->clock, 1 - position)
                                                  : constraint_make(subject->clock, 0, position + 1));
    if (!subject_has_variable_index(subject))
        return bound;
    return formula_binary(program->pool, FORMULA_AND,
                          compare(program, subject->measure->clock_term, TERM_EQUAL, subject->clock), bound);
}

// Whether a run reaches the condition with a value, or a clock's position, that compares so.
static bool is_reached(const struct task *task, const struct subject *subject, enum term_kind kind, int64_t position) {
    struct task quiet = task_branch(task);
    struct program program;
    program_extend(&program, quiet.pool, task->program);
    quiet.program = &program;
    quiet.options.no_trace = true;
    const struct formula *goal =
        formula_binary(quiet.pool, FORMULA_AND, subject->condition, comparison_of(&program, subject, kind, position));
    const bool reached = !decide(&quiet, formula_not(quiet.pool, formula_eventually(quiet.pool, goal)));
    pool_destroy(quiet.pool);
    return reached;
}

// Bisects between the end that the zones show, which is usually right, and one at which any run would do.
static void confirm_end(const struct task *task, const struct subject *subject, bool largest,
                        struct intervals *values) {
    const enum term_kind kind = largest ? TERM_GREATER_EQUAL : TERM_LESS_EQUAL;
    int64_t missed = largest ? LAST(values).last : values->items[0].first;
    int64_t reached = missed;
    if (!is_reached(task, subject, kind, missed)) {
        // For a clock, the search that found the values was exact at one end only.
        const int64_t far_end = largest ? values->items[0].first : LAST(values).last;
        reached = subject->clock ? 0 : far_end;
        if (!is_reached(task, subject, subject->clock ? TERM_GREATER_EQUAL : kind, reached)) {
            values->count = values->merged_count = 0;
            return;
        }
        if (subject->clock && !largest)
            for (reached = 2 * missed + 2; !is_reached(task, subject, kind, reached);)
                reached *= 2;
    }
    while (reached - missed > 1 || missed - reached > 1) {
        const int64_t middle = missed + (reached - missed) / 2;
        *(is_reached(task, subject, kind, middle) ? &reached : &missed) = middle;
    }
    if (subject->clock && reached % 2)
        stopwatch_give_up(task->pool, subject_stopwatch(task, subject),
                          string_format(task->pool, "runs show only that the bound is from %" PRId64 " to %" PRId64,
                                        reached / 2, reached / 2 + 1));
    values->count = values->merged_count = 0;
    intervals_add(values, (struct interval){reached, reached});
}

static void confirm_each(const struct task *task, const struct subject *subject, struct intervals *values) {
    struct intervals reached = {.pool = values->pool};
    int64_t count = 0;
    FOR_EACH (interval, values)
        count += interval->last - interval->first + 1;
    if (count > MOST_LISTED_VALUES)
        stopwatch_give_up(task->pool, subject_stopwatch(task, subject), "they show too many values to confirm");
    FOR_EACH (interval, values)
        for (int64_t value = interval->first; value <= interval->last; value++)
            if (is_reached(task, subject, TERM_EQUAL, value))
                intervals_add(&reached, (struct interval){value, value});
    intervals_merge(&reached);
    *values = reached;
}

void confirm_values(const struct task *task, enum query_kind kind, const struct subject *subject,
                    struct intervals *values) {
    if (values->count == 0)
        return;
    if (subject->clock && kind == QUERY_SUPREMUM && LAST(values).last == ENDLESS)
        stopwatch_give_up(task->pool, subject_stopwatch(task, subject), "they show no bound");
    if (kind == QUERY_BOUNDS)
        confirm_each(task, subject, values);
    else
        confirm_end(task, subject, kind == QUERY_SUPREMUM, values);
}
