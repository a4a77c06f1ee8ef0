// A run of the simulator. It is symbolic, a sequence of transitions with exact zones, and always also has one exact
// time for each step, so that it can be shown, continued and saved either way. Or else it is stochastic, as
// stochastic/snapshot.h says, and the functions here that deal with zones and clocks do not apply.
//
// Runs are values: they share their moments, which never change and live as long as the world.
#ifndef ZONESTEP_SIM_RUN_H
#define ZONESTEP_SIM_RUN_H

#include "explain/explanation.h"
#include "step/predicate.h"
#include "step/successors.h"
#include "trace/enclosure.h"
#include "trace/runner.h"
#include "trace/trace.h"

enum { LONGEST_RUN = 1000000 };

struct atlas;
struct race;
struct race_model;
struct snapshot;

// A network with the tools to step through it.
struct world {
    struct pool *pool;
    const struct network *network;
    struct successors successors;
    struct atlas *atlas; // the layouts of its pictures, or NULL; see view/picture/atlas.h

    // NULL until there is a stochastic run.
    const struct race_model *race_model;
    struct race *race;
};

// A state and how it was entered. Without edges, it is the start or a wait.
struct moment {
    const state_word *state;
    const struct frame *frame;
    const uint32_t *edges;
    struct constraints guard;
    const struct clock_update *updates;
    uint32_t edge_count, update_count;
    const char *label;
    const struct zone *zone;         // kept only at every few steps
    const struct zone *initial;      // at the start: before any time passes
    const struct snapshot *snapshot; // in a stochastic run
};

struct run_step {
    const struct moment *moment;
    struct rational time;
};

// Which steps the views of a run show, besides the one at the cursor.
enum folding { FOLDING_NONE, FOLDING_SLICE, FOLDING_KEY };

struct run {
    VECTOR(struct run_step) steps; // the start, and then one for each step
    const struct rational *initial_clocks;
    uint32_t cursor;
    bool saved; // a file has it

    // From a trace, until the run departs from it.
    const char *query, *verdict;
    VECTOR(struct mark) marks;
    enum ending ending;
    uint32_t loop_start;
    struct explanation *explanation; // once it is asked for; lives as long as the world
    uint32_t parting;                // not 0 if this is the explanation's good run: the first step in which it differs
    enum folding folding;
};

struct world *world_create(struct pool *pool, const struct network *network);

// The number of initial zones, and the run that starts in one of them.
uint32_t world_start_count(struct world *world);
struct run run_begin(struct world *world, uint32_t start);

struct run run_copy(struct world *world, const struct run *run);
void run_release(struct world *world, struct run *run);

static inline const struct moment *run_moment(const struct run *run, uint32_t step) {
    return run->steps.items[step].moment;
}

static inline bool run_is_stochastic(const struct run *run) {
    return run_moment(run, 0)->snapshot;
}

static inline uint32_t run_length(const struct run *run) {
    return run->steps.count - 1;
}

// A query's trace can be had again by checking it.
static inline bool run_is_unsaved(const struct run *run) {
    return run->steps.count > 1 && !run->saved && !run->query && !run->explanation;
}

static inline bool run_loops_at(const struct run *run, uint32_t step) {
    return ending_loops(run->ending) && step > run->loop_start;
}

// Whether the explanation is about this run's own steps.
static inline bool run_is_explained(const struct run *run) {
    return run->explanation && !run->parting;
}

// Whether a step is outside the folds; and the nearest such step after or before the cursor, or else the cursor.
bool run_shows(const struct run *run, uint32_t step);
uint32_t run_next_shown(const struct run *run, bool forwards);

struct zone *run_zone(struct world *world, struct pool *pool, const struct run *run, uint32_t step);
struct rational *run_clocks(const struct world *world, struct pool *pool, const struct run *run, uint32_t step);

// Turns the clock values after the step before into those after this one.
void run_follow_clocks(struct pool *pool, const struct run *run, uint32_t step, struct rational *clocks);

// Drops all after the cursor.
void run_truncate(struct run *run);

// Moves to the end of a trace that was only the way there, and forgets its query.
void run_arrive(struct run *run);

// These append a step and move the cursor there. `zone` is that of the last step and becomes that of the new one.
// The move is one of `stepper`, which is loaded with the last state. False if it cannot be taken.
bool run_append_move(struct world *world, struct run *run, struct zone *zone, struct stepper *stepper,
                     const struct move *move, struct rational time);
void run_append_wait(struct world *world, struct run *run, const struct zone *zone, struct rational time);

// Finds times, the earliest unless a clock stops, for the steps after `fixed`, or for all and the initial clock values
// too if that is NONE. `pins`, if not NULL, gives by step a zone that the clocks must be in just before the step, or
// NULL.
bool run_retime(struct world *world, struct run *run, uint32_t fixed, const struct zone *const *pins);

#endif
