// Numbered trials, shared out among threads and ranks, and handed back in the order of their numbers. So nothing that
// is made of them depends on how many there are, and short trials get no head start.
#ifndef ZONESTEP_ENGINE_STATISTICAL_TRIALS_H
#define ZONESTEP_ENGINE_STATISTICAL_TRIALS_H

#include "engine/cluster.h"
#include "engine/statistical/sampler.h"
#include "engine/task.h"

struct trial {
    double value, measure_at_goal;
    uint64_t runs, steps;
    uint32_t hurried, ambiguous; // as in a race
    bool has_reached_goal, was_idle;
};

struct trial_setup {
    const struct task *task;
    const struct race_model *model;
    const struct experiment *experiment;
    uint64_t most; // trials that will be asked for; 0 if that is not known

    // `own` is the thread's, and starts as NULL. Memory comes from the race's pool.
    void (*run)(const void *context, struct sampler *sampler, void **own, uint64_t number, struct trial *trial);
    const void *context;

    // From which another rank makes the same setup.
    uint32_t series;
    struct message levels; // empty for plain runs
};

// What an ORDER_TRIALS starts with. The levels follow.
struct trial_order {
    uint64_t first;
    uint32_t count, series;
};

struct trials;

struct trials *trials_create(struct trial_setup setup);

// The first has the number 1. A fault in a trial is raised at its turn, and says when it came.
const struct trial *trials_next(struct trials *trials);

// Runs this rank's part of an order. The reply has its trials, up to the first that fails.
struct message trials_take_share(struct trials *trials, struct trial_order order);

// The number of the trial that raised, or 0.
uint64_t trials_failed(const struct trials *trials);

// Whether the next one has to be waited for, which makes this a good time to show progress.
bool trials_are_used_up(const struct trials *trials);

#endif
