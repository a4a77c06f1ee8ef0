// Splits sets of discrete states into classes that mean the same for the clocks: the same ceilings, invariant and
// urgency. The frame of a class is that of any of its states, as step/frame.h finds it.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_CLASSES_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_CLASSES_H

#include "engine/diagram/rules/seats.h"

struct state_class {
    dd_t states;
    const struct frame *frame; // NULL if the data violates an invariant, or if it is faulty
    bool faulty;               // an invariant may be an invalid evaluation, or meets an obstacle
};

struct classes {
    struct rules *rules;
    struct frames *frames;
    struct stepper *stepper;
    dd_t valid, faulty;   // as to the invariants
    dd_vector predicates; // on which the valid states of one class agree
    struct interner keys; // their values
    bool *key;
    VECTOR(struct state_class) all; // by key
};

void classes_init(struct classes *classes, struct seats *seats, struct frames *frames, struct stepper *stepper);

// The class of some state of a set.
struct state_class classes_pick(struct classes *classes, dd_t set);

#endif
