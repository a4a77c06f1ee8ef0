// The state at a run's cursor, and what can happen next.
#ifndef ZONESTEP_SIM_SCENE_H
#define ZONESTEP_SIM_SCENE_H

#include "code/concrete.h"
#include "sim/run.h"

enum mode { MODE_SYMBOLIC, MODE_CONCRETE };

struct transition {
    const struct move *move;
    const uint32_t *edges;
    uint32_t edge_count;
    const char *label;
    struct constraints enabling; // on the clocks
    struct window window;        // of delays from the exact values; in symbolic mode it may be empty
    bool faulty;                 // taking it is an invalid evaluation
};

struct scene {
    struct pool *pool;
    const struct moment *moment;
    const struct moment *before; // or NULL
    struct zone *zone;           // of the symbolic run
    struct zone *reach;   // what can be reached by waiting: the zone, or in concrete mode the future of the values
    struct runner runner; // has the exact values, and the stepper of the transitions
    VECTOR(struct transition) transitions;
    uint32_t onward; // the transition that the run takes next, or NONE

    // In a stochastic run.
    const struct clock_line *lines; // by clock, for their rates; may be NULL
    const char *obstacle;           // why there is no transition, or NULL
};

// `pool` becomes the scene's.
struct scene *scene_create(struct pool *pool, struct world *world, const struct run *run, enum mode mode);

// The part of `reach` in which a transition can be taken.
struct zone *scene_enabled_part(struct pool *pool, const struct scene *scene, const struct transition *transition);

// Says which of the scene's clock values are deadlocked, and whether time stops there. NULL if none is.
const char *scene_stuck_text(struct pool *pool, const struct scene *scene, enum mode mode);

// What a condition, or a part, asks beyond `whole`, joined by "and".
const char *condition_text(struct pool *pool, const struct network *network, struct constraints condition,
                           const struct zone *whole);
const char *zone_difference_text(struct pool *pool, const struct network *network, const struct zone *part,
                                 const struct zone *whole);

#endif
