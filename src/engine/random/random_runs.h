// Looks for a goal by random runs, which reach deep states that a breadth-first search has no room for. The seed is
// fixed, so the runs are always the same.
//
// Runs differ in their length and in their bias, since no one choice suits all models: each length gets the same share
// of the work, and some runs favour a few edges throughout. Half of the work goes to short runs from where earlier ones
// met something rare.
#ifndef ZONESTEP_ENGINE_RANDOM_RANDOM_RUNS_H
#define ZONESTEP_ENGINE_RANDOM_RANDOM_RUNS_H

#include "base/random.h"
#include "engine/random/novelty.h"

struct random_runs {
    struct symbolic_run *run;
    struct novelty novelty;
    struct random random;
    uint64_t count;       // of runs begun
    uint32_t steps_left;  // in this one
    uint64_t bias;        // seeds the weights of the edges in this one; 0 for equal ones
    uint64_t spent[32];   // work, by the logarithm of the length
    uint32_t order;       // that of this one, or 0 if it did not begin at the start
    index_vector weights; // by choice
};

// See symbolic_run_create() for what this needs.
struct random_runs *random_runs_create(const struct task *task, const struct formula *goal,
                                       const struct ceilings *ceilings);

// Takes a step, or begins a new run once `steps_left` is 0. False if there was none to take. Used alone, it needs no
// goal, and every run begins at the start.
bool random_runs_step(struct random_runs *runs);

// Goes on until the run has done so much work in all. True if it meets the goal.
bool random_runs_continue(struct random_runs *runs, uint64_t work);

#endif
