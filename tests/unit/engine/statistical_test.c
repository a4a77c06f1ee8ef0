// Statistical queries over many seeds, on models with known answers, and against the symbolic engine.
#include "../random_model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SEEDS = 1000 };

// Narrow is first with the probability 3/5, and a stage takes 1/2 on average.
static const char race[] = "int first, stages;"
                           "process Narrow() { clock x; state a { x <= 3 }, b; init a;"
                           "  trans a -> b { guard x >= 1; assign first = first ? first : 1; }; }"
                           "process Wide() { clock x; state a { x <= 5 }, b; init a;"
                           "  trans a -> b { assign first = first ? first : 2; }; }"
                           "process Stages() { state a { ; 2 }; init a; trans a -> a { assign stages++; }; }"
                           "system Narrow, Wide, Stages;";

// The gambler's ruin: from 1, the top is reached before 0 with the probability 3 / (4^TOP - 1).
static const char ruin[] = "int[0, 20] n = 1;"
                           "process Up() { state a { ; 1 }; init a; trans a -> a { guard n > 0; assign n++; }; }"
                           "process Down() { state a { ; 4 }; init a; trans a -> a { guard n > 0; assign n--; }; }"
                           "system Up, Down;";

static uint32_t count_covering(const char *model, const char *query, struct verify_options options, uint32_t seeds,
                               double truth) {
    const struct network *network = network_from_text(model);
    uint32_t covering = 0;
    options.threads = 1;
    options.no_trace = true;
    for (options.seed = 0; options.seed < seeds; options.seed++) {
        struct result result = ask(network, query, options);
        ck_assert_msg(result.verdict == VERDICT_ESTIMATE, "%s", result.fault.message);
        covering += result.estimate->low <= truth && truth <= result.estimate->high;
        result_clear(&result);
    }
    printf("%u of %u intervals cover %s\n", covering, seeds, query);
    (void)fflush(stdout);
    return covering;
}

// A count over seeds is itself a sample. It may be two standard errors on the wrong side of its 5%.
static double most_misses(uint32_t seeds) {
    return 0.05 * seeds + 2 * sqrt(0.05 * 0.95 * seeds);
}

START_TEST(intervals_cover_the_probability) {
    const struct verify_options usual = {0};
    ck_assert_double_ge(count_covering(race, "Pr[<=10](<> first == 1)", usual, SEEDS, 0.6), SEEDS - most_misses(SEEDS));
    ck_assert_double_ge(count_covering(race, "Pr[<=0.03](<> stages > 0)", usual, SEEDS, 1 - exp(-0.06)),
                        SEEDS - most_misses(SEEDS));
    ck_assert_double_ge(count_covering(race, "Pr[<=1; 50]([] stages < 2)", usual, SEEDS, 3 * exp(-2)),
                        SEEDS - most_misses(SEEDS));
}
END_TEST

START_TEST(intervals_cover_the_mean) {
    ck_assert_double_ge(count_covering(race, "E[<=2; 100](max: stages)", (struct verify_options){0}, SEEDS, 4),
                        SEEDS - most_misses(SEEDS));
}
END_TEST

START_TEST(intervals_cover_a_rare_probability) {
    const uint32_t seeds = getenv("MODELS") ? SEEDS : 4;
    const uint32_t covering =
        count_covering(ruin, "Pr[<=1000](<> n >= 8)", (struct verify_options){.rare = true}, seeds, 3.0 / 65535);
    ck_assert_double_ge(covering, seeds - most_misses(seeds));
}
END_TEST

// Each truth is at the very edge of the region of indifference.
static const struct {
    const char *query, *truth;
    uint32_t seeds;
} hypotheses[] = {
    {"Pr[<=10](<> first == 1) >= 0.55", "satisfied", SEEDS},
    {"Pr[<=10](<> first == 1) >= 0.65", "violated", SEEDS},
    {"Pr[<=10](<> first == 1) <= 0.65", "satisfied", SEEDS},
    {"Pr[<=0.370969](<> stages > 0) >= Pr[<=0.346574](<> stages > 0)", "satisfied", SEEDS / 5}, // odds of 1.1 and 1
};

START_TEST(tests_keep_their_error_rates) {
    const struct network *network = network_from_text(race);
    uint32_t wrong = 0;
    for (uint64_t seed = 0; seed < hypotheses[_i].seeds; seed++) {
        struct result result =
            ask(network, hypotheses[_i].query,
                (struct verify_options){.threads = 1, .no_trace = true, .seed = seed, .error = 0.05});
        wrong += !string_equal(answer_text(&result), hypotheses[_i].truth);
        result_clear(&result);
    }
    printf("%u of %u wrong for %s\n", wrong, hypotheses[_i].seeds, hypotheses[_i].query);
    (void)fflush(stdout);
    ck_assert_double_le(wrong, most_misses(hypotheses[_i].seeds));
}
END_TEST

