#include "engine/forward/goal_search.h"

#include "engine/forward/local_time_probe.h"
#include "engine/forward/path_feasibility.h"
#include "engine/forward/spread/leader.h"

enum {
    FIRST_SAMPLING = 4096, // discrete states; and again whenever they have doubled
    SAMPLES = 8,
    SAMPLES_FOR_EACH_REAL_ONE = 4, // at worst, for the hulls to cost less than the zones of a crowded store
    FREE_STEPS = 10000,
    STEPS_FOR_EACH_FETCH = 16, // of a state from another rank
    MOST_MISSES = 16,          // of a goal that local time has shown to be reachable

    FEWEST_LATEST_ZONES = 5000,
    LATEST_ZONES_FOR_EACH_STATE = 3,
};

struct size {
    uint64_t zones, states;
};

struct attempt {
    const struct goal_search *setup;
    struct task task;
    struct search search;
    struct path_checker checker;
    state_vector path;
    uint64_t next_sampling;
    struct size milestone;
    uint32_t misses; // paths to the goal that were not confirmed
    bool found;
};

static bool is_real(struct attempt *attempt, uint32_t node, const struct formula *goal) {
    attempt->path.count = 0;
    search_path(&attempt->search, node, attempt->task.pool, &attempt->path);
    if (search_has_real_paths(&attempt->search))
        return true;
    if (!attempt->checker.successors.zone)
        path_checker_init(&attempt->checker, &attempt->task, attempt->search.ceilings);
    attempt->checker.steps += attempt->search.peers ? (uint64_t)STEPS_FOR_EACH_FETCH * attempt->path.count : 0;
    return path_is_feasible(&attempt->checker, &attempt->path, goal);
}

// Following paths may take no more work than the search does.
static bool confirm(void *context, struct search *search, uint32_t node) {
    struct attempt *attempt = context;
    attempt->found = attempt->checker.steps < search->visited + FREE_STEPS && is_real(attempt, node, search->goal);
    attempt->misses += !attempt->found;
    return attempt->found || (search->timelines && attempt->misses == MOST_MISSES);
}

static bool hulls_are_too_coarse(void *context, const struct search *search) {
    struct attempt *attempt = context;
    const index_vector *recent = &search->batch;
    if (search_state_count(search) < attempt->next_sampling || recent->count == 0)
        return false;
    attempt->next_sampling = 2 * search_state_count(search);
    const uint32_t samples = (uint32_t)min64(SAMPLES, recent->count);
    uint32_t real = 0;
    for (uint32_t i = 0; i < samples && real * SAMPLES_FOR_EACH_REAL_ONE < samples; i++)
        real += is_real(attempt, recent->items[(uint64_t)i * recent->count / samples], NULL);
    return real * SAMPLES_FOR_EACH_REAL_ONE < samples;
}

// The latest zones tell long before the whole store does.
static bool is_getting_crowded(struct attempt *attempt, const struct search *search) {
    const struct size now = {search_zone_count(search), search_state_count(search)};
    const struct size before = attempt->milestone;
    if (now.zones < before.zones + before.zones / 4 + FEWEST_LATEST_ZONES)
        return false;
    attempt->milestone = now;
    return now.zones - before.zones > LATEST_ZONES_FOR_EACH_STATE * (now.states - before.states);
}

static bool is_too_crowded(struct attempt *attempt, const struct search *search) {
    const uint64_t most = attempt->setup->most_crowded_zones;
    const bool is_crowded = is_getting_crowded(attempt, search) || passed_is_crowded(&search->passed);
    return most && search_zone_count(search) > most && is_crowded;
}

static bool should_stop(void *context, const struct search *search) {
    const struct goal_search *setup = ((const struct attempt *)context)->setup;
    if (setup->beside && setup->beside(setup->context))
        return true;
    return setup->keeps_hulls ? hulls_are_too_coarse(context, search) : is_too_crowded(context, search);
}

static enum goal_outcome attempt_search(struct goal_search *setup, bool may_use_local_time) {
    struct attempt attempt = {setup, task_branch(setup->task), .next_sampling = FIRST_SAMPLING};
    struct search *search = &attempt.search;
    *search = (struct search){.ceilings = setup->ceilings,
                              .task = &attempt.task,
                              .goal = setup->goal,
                              .visit = confirm,
                              .context = &attempt,
                              .lists_states = !setup->goal,
                              .may_spread = setup->goal,
                              .keeps_hulls = setup->keeps_hulls,
                              .now_and_then = {should_stop, &attempt}};
    const bool stopped = may_use_local_time ? search_run_with_probe(search) : search_run_spread(search);
    if (attempt.found || !(stopped || attempt.misses)) {
        setup->states = attempt.found ? attempt.path : search->states;
        return attempt.found ? GOAL_REACHED : GOAL_UNREACHABLE;
    }
    pool_destroy(attempt.task.pool);
    return attempt.misses && !(stopped && setup->keeps_hulls) ? GOAL_UNCONFIRMED : GOAL_SEARCH_STOPPED;
}

// Local time does not keep the order of independent moves, so its path to a real goal may be none that a run takes.
enum goal_outcome goal_search_run(struct goal_search *search) {
    const enum goal_outcome outcome = attempt_search(search, search->may_use_local_time);
    return outcome == GOAL_UNCONFIRMED && !search->keeps_hulls ? attempt_search(search, false) : outcome;
}
