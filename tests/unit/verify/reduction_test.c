// The reductions and the threads against a search with none. MODELS in the environment asks for a longer run.
#include "../random_model.h"

#include <stdio.h>

enum { QUERIES = 5, MOST_ZONES = 2500, SCREENING_MEMORY = 8 << 20, PLAIN_MEMORY = 24 << 20 };

static const struct verify_options variants[] = {
    {.threads = 1},
    {.threads = 1, .engine = ENGINE_BACKWARD},
    {.threads = 3, .eager_threads = true},
    {.threads = 2, .eager_threads = true, .without = REDUCTION_SYMMETRY, .engine = ENGINE_FORWARD},
    {.threads = 1, .without = REDUCTION_LU | REDUCTION_SUBSUMPTION},
    {.threads = 1, .eager_hulls = true},
    {.threads = 2, .eager_threads = true, .eager_past_cycles = true, .eager_native_code = true},
    {.threads = 2, .eager_threads = true, .eager_hulls = true, .engine = ENGINE_FORWARD},
    {.threads = 2, .eager_threads = true, .eager_local_time = true, .without = REDUCTION_SYMMETRY},
    {.threads = 1},
};

enum { SHARING_VARIANT = COUNT_OF(variants) - 1 };

struct tally {
    uint32_t compared, symmetric, traces, satisfied;
};

static bool is_small(const struct network *network) {
    struct budget budget = {.memory_limit = SCREENING_MEMORY};
    struct result plain;
    struct result reduced;
    verify_explore(network, (struct verify_options){.without = UINT32_MAX, .threads = 1, .budget = &budget}, &plain);
    const bool small = plain.verdict != VERDICT_UNKNOWN && plain.stored <= MOST_ZONES;
    if (small) {
        verify_explore(network, (struct verify_options){.threads = 3, .eager_threads = true}, &reduced);
        ck_assert_int_eq(reduced.verdict, plain.verdict);
        ck_assert(plain.verdict == VERDICT_ERROR || reduced.discrete == plain.discrete);
        result_clear(&reduced);
    }
    result_clear(&plain);
    return small;
}

// A search that stops early may or may not meet an error in the model, so only a verdict that needs all is compared.
static bool agree(const struct result *plain, const struct result *other) {
    if (plain->verdict == VERDICT_ERROR && other->verdict == VERDICT_ERROR)
        return other->fault.kind == FAULT_RUNTIME;
    if (plain->verdict == VERDICT_ERROR)
        return other->engine == ENGINE_FORWARD || strcmp(other->method, "samples") == 0;
    return other->verdict == plain->verdict && !other->trace == !plain->trace;
}

static void compare(const struct network *network, struct state_cache *cache, const char *query, struct tally *tally) {
    struct budget budget = {.memory_limit = PLAIN_MEMORY};
    struct result plain =
        ask(network, query, (struct verify_options){UINT32_MAX, ENGINE_BACKWARD, .threads = 1, .budget = &budget});
    for (uint32_t i = 0; plain.verdict != VERDICT_UNKNOWN && i < COUNT_OF(variants); i++) {
        struct verify_options options = variants[i];
        options.cache = i == SHARING_VARIANT ? cache : NULL;
        cache->crowded = tally->compared % 2; // as only a large model would make it
        struct result other = ask(network, query, options);
        if (!agree(&plain, &other))
            printf("%s%s\n", network->source->text, query);
        ck_assert_msg(agree(&plain, &other), "variant %u: %s, not %s; %s", i, answer_text(&other), answer_text(&plain),
                      other.fault.message);
        tally->symmetric += i == 0 && other.symmetric_members;
        tally->traces += i == 0 && other.symmetric_members && other.trace;
        result_clear(&other);
    }
    tally->compared += plain.verdict != VERDICT_UNKNOWN;
    tally->satisfied += plain.verdict == VERDICT_SATISFIED;
    result_clear(&plain);
}

// The loop index says whether the models are skewed.
START_TEST(reductions_keep_every_verdict) {
    const long models = random_models_wanted();
    struct pool *const outer = pool;
    struct tally tally = {0};
    for (long seed = 0; seed < models; seed++) {
        struct random random = {(uint64_t)(2 * seed + _i)};
        pool = pool_child(outer);
        const struct network *network = network_from_text(random_model(&random, _i));
        struct state_cache *cache = state_cache_create(pool);
        for (int left = is_small(network) ? QUERIES : 0; left > 0; left--)
            compare(network, cache, random_query(&random), &tally);
        pool_destroy(pool);
    }
    pool = outer;
    printf("%s models: %u queries compared, %u satisfied, %u under symmetry, %u of those with a trace\n",
           _i ? "skewed" : "symmetric", tally.compared, tally.satisfied, tally.symmetric, tally.traces);
    (void)fflush(stdout);
    ck_assert_uint_gt(tally.compared, (uint32_t)models);
    ck_assert(_i ? tally.symmetric < tally.compared / 2 : tally.symmetric > tally.compared / 2);
}
END_TEST

void add_reduction_tests(TCase *tests) {
    tcase_add_loop_test(tests, reductions_keep_every_verdict, 0, 2);
}
