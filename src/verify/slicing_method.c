#include "verify/slicing_method.h"

#include "base/text.h"

struct slice {
    const struct inquiry *inquiry;
    bool (*decide)(const struct task *, const struct formula *);
    struct task task;
    name_vector names;
    bool proves;
};

// The bits that a search resets in every state already.
static const state_word *always_dead(const struct task *task) {
    const uint32_t words = task->network->state_words;
    state_word *dead = NEW_ARRAY(task->pool, state_word, words);
    for (uint32_t word = 0; task->liveness && word < words; word++) {
        dead[word] = task->liveness->variables[word];
        for (size_t location = 0; location < task->network->locations.count; location++)
            dead[word] &= ~task->liveness->live[location * words + word];
    }
    return dead;
}

static void decide_slice(void *argument) {
    struct slice *slice = argument;
    struct task *task = &slice->task;
    const term_vector observed = formula_terms(task->pool, slice->inquiry->goal);
    task->forgetting = forgetting_slice(task->pool, task->network, task->program, &observed, task->forgetting,
                                        always_dead(task), &slice->names);
    if (!task->forgetting)
        return;
    task_log(task, "slicing: starting a search without %u variables", slice->names.count);
    slice->proves = slice->decide(task, slice->inquiry->whole) == slice->inquiry->negated;
}

static const char *list_names(struct pool *pool, const name_vector *names) {
    enum { MOST_NAMED = 4 };
    struct text text = {.pool = pool};
    for (uint32_t i = 0; i < names->count && i < MOST_NAMED; i++)
        text_add(&text, "%s%s", i ? ", " : "", names->items[i]);
    if (names->count > MOST_NAMED)
        text_add(&text, " and %u more", names->count - MOST_NAMED);
    return text_string(&text);
}

// Where a value out of range disables a step, a variable that nothing reads still decides which steps there are.
bool try_slicing(struct inquiry *inquiry, bool (*decide)(const struct task *, const struct formula *)) {
    const struct task *task = inquiry->task;
    if (inquiry->has_tried_slicing || task->options.without & REDUCTION_SLICING || task->program->range_disables)
        return false;
    inquiry->has_tried_slicing = true;
    struct slice slice = {inquiry, decide, task_branch(task), .proves = false};
    struct result aside = {.pool = slice.task.pool};
    struct diagnostic fault;
    slice.task.result = &aside;
    slice.task.symmetry = NULL;
    slice.task.trace_to_error = NULL;
    slice.task.options.cache = NULL;
    slice.task.options.no_trace = true;
    slice.task.options.without |= REDUCTION_SLICING;
    const bool completed = pool_try(task->pool, decide_slice, &slice, &fault);
    inquiry->sliced = slice.proves ? list_names(task->pool, &slice.names) : NULL;
    pool_destroy(slice.task.pool);
    if (!completed && diagnostic_is_limit(&fault))
        pool_raise(task->pool, &fault);
    return slice.proves;
}

enum setback report_slice(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    if (!inquiry_complete_search(inquiry))
        task_warn(task, "the search left out what nothing depends on, and would not see it leave its range: %s",
                  inquiry->sliced);
    return inquiry_settle(inquiry, false);
}
