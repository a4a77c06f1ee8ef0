// Confidence intervals against known values, and the exact coverage of the stopping rule.
#include "../support.h"
#include "engine/statistical/intervals.h"

#include <math.h>

START_TEST(a_binomial_interval_has_the_tails_that_it_claims) {
    ck_assert_double_eq_tol(binomial_interval(0, 72, 0.05).high, 1 - pow(0.025, 1.0 / 72), 1e-10);
    ck_assert_double_eq_tol(binomial_interval(72, 72, 0.05).low, pow(0.025, 1.0 / 72), 1e-10);
    const struct interval interval = binomial_interval(1, 10, 0.05);
    ck_assert_double_eq_tol(interval.low, 1 - pow(0.975, 0.1), 1e-10);
    ck_assert_double_eq_tol(pow(1 - interval.high, 10) + 10 * interval.high * pow(1 - interval.high, 9), 0.025, 1e-9);
    ck_assert_double_eq_tol(binomial_interval(500000000, 1000000000, 0.05).high, 0.5 + 1.959964 * sqrt(0.25e-9), 1e-8);
}
END_TEST

// With one degree of freedom, Student's distribution is Cauchy's.
START_TEST(the_interval_of_a_mean_is_students) {
    struct moments moments = {0};
    moments_add(&moments, 1);
    moments_add(&moments, 3);
    ck_assert_double_eq_tol(mean_interval(&moments, 0.05).high, 2 + tan(M_PI * 0.475), 1e-6);
    moments_add(&moments, 2);
    ck_assert_double_eq_tol(mean_interval(&moments, 0.05).low, 2 - 0.95 * sqrt(2 / (1 - 0.95 * 0.95) / 3), 1e-6);
}
END_TEST

// A place where the rule stops, and the logarithm of the number of sequences of runs that stop there.
struct stop {
    double successes, failures, ways;
    struct interval interval;
};

typedef VECTOR(struct stop) stop_vector;

static double add_logarithms(double a, double b) {
    return a == -INFINITY || b == -INFINITY ? fmax(a, b) : fmax(a, b) + log1p(exp(-fabs(a - b)));
}

static stop_vector list_stops(struct stopping_rule rule) {
    enum { MOST_RUNS = 4000 };
    double *ways = NEW_ARRAY(pool, double, MOST_RUNS);
    stop_vector stops = {0};
    for (uint32_t runs = 1, open = 1; open > 0; runs++) {
        ck_assert_uint_lt(runs, MOST_RUNS);
        ways[runs] = -INFINITY;
        open = 0;
        for (uint32_t k = runs + 1; k-- > 0;) {
            ways[k] = add_logarithms(ways[k], k ? ways[k - 1] : -INFINITY);
            if (ways[k] > -INFINITY && stopping_rule_is_met(&rule, k, runs)) {
                PUSH(pool, &stops, (struct stop){k, runs - k, ways[k], binomial_interval(k, runs, rule.alpha)});
                ways[k] = -INFINITY;
            }
            open += ways[k] > -INFINITY;
        }
    }
    return stops;
}

static double coverage(const stop_vector *stops, double p) {
    double sum = 0;
    FOR_EACH (stop, stops)
        if (stop->interval.low <= p && p <= stop->interval.high)
            sum += exp(stop->ways + stop->successes * log(p) + stop->failures * log1p(-p));
    return sum;
}

static const struct {
    double error, alpha;
} settings[] = {{0.05, 0.05}, {0.025, 0.05}, {0.05, 0.01}, {0.1, 0.05}, {0.3, 0.05},
                {0.1, 1e-4},  {0.05, 0.2},   {0.02, 0.5},  {0.1, 0.1}};

// The coverage is least just outside the end of some interval.
START_TEST(stopping_early_keeps_the_coverage_for_every_probability) {
    const stop_vector stops = list_stops(stopping_rule_for(settings[_i].error, settings[_i].alpha));
    FOR_EACH (stop, &stops) {
        const double share = stop->successes / (stop->successes + stop->failures);
        ck_assert_double_le(stop->interval.high - share, settings[_i].error + 1e-9);
        if (stop->interval.high < 1 - 1e-9)
            ck_assert_double_ge(coverage(&stops, stop->interval.high + 1e-9), 1 - settings[_i].alpha);
    }
}
END_TEST

void add_interval_tests(TCase *tests) {
    tcase_add_test(tests, a_binomial_interval_has_the_tails_that_it_claims);
    tcase_add_test(tests, the_interval_of_a_mean_is_students);
    tcase_add_loop_test(tests, stopping_early_keeps_the_coverage_for_every_probability, 0, COUNT_OF(settings));
}
