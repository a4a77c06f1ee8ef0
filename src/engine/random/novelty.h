// Guides random runs. A step that gives some variable or process a value that it has had in no run is progress of a
// kind, so later runs start from such places, and first from those that were tried least. That climbs to a goal which
// takes many unlikely steps, such as a full queue or a high count. Every other such run starts where the test of the
// goal came furthest.
#ifndef ZONESTEP_ENGINE_RANDOM_NOVELTY_H
#define ZONESTEP_ENGINE_RANDOM_NOVELTY_H

#include "engine/random/symbolic_run.h"

struct checkpoint {
    struct run_position position;
    uint32_t tries;
    uint64_t number; // in the order of their discovery
};

// Start from {.run = run}.
struct novelty {
    struct symbolic_run *run;
    uint64_t *seen; // a bit for each hash of a slot and a value
    VECTOR(struct checkpoint) checkpoints;
    uint64_t found, resumed;
    struct run_position nearest; // where the test of the goal came furthest
    uint32_t most_goal_reads;
    struct run_position latest; // the last new place of the present run
    bool has_latest;
};

// To be called after each step, and the test of the goal that follows it.
void novelty_observe(struct novelty *novelty);

// To be called before each run.
void novelty_end_run(struct novelty *novelty);

// Puts the run in such a place. False if there is none.
bool novelty_resume(struct novelty *novelty);

#endif
