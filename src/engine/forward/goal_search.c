#include "engine/forward/goal_search.h"

#include "engine/forward/local_time_probe.h"
#include "engine/forward/path_feasibility.h"

enum {
    FIRST_SAMPLING = 4096, // discrete states; and again whenever they have doubled
    SAMPLES = 8,
    SAMPLES_FOR_EACH_REAL_ONE = 4, // at worst, for the hulls to cost less than the zones of a crowded store
    FREE_STEPS = 10000,
    MOST_MISSES = 16, // of a goal that local time has shown to be reachable
    SECOND_TRY_ZONES = 1000000,
};

struct attempt {
    struct task task;
    struct search search;
    struct tracker tracker;
    state_vector path;
    uint64_t next_sampling;
    uint32_t misses; // paths to the goal that were not confirmed
    bool found;
};

static bool is_real(struct attempt *attempt, uint32_t node, const struct formula *goal) {
    attempt->path.count = 0;
    search_path(&attempt->search, node, attempt->task.pool, &attempt->path);
    if (search_has_real_paths(&attempt->search))
        return true;
    if (!attempt->tracker.successors.zone)
        tracker_init(&attempt->tracker, &attempt->task, attempt->search.ceilings);
    return tracker_follow(&attempt->tracker, &attempt->path, goal);
}

// Following paths may take no more work than the search does.
static bool confirm(void *context, struct search *search, uint32_t node) {
    struct attempt *attempt = context;
    attempt->found = attempt->tracker.steps < search->visited + FREE_STEPS && is_real(attempt, node, search->goal);
    attempt->misses += !attempt->found;
    return attempt->found || (search->timelines && attempt->misses == MOST_MISSES);
}

static bool hulls_are_too_coarse(void *context, const struct search *search) {
    struct attempt *attempt = context;
    const index_vector *recent = &search->batch;
    if (records_count(&search->store.records) < attempt->next_sampling || recent->count == 0)
        return false;
    attempt->next_sampling = 2 * records_count(&search->store.records);
    const uint32_t samples = (uint32_t)min64(SAMPLES, recent->count);
    uint32_t real = 0;
    for (uint32_t i = 0; i < samples && real * SAMPLES_FOR_EACH_REAL_ONE < samples; i++)
        real += is_real(attempt, recent->items[(uint64_t)i * recent->count / samples], NULL);
    return real * SAMPLES_FOR_EACH_REAL_ONE < samples;
}

// Forward and backward searches each defeat the other on some models, so the exact one gets a long second try.
static bool second_try_is_spent(void *context, const struct search *search) {
    (void)context;
    return store_node_count(&search->store) > SECOND_TRY_ZONES && store_is_crowded(&search->store);
}

enum method { METHOD_FIRST_TRY, METHOD_HULLS, METHOD_SECOND_TRY, METHOD_EXACT };
enum finding { FOUND_GOAL, FOUND_NONE, FOUND_DOUBT, GAVE_UP };

// Where hulls work, they cost less than local time.
static bool may_try_local_time(const struct scout *scout, enum method method) {
    return !scout->needs_real_paths && method != METHOD_HULLS &&
           (method != METHOD_FIRST_TRY || scout->task->options.eager_local_time);
}

static enum finding try_method(struct scout *scout, enum method method) {
    static bool (*const limits[])(void *, const struct search *) = {search_is_crowded, hulls_are_too_coarse,
                                                                    second_try_is_spent, NULL};
    struct attempt attempt = {task_branch(scout->task), .next_sampling = FIRST_SAMPLING};
    struct search *search = &attempt.search;
    const uint32_t clock_count = scout->goal ? attempt.task.clock_count : attempt.task.network->clocks.count;
    search_init(search, &attempt.task, (struct observation){.formula = scout->goal, .clock_count = clock_count});
    if (search->ceilings->diagonals.count) // a hull would join zones from the two sides of one
        method = METHOD_EXACT;
    search->goal = scout->goal;
    search->visit = confirm;
    search->context = &attempt;
    search->lists_states = !scout->goal;
    search->now_and_then = (struct search_check){limits[method], &attempt};
    search->keeps_hulls = method == METHOD_HULLS;
    if (search->keeps_hulls)
        *attempt.task.hulls_used = true;
    const bool stopped = may_try_local_time(scout, method) ? search_run_with_trial(search) : search_run(search);
    if (!attempt.found && (stopped || attempt.misses)) {
        pool_destroy(attempt.task.pool);
        if (search->keeps_hulls || !attempt.misses)
            return stopped ? GAVE_UP : FOUND_DOUBT;
        scout->needs_real_paths = true;
        return try_method(scout, method);
    }
    scout->states = attempt.found ? attempt.path : search->states;
    return attempt.found ? FOUND_GOAL : FOUND_NONE;
}

static enum method first_method(const struct task *task) {
    const struct census *census = task_census(task);
    if (!task->hulls_used || task->options.trace_choice == TRACE_SHORTEST)
        return METHOD_EXACT;
    return task->options.eager_hulls || (census && census->crowded) ? METHOD_HULLS : METHOD_FIRST_TRY;
}

enum answer scout_run(struct scout *scout) {
    const enum method method = first_method(scout->task);
    enum finding finding = try_method(scout, method);
    if (method == METHOD_FIRST_TRY && finding == GAVE_UP)
        finding = try_method(scout, METHOD_HULLS);
    if (finding == GAVE_UP || (finding == FOUND_DOUBT && scout->must_decide))
        finding = try_method(scout, METHOD_EXACT);
    else if (finding == FOUND_DOUBT && !scout->task->options.eager_hulls)
        finding = try_method(scout, METHOD_SECOND_TRY);
    return finding == FOUND_GOAL ? ANSWER_TRUE : finding == FOUND_NONE ? ANSWER_FALSE : ANSWER_OPEN;
}
