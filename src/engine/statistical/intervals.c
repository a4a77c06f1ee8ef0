#include "engine/statistical/intervals.h"

#include <math.h>

// tests/unit/engine/intervals_test.c works out the coverage that this gives.
static const double share_of_alpha = 0.8;

// lgamma() writes to a global variable.
static double log_gamma(double a) {
    int sign = 0;
    return lgamma_r(a, &sign);
}

// The continued fraction of the incomplete beta function, by Lentz's method.
static double beta_fraction(double a, double b, double x) {
    enum { MOST_TERMS = 1 << 24 };
    static const double tiny = 1e-300;
    double c = 1;
    double d = 0;
    double fraction = 1;
    for (uint32_t term = 1; term < MOST_TERMS; term++) {
        const double m = floor(term / 2.0);
        const double numerator = term % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                                          : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        d = 1 + numerator * d;
        c = 1 + numerator / c;
        d = 1 / (fabs(d) < tiny ? tiny : d);
        c = fabs(c) < tiny ? tiny : c;
        fraction *= c * d;
        if (fabs(c * d - 1) < 1e-14)
            break;
    }
    return fraction;
}

// The probability that a beta variate is at most x.
static double beta_below(double a, double b, double x) {
    if (x <= 0 || x >= 1)
        return x >= 1;
    const double front = exp(log_gamma(a + b) - log_gamma(a) - log_gamma(b) + a * log(x) + b * log1p(-x));
    return x < (a + 1) / (a + b + 2) ? front / (a * beta_fraction(a, b, x))
                                     : 1 - front / (b * beta_fraction(b, a, 1 - x));
}

static double beta_quantile(double a, double b, double probability) {
    double low = 0;
    double high = 1;
    while (high - low > 1e-12 * fmin(high, 1 - low) && high - low > 1e-16 * high && high > 1e-300) {
        const double middle = (low + high) / 2;
        if (middle <= low || middle >= high)
            break;
        *(beta_below(a, b, middle) < probability ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

struct interval binomial_interval(uint64_t successes, uint64_t runs, double alpha) {
    const double k = (double)successes;
    const double rest = (double)(runs - successes);
    return (struct interval){successes ? beta_quantile(k, rest + 1, alpha / 2) : 0,
                             successes < runs ? beta_quantile(k + 1, rest, 1 - alpha / 2) : 1};
}

// The z beyond which both tails of the normal distribution hold alpha.
static double normal_quantile(double alpha) {
    enum { HALVINGS = 60, BEYOND_ANY = 40 };
    double low = 0;
    double high = BEYOND_ANY;
    for (uint32_t i = 0; i < HALVINGS; i++)
        *(erfc((low + high) / 2 * M_SQRT1_2) > alpha ? &low : &high) = (low + high) / 2;
    return low;
}

struct stopping_rule stopping_rule_for(double error, double alpha) {
    const double z = normal_quantile(share_of_alpha * alpha);
    return (struct stopping_rule){error, share_of_alpha * alpha, z * z / (error * error)};
}

// The first two tests only spare the others.
bool stopping_rule_is_met(const struct stopping_rule *rule, uint64_t successes, uint64_t runs) {
    const double k = (double)successes;
    const double rest = (double)(runs - successes);
    const double share = k / (double)runs;
    if ((double)runs < rule->least_runs_by_variance * share * (1 - share) || (double)runs * rule->error < 0.5)
        return false;
    return (share <= rule->error || beta_below(k, rest + 1, share - rule->error) <= rule->alpha / 2) &&
           (share >= 1 - rule->error || beta_below(rest, k + 1, 1 - share - rule->error) <= rule->alpha / 2);
}

// Welford's update.
void moments_add(struct moments *moments, double value) {
    const double distance = value - moments->mean;
    moments->mean += distance / (double)++moments->count;
    moments->squares += distance * (value - moments->mean);
}

struct interval mean_interval(const struct moments *moments, double alpha) {
    const double freedom = (double)moments->count - 1;
    const double share = beta_quantile(0.5, freedom / 2, 1 - alpha);
    const double t = sqrt(freedom * share / (1 - share));
    const double radius = t * sqrt(moments->squares / freedom / (double)moments->count);
    return (struct interval){moments->mean - radius, moments->mean + radius};
}
