#include "engine/forward/local_time_probe.h"

enum {
    FIRST_MILESTONE = 256, // zones
    MILESTONE_GROWTH = 4,
    LEAD_OVER_MILESTONE = 64, // how much larger the search must be before any but the first is tried
    LEAST_GAIN = 2,           // it grows with the depth
};

// The size of the ordinary search before one of its levels.
struct milestone {
    uint32_t level;
    uint64_t zones, states;
};

struct trial {
    const struct search settings;
    VECTOR(struct milestone) milestones;
    uint32_t level, tried;
    bool analysed, won;
    const struct timelines *timelines; // NULL if the search cannot use any
};

static const struct timelines *find_timelines(struct trial *trial) {
    const struct task *task = trial->settings.task;
    const struct ceilings *ceilings = trial->settings.ceilings;
    if (!trial->analysed && !ceilings->diagonals.count)
        trial->timelines = timelines_find(task->pool, task->network, ceilings->clock_count);
    trial->analysed = true;
    return trial->timelines;
}

// In a pool of its own, so that it can be discarded.
static struct task *start_again(const struct trial *trial, const struct timelines *timelines, struct search *search) {
    const struct task branch = task_branch(trial->settings.task);
    struct task *task = pool_copy(branch.pool, &branch, sizeof branch);
    *search = trial->settings;
    search->timelines = timelines;
    search->task = task;
    return task;
}

static void discard(struct search *search) {
    pool_budget(search->task->pool)->stored -= search->reported_stored;
    pool_destroy(search->task->pool);
}

static void run(void *argument) {
    search_run(argument);
}

// Returns false after a fault that an ordinary search may not have, or can give a trace to.
static bool run_in_local_time(struct search *search) {
    struct diagnostic fault;
    if (pool_try(search->task->pool, run, search, &fault))
        return true;
    if (fault.kind != FAULT_RUNTIME && fault.kind != FAULT_OVERFLOW)
        pool_raise(search->task->pool, &fault);
    return false;
}

static bool has_no_level_left(void *context, const struct search *search) {
    uint32_t *left = context;
    (void)search;
    return --*left == 0;
}

static bool gains_up_to(const struct trial *trial, struct milestone milestone) {
    struct search rehearsal;
    struct task *task = start_again(trial, trial->timelines, &rehearsal);
    task->options.threads = 1;
    task->options.census = NULL;
    rehearsal.goal = NULL;
    rehearsal.now_and_then.stops = NULL;
    rehearsal.before_level = (struct search_check){has_no_level_left, &milestone.level};
    const bool gains =
        run_in_local_time(&rehearsal) && LEAST_GAIN * store_node_count(&rehearsal.store) <= milestone.zones;
    discard(&rehearsal);
    return gains;
}

static bool local_time_wins(void *context, const struct search *search) {
    struct trial *trial = context;
    const uint64_t zones = store_node_count(&search->store);
    trial->level++;
    if (zones >= (trial->milestones.count ? MILESTONE_GROWTH * LAST(&trial->milestones).zones : FIRST_MILESTONE))
        PUSH(search->task->pool, &trial->milestones,
             (struct milestone){trial->level, zones, records_count(&search->store.records)});
    if (trial->tried == trial->milestones.count ||
        (trial->tried && zones < LEAD_OVER_MILESTONE * trial->milestones.items[trial->tried].zones))
        return false;
    const struct milestone milestone = trial->milestones.items[trial->tried++];
    trial->won =
        milestone.zones >= LEAST_GAIN * milestone.states && find_timelines(trial) && gains_up_to(trial, milestone);
    return trial->won;
}

bool search_run_with_trial(struct search *search) {
    const struct verify_options *options = &search->task->options;
    if ((options->without & REDUCTION_LOCAL_TIME) || options->trace_choice == TRACE_SHORTEST || search->task->symmetry)
        return search_run(search);
    struct trial trial = {.settings = *search};
    if (!(options->eager_local_time && find_timelines(&trial))) {
        start_again(&trial, NULL, search);
        search->before_level = (struct search_check){local_time_wins, &trial};
        search_run(search);
        if (!trial.won)
            return search->stopped;
        discard(search);
    }
    start_again(&trial, trial.timelines, search);
    if (run_in_local_time(search))
        return search->stopped;
    discard(search);
    start_again(&trial, NULL, search);
    return search_run(search);
}
