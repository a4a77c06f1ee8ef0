// A question about the probabilities of a network's runs.
#ifndef ZONESTEP_MODEL_STATISTICAL_QUERY_H
#define ZONESTEP_MODEL_STATISTICAL_QUERY_H

#include "code/compile.h"

enum run_bound { RUN_BOUND_TIME, RUN_BOUND_CLOCK, RUN_BOUND_STEPS };

// The conditions that end a run as soon as they hold. At one instant, they count in this order.
enum run_end { END_OF_BOUND, END_IN_GOAL, END_BEFORE_GOAL, RUN_END_COUNT };

// An expression whose values are followed along a run.
struct gauge {
    const char *name;
    const struct term *term; // real
    struct real_code code;
};

// How far each run goes, and what is looked for in it.
struct experiment {
    enum run_bound bound;
    double limit;
    const char *bound_name;               // "time", "steps" or the clock
    struct gauge bounded;                 // the clock, for RUN_BOUND_CLOCK
    struct condition ends[RUN_END_COUNT]; // the term is NULL for one that does not apply
    bool avoids_goal;                     // a run succeeds if it does not reach the goal, as for [] p
    bool outlasts_goal;                   // a run goes on to its bound
    VECTOR(struct gauge) gauges;
    uint64_t runs; // 0 if the query does not say
    struct span span;
};

enum statistic {
    STATISTIC_PROBABILITY,
    STATISTIC_TEST,       // the probability against `threshold`
    STATISTIC_COMPARISON, // the probabilities of the two experiments
    STATISTIC_MAXIMUM,    // the mean of each run's extreme of the gauge
    STATISTIC_MINIMUM,
    STATISTIC_TRAJECTORIES, // of the gauges, in runs that reach the goal if there is one
};

struct statistical_query {
    enum statistic statistic;
    struct experiment experiments[2];
    double threshold;
    bool at_most;    // a test or comparison is by <=, and not by >=
    bool is_strict;  // by < or >, which matters only at 0 and 1
    uint64_t wanted; // trajectories that reach the goal; 0 for all
};

#endif