START_TEST(a_seed_gives_one_result_on_any_number_of_threads) {
    static const char *const queries[] = {"Pr[<=80](<> needless_abort())", "E[<=80; 3000](max: coor.x)",
                                          "Pr[<=80](<> coor.done) >= 0.95", "Pr[<=1000](<> n >= 6)"};
    const struct network *network =
        _i == 3 ? network_from_text(ruin) : network_from_file("models/t2pc-stochastic.xta", "N=4");
    struct verify_options options = {.threads = 1, .seed = 7, .error = _i == 3 ? 0.5 : 0.01, .rare = _i == 3};
    struct result alone = ask(network, queries[_i], options);
    options.threads = 3;
    options.eager_threads = true;
    options.without = REDUCTION_NATIVE_CODE;
    struct result shared = ask(network, queries[_i], options);
    ck_assert_int_lt(alone.verdict, VERDICT_ERROR);
    ck_assert(alone.estimate->value == shared.estimate->value && alone.estimate->high == shared.estimate->high);
    ck_assert_uint_eq(alone.estimate->steps, shared.estimate->steps);
    result_clear(&alone);
    result_clear(&shared);
}
END_TEST

static const struct {
    const char *call;
    double mean, variance;
} distributions[] = {
    {"random(6)", 3, 3},
    {"random_normal(2, 3)", 2, 9},
    {"random_poisson(3)", 3, 3},
    {"random_poisson(500)", 500, 500},
    {"random_arcsine(1, 5)", 3, 2},
    {"random_beta(0.5, 2)", 0.2, 0.16 / 3.5},
    {"random_gamma(0.5, 4)", 2, 8},
    {"random_gamma(7, 0.5)", 3.5, 1.75},
    {"random_weibull(2, 1)", 0.886227, 1 - M_PI_4},
    {"random_tri(0, 1, 5)", 2, 21.0 / 18},
};

START_TEST(a_random_function_has_its_mean_and_variance) {
    const struct network *network = network_from_text(
        string_format(pool, "double v = %s; process P() { state a; init a; } system P;", distributions[_i].call));
    const char *const gauges[] = {"v", string_format(pool, "pow(v - %f, 2)", distributions[_i].mean)};
    for (uint32_t i = 0; i < COUNT_OF(gauges); i++) {
        struct result result = ask(network, string_format(pool, "E[<=0; 50000](max: %s)", gauges[i]),
                                   (struct verify_options){.threads = 1, .confidence = 0.9999});
        const double truth = i ? distributions[_i].variance : distributions[_i].mean;
        ck_assert_msg(result.verdict == VERDICT_ESTIMATE, "%s", result.fault.message);
        ck_assert_double_le(result.estimate->low, truth);
        ck_assert_double_ge(result.estimate->high, truth);
        result_clear(&result);
    }
}
END_TEST

// Returns whether a run met the goal. The engine validates that run's trace, or one that ends in a timelock.
static bool is_hit(const struct network *network, const char *goal, uint64_t seed, uint32_t *traces) {
    struct result result = ask(network, string_format(pool, "Pr[<=6; 5](<> %s)", goal),
                               (struct verify_options){.threads = 1, .seed = seed});
    ck_assert_msg(result.verdict == VERDICT_ESTIMATE || result.fault.kind == FAULT_RUNTIME, "%s\n%s\n%s",
                  network->source->text, goal, result.fault.message);
    const bool hit = result.estimate->hits > 0;
    *traces += result.trace != NULL;
    result_clear(&result);
    return hit;
}

START_TEST(no_run_meets_what_cannot_be_reached) {
    uint32_t unreachable = 0;
    uint32_t hits = 0;
    uint32_t traces = 0;
    for (uint64_t seed = 0; seed < random_models_wanted(); seed++) {
        struct random random = {seed};
        const struct network *network = network_with_rates(random_model(&random, seed % 2));
        for (uint32_t i = 0; i < 10 && !network->has_priorities; i++) {
            const char *goal = random_goal(&random);
            struct budget budget = {.memory_limit = 8 << 20};
            struct result proof = ask(network, string_format(pool, "E<> %s", goal),
                                      (struct verify_options){.threads = 1, .no_trace = true, .budget = &budget});
            const bool hit = is_hit(network, goal, i, &traces);
            ck_assert_msg(!hit || proof.verdict != VERDICT_VIOLATED, "%s\n%s", network->source->text, goal);
            unreachable += proof.verdict == VERDICT_VIOLATED;
            hits += hit;
            result_clear(&proof);
        }
    }
    printf("%u goals were unreachable and %u were hit; %u runs were validated\n", unreachable, hits, traces);
    (void)fflush(stdout);
    ck_assert(unreachable > random_models_wanted() / 2 && hits > random_models_wanted() && traces > hits);
}
END_TEST

void add_statistical_tests(TCase *tests) {
    tcase_add_test(tests, intervals_cover_the_probability);
    tcase_add_test(tests, intervals_cover_the_mean);
    tcase_add_test(tests, intervals_cover_a_rare_probability);
    tcase_add_loop_test(tests, tests_keep_their_error_rates, 0, COUNT_OF(hypotheses));
    tcase_add_loop_test(tests, a_random_function_has_its_mean_and_variance, 0, COUNT_OF(distributions));
    tcase_add_test(tests, no_run_meets_what_cannot_be_reached);
}

void add_parallel_run_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_seed_gives_one_result_on_any_number_of_threads, 0, 4);
}
