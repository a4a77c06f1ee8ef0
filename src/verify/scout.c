#include "verify/scout.h"

#include "verify/search.h"
#include "verify/tracker.h"

// If one sample in four is real, the hulls have cost less than the zones of a crowded store would.
enum { FIRST_SAMPLING = 4096, SAMPLES = 8, SAMPLES_FOR_EACH_REAL_ONE = 4, FREE_STEPS = 10000 };

struct attempt {
    struct task task;
    struct search search;
    struct tracker tracker;
    state_vector path;
    uint64_t next_sampling;
    bool found, doubtful;
};

static bool is_real(struct attempt *attempt, uint32_t node, const struct formula *goal) {
    attempt->path.count = 0;
    search_path(&attempt->search, node, &attempt->path);
    return tracker_follow(&attempt->tracker, &attempt->path, goal);
}

// Following paths may take no more work than the search does.
static bool confirm(void *context, struct search *search, uint32_t node) {
    struct attempt *attempt = context;
    if (!search->keeps_hulls)
        search_path(search, node, &attempt->path);
    attempt->doubtful = true;
    attempt->found = !search->keeps_hulls ||
                     (attempt->tracker.steps < search->visited + FREE_STEPS && is_real(attempt, node, search->goal));
    return attempt->found;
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

enum method { METHOD_EXACT_WHILE_ROOMY, METHOD_HULLS, METHOD_EXACT };

// Returns false if the method gave up.
static bool try_method(struct scout *scout, enum method method, enum answer *answer) {
    struct attempt attempt = {task_branch(scout->task), .next_sampling = FIRST_SAMPLING};
    struct search *search = &attempt.search;
    const uint32_t clock_count = scout->goal ? attempt.task.clock_count : attempt.task.network->clocks.count;
    search_init(search, &attempt.task, (struct observation){.formula = scout->goal, .clock_count = clock_count});
    search->goal = scout->goal;
    search->visit = confirm;
    search->context = &attempt;
    search->lists_states = !scout->goal;
    // A hull would join zones from the two sides of a diagonal, so with one the first method is the last.
    if (method != METHOD_EXACT && search->ceilings->diagonals.count == 0) {
        search->keeps_hulls = method == METHOD_HULLS;
        search->gives_up = search->keeps_hulls ? hulls_are_too_coarse : search_is_crowded;
    }
    if (search->keeps_hulls) {
        *attempt.task.hulls_used = true;
        tracker_init(&attempt.tracker, &attempt.task, search->ceilings);
    }
    const bool stopped = search_run(search);
    if (!attempt.found && (stopped || (attempt.doubtful && scout->must_decide))) {
        pool_destroy(attempt.task.pool);
        return false;
    }
    scout->states = attempt.found ? attempt.path : search->states;
    *answer = attempt.found ? ANSWER_TRUE : attempt.doubtful ? ANSWER_OPEN : ANSWER_FALSE;
    return true;
}

static enum method first_method(const struct task *task) {
    const struct census *census = task_census(task);
    if (!task->hulls_used || task->options.trace_choice == TRACE_SHORTEST)
        return METHOD_EXACT;
    return task->options.eager_hulls || (census && census->crowded) ? METHOD_HULLS : METHOD_EXACT_WHILE_ROOMY;
}

enum answer scout_run(struct scout *scout) {
    enum answer answer = ANSWER_OPEN;
    for (enum method method = first_method(scout->task); !try_method(scout, method, &answer);)
        method++;
    return answer;
}
