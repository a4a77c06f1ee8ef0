// Where a state formula holds in a set of discrete states with one zone.
#ifndef ZONESTEP_ENGINE_DIAGRAM_GOAL_H
#define ZONESTEP_ENGINE_DIAGRAM_GOAL_H

#include "engine/diagram/rules/cases.h"
#include "engine/diagram/rules/rules.h"

// Each of some discrete states with each of some clock values.
struct piece {
    dd_t states;
    struct federation points;
};

typedef VECTOR(struct piece) piece_vector;

struct goal_tester {
    struct rules *rules;
    struct stepper *stepper;
    struct interner atoms;
    VECTOR(struct truth) truths; // by atom

    // Of the present test.
    struct pool *pool; // NULL between tests
    const struct frame *frame;
    struct piece whole;
    piece_vector live; // where some move can be taken, now or later
};

void goal_tester_init(struct goal_tester *tester, struct rules *rules, struct stepper *stepper);

void goal_tester_begin(struct goal_tester *tester, dd_t states, const struct frame *frame, const struct zone *zone);

// A formula with `deadlock` must be told of each move: its states, and the zone after its guard of which `map` takes
// some points into `target`.
void goal_tester_add_move(struct goal_tester *tester, dd_t states, const struct zone *guarded,
                          const struct clock_map *map, const struct zone *target);

// Returns some of the states in which the formula holds for some clock values, if there are any. An invalid evaluation
// is raised.
dd_t goal_tester_finish(struct goal_tester *tester, const struct formula *formula);

#endif
