// Guides random runs. A feature is a variable or a process with one of its values. Later runs start from the places at
// which earlier ones met the rarest features, and least from those that were tried often. That climbs to a goal which
// takes many unlikely steps, such as a full queue or a high count; and where the climb is stuck, its features become
// common, so that it starts afresh from lower down. Every other such run starts where the test of the goal came
// furthest.
#ifndef ZONESTEP_ENGINE_RANDOM_NOVELTY_H
#define ZONESTEP_ENGINE_RANDOM_NOVELTY_H

#include "engine/random/symbolic_run.h"

struct checkpoint {
    struct run_position position;
    uint32_t feature, tries;
    uint64_t number; // in the order of their discovery
};

// Start from {.run = run}.
struct novelty {
    struct symbolic_run *run;
    uint32_t *counts;    // by feature, as a hash: how many steps have given it
    uint64_t most_count; // for a feature to be worth a checkpoint
    VECTOR(struct checkpoint) checkpoints;
    uint64_t found, resumed;
    struct run_position nearest; // where the test of the goal came furthest
    uint32_t most_goal_reads;
    struct checkpoint latest; // the rarest place of the present run
    bool has_latest;
};

// To be called after each step, and the test of the goal that follows it.
void novelty_observe(struct novelty *novelty);

// To be called before each run.
void novelty_end_run(struct novelty *novelty);

// Puts the run in such a place. False if there is none.
bool novelty_resume(struct novelty *novelty);

#endif
