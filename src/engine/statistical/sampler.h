// Takes one run of an experiment to its end.
#ifndef ZONESTEP_ENGINE_STATISTICAL_SAMPLER_H
#define ZONESTEP_ENGINE_STATISTICAL_SAMPLER_H

#include "step/stochastic/states.h"

// How a run ended.
enum run_outcome {
    RUN_AT_BOUND,
    RUN_IN_GOAL,
    RUN_BEFORE_GOAL, // the left side of an until has failed
    RUN_IDLE,        // nothing will ever happen again, and the bound will never be reached
    RUN_PAUSED,
};

struct sampler {
    struct race *race;
    const struct experiment *experiment;

    // Both may be NULL. The first sees each state as it is entered; and, if the race is plotted or a gauge reads
    // clocks, as it is left and after each stride. The second sees each step, and returns whether to pause the run.
    void (*watch)(void *context, struct race *race);
    bool (*after_step)(void *context, struct race *race);
    void *context;
    double longest_delay; // if not 0, the second also sees the run after so many ticks without a step

    bool has_reached_goal;
    double measure_at_goal;
};

void sampler_init(struct sampler *sampler, struct pool *pool, const struct race_model *model,
                  const struct experiment *experiment, bool may_use_native_code);

// Goes on from where the race is. A run that cannot end raises FAULT_RUNTIME, and names its loop.
enum run_outcome sampler_run(struct sampler *sampler);

// How far the run has come, in what bounds it.
double sampler_measure(const struct sampler *sampler);

#endif
