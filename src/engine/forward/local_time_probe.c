#include "engine/forward/local_time_probe.h"

#include "engine/forward/spread/leader.h"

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

struct probe {
    const struct search settings;
    VECTOR(struct milestone) milestones;
    uint32_t level, tried;
    bool analysed, won;
    const struct timelines *timelines; // NULL if the search cannot use any
};

static const struct timelines *find_timelines(struct probe *probe) {
    const struct task *task = probe->settings.task;
    const struct ceilings *ceilings = probe->settings.ceilings;
    if (!probe->analysed && !ceilings->diagonals.count)
        probe->timelines = timelines_find(task->pool, task->network, ceilings->clock_count);
    probe->analysed = true;
    return probe->timelines;
}

// In a pool of its own, so that it can be discarded.
static struct task *start_again(const struct probe *probe, const struct timelines *timelines, struct search *search) {
    const struct task branch = task_branch(probe->settings.task);
    struct task *task = pool_copy(branch.pool, &branch, sizeof branch);
    *search = probe->settings;
    search->timelines = timelines;
    search->task = task;
    return task;
}

static void discard(struct search *search) {
    pool_budget(search->task->pool)->stored -= search->reported_stored;
    pool_destroy(search->task->pool);
}

static void run(void *argument) {
    search_run_spread(argument);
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

static bool gains_up_to(const struct probe *probe, struct milestone milestone) {
    struct search rehearsal;
    struct task *task = start_again(probe, probe->timelines, &rehearsal);
    task->options.threads = 1;
    task->options.cache = NULL;
    rehearsal.goal = NULL;
    rehearsal.may_spread = false;
    rehearsal.now_and_then.stops = NULL;
    rehearsal.before_level = (struct search_check){has_no_level_left, &milestone.level};
    const bool gains =
        run_in_local_time(&rehearsal) && LEAST_GAIN * passed_node_count(&rehearsal.passed) <= milestone.zones;
    discard(&rehearsal);
    return gains;
}

static bool local_time_wins(void *context, const struct search *search) {
    struct probe *probe = context;
    const uint64_t zones = search_zone_count(search);
    probe->level++;
    if (zones >= (probe->milestones.count ? MILESTONE_GROWTH * LAST(&probe->milestones).zones : FIRST_MILESTONE))
        PUSH(probe->settings.task->pool, &probe->milestones,
             (struct milestone){probe->level, zones, search_state_count(search)});
    if (probe->tried == probe->milestones.count ||
        (probe->tried && zones < LEAD_OVER_MILESTONE * probe->milestones.items[probe->tried].zones))
        return false;
    const struct milestone milestone = probe->milestones.items[probe->tried++];
    probe->won =
        milestone.zones >= LEAST_GAIN * milestone.states && find_timelines(probe) && gains_up_to(probe, milestone);
    return probe->won;
}

bool search_run_with_probe(struct search *search) {
    const struct verify_options *options = &search->task->options;
    if ((options->without & REDUCTION_LOCAL_TIME) || options->trace_choice == TRACE_SHORTEST || search->task->symmetry)
        return search_run_spread(search);
    struct probe probe = {.settings = *search};
    if (!(options->eager_local_time && find_timelines(&probe))) {
        start_again(&probe, NULL, search);
        search->before_level = (struct search_check){local_time_wins, &probe};
        search_run_spread(search);
        if (!probe.won)
            return search->stopped;
        discard(search);
    }
    start_again(&probe, probe.timelines, search);
    if (run_in_local_time(search))
        return search->stopped;
    discard(search);
    start_again(&probe, NULL, search);
    return search_run_spread(search);
}
