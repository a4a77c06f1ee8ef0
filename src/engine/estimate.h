// What sampled runs have shown: the answer to a statistical query, and the data for its plots.
#ifndef ZONESTEP_ENGINE_ESTIMATE_H
#define ZONESTEP_ENGINE_ESTIMATE_H

#include "model/statistical_query.h"

struct curve_point {
    double x, y;
};

// The values of one expression in one run, against what bounds the run. Between points it is a straight line.
struct trajectory {
    uint32_t gauge;
    const char *name;
    uint64_t run;
    VECTOR(struct curve_point) points;
};

// Runs worth a look. The lowest and the highest are by the samples: for a probability, the fastest and the slowest.
enum notable { NOTABLE_HIT, NOTABLE_MISS, NOTABLE_LOWEST, NOTABLE_HIGHEST, NOTABLE_FAULTY, NOTABLE_COUNT };

struct estimate {
    enum statistic statistic;
    double value;
    double low, high, confidence; // the last is 0 if there is no interval, as for a test
    uint64_t seed, runs, steps;
    uint64_t hits; // runs that reached the goal; for [] p, those in which p failed

    const char *bound_name; // "time", "steps" or a clock
    double limit;

    // From the first `sampled_runs`: how far each had come when it reached the goal, or else its extreme value.
    const char *sample_name;
    VECTOR(double) samples;
    uint64_t sampled_runs;

    VECTOR(struct trajectory) trajectories;
    uint64_t notable[NOTABLE_COUNT]; // numbers of runs, from 1; 0 for none
};

// "0.3988", with the digits that its interval supports; and "0.3938 to 0.4038 (95%)", or "" if it has none.
const char *estimate_value_text(struct pool *pool, const struct estimate *estimate);
const char *estimate_interval_text(struct pool *pool, const struct estimate *estimate);

// "0.3938 to 0.4038 (95%); 38012 runs of 2 steps", or for a test "38012 runs of 2 steps".
const char *estimate_summary(struct pool *pool, const struct estimate *estimate);

#endif
