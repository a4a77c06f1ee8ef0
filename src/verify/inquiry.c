#include "verify/inquiry.h"

const struct ceilings *inquiry_ceilings(struct inquiry *inquiry) {
    const struct task *task = inquiry->task;
    const uint32_t clock_count = inquiry->goal ? task->clock_count : task->network->clocks.count;
    if (!inquiry->ceilings)
        inquiry->ceilings =
            task_ceilings(task, (struct observation){.formula = inquiry->goal, .clock_count = clock_count});
    return inquiry->ceilings;
}

const struct state_cache *inquiry_cache(const struct inquiry *inquiry) {
    const struct task *task = inquiry->task;
    const struct state_cache *cache = task->options.without & REDUCTION_SHARING ? NULL : task->options.cache;
    if (!cache || (cache->by_hulls && !inquiry->may_use_hulls))
        return NULL;
    return state_cache_serves(task->pool, cache, task->symmetry, task->liveness) ? cache : NULL;
}

const struct state_cache *inquiry_complete_search(const struct inquiry *inquiry) {
    const struct verify_options *options = &inquiry->task->options;
    return options->cache && options->cache->pool && !(options->without & REDUCTION_SHARING) ? options->cache : NULL;
}
