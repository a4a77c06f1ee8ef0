// Confidence intervals, and the rule for when a probability is known well enough. `alpha` is one minus the confidence.
#ifndef ZONESTEP_ENGINE_STATISTICAL_INTERVALS_H
#define ZONESTEP_ENGINE_STATISTICAL_INTERVALS_H

#include <stdbool.h>
#include <stdint.h>

struct interval {
    double low, high;
};

// Clopper and Pearson's, which is exact.
struct interval binomial_interval(uint64_t successes, uint64_t runs, double alpha);

// Stopping as soon as an interval is narrow would cost some coverage, so the intervals are for a smaller alpha.
struct stopping_rule {
    double error, alpha;
    double least_runs_by_variance; // what the normal approximation asks for
};

struct stopping_rule stopping_rule_for(double error, double alpha);

// Whether the binomial interval for the rule's alpha is within its error of the share of successes.
bool stopping_rule_is_met(const struct stopping_rule *rule, uint64_t successes, uint64_t runs);

// Start from all zero.
struct moments {
    uint64_t count;
    double mean, squares;
};

void moments_add(struct moments *moments, double value);

// Student's, for the mean of two values or more.
struct interval mean_interval(const struct moments *moments, double alpha);

#endif
