// The public functions for options.
#include "api/handles.h"

#include "base/host.h"
#include "read/read.h"
#include "verify/verify.h"
#include <stdio.h>
#include <stdlib.h>

const char *zonestep_engine_name(enum zonestep_engine engine) {
    return engine_name((enum engine)engine);
}

const char *zonestep_speedup_name(size_t index) {
    return index < UINT32_MAX ? reduction_name((uint32_t)index) : NULL;
}

size_t zonestep_usable_memory(void) {
    return host_usable_memory();
}

struct verify_options search_begin(zonestep_options *options, const struct network *network) {
    if (!options)
        return (struct verify_options){0};
    struct verify_options verify = options->verify;
    budget_start(&options->budget, options->seconds);
    verify.budget = &options->budget;
    verify.cache = options->shared == network ? verify.cache : NULL;
    return verify;
}

void search_end(zonestep_options *options) {
    if (options)
        options->budget.interrupted = false;
}

zonestep_options *zonestep_options_new(void) {
    return calloc(1, sizeof(zonestep_options));
}

void zonestep_options_free(zonestep_options *options) {
    if (options)
        pool_destroy(options->cache_pool);
    free(options);
}

void zonestep_options_set_engine(zonestep_options *options, enum zonestep_engine engine) {
    options->verify.engine = engine == ZONESTEP_ENGINE_STATISTICAL ? ENGINE_AUTO : (enum engine)engine;
}

void zonestep_options_set_threads(zonestep_options *options, uint32_t threads) {
    options->verify.threads = threads;
}

void zonestep_options_set_limits(zonestep_options *options, double seconds, size_t bytes) {
    options->seconds = seconds;
    options->budget.memory_limit = bytes;
}

bool zonestep_options_set_precision(zonestep_options *options, double error, double confidence, bool rare) {
    if (!precision_is_valid(error, confidence))
        return false;
    options->verify.error = error;
    options->verify.confidence = confidence;
    options->verify.rare = rare;
    return true;
}

void zonestep_options_set_seed(zonestep_options *options, uint64_t seed) {
    options->verify.seed = seed;
}

void zonestep_options_interrupt(zonestep_options *options) {
    options->budget.interrupted = true;
}

void zonestep_options_set_trace(zonestep_options *options, enum zonestep_trace trace) {
    options->verify.no_trace = trace == ZONESTEP_TRACE_NONE;
    options->verify.trace_choice = options->verify.no_trace ? TRACE_SOME : (enum trace_choice)trace;
}

bool zonestep_options_switch_off(zonestep_options *options, const char *speedup) {
    options->verify.without |= reduction_find(speedup);
    return reduction_find(speedup) != 0;
}

void zonestep_options_count_orbits(zonestep_options *options, bool once) {
    options->verify.explore_orbits = once;
}

struct sharing {
    zonestep_options *options;
    const zonestep_queries *queries;
    struct query *query;
};

static void create_cache(void *argument) {
    struct sharing *sharing = argument;
    struct state_cache *cache = state_cache_create(sharing->options->cache_pool);
    FOR_EACH (text, &sharing->queries->texts) {
        struct diagnostic fault;
        query_destroy(sharing->query);
        sharing->query = read_query(sharing->queries->network, text->span, &fault);
        if (sharing->query)
            verify_announce(cache, sharing->query);
    }
    sharing->options->verify.cache = cache;
}

// If memory is short, nothing is shared.
void zonestep_options_share(zonestep_options *options, const zonestep_queries *queries) {
    struct sharing sharing = {options, queries, NULL};
    struct diagnostic fault;
    pool_destroy(options->cache_pool);
    options->cache_pool = NULL;
    options->verify.cache = NULL;
    options->shared = queries ? queries->network : NULL;
    if (queries)
        pool_build(&options->cache_pool, create_cache, &sharing, &fault);
    query_destroy(sharing.query);
}

void zonestep_options_set_log(zonestep_options *options, void (*log)(void *context, const char *line), void *context) {
    options->verify.log = log;
    options->verify.log_context = context;
}

void zonestep_options_progress(const zonestep_options *options, char *text, size_t size) {
    char line[BUDGET_TEXT_SIZE];
    budget_describe(&options->budget, line);
    snprintf(text, size, "%s", line);
}
