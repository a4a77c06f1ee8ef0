// What the parts of the stepper share.
#ifndef ZONESTEP_STEP_MOVES_H
#define ZONESTEP_STEP_MOVES_H

#include "step/stepper.h"

// Appends an option for each way in which an edge's guard holds, and returns how many.
uint32_t stepper_add_options(struct stepper *stepper, uint32_t edge);

// The channel that an edge uses in the machine's state, or NONE with a fault in the machine.
uint32_t stepper_channel(struct stepper *stepper, const struct edge *edge);

// Adds a constraint to `chosen_guard`, unless it plainly cannot be met.
bool stepper_choose(struct stepper *stepper, struct constraint constraint);

// Adds a move with `chosen_guard`.
void stepper_add_move(struct stepper *stepper, struct move move);

// Takes away from each move the clock values at which one of higher priority can be taken.
void stepper_apply_priorities(struct stepper *stepper);

#endif
