// What the parts of the stepper share.
#ifndef ZONESTEP_STEP_MOVES_H
#define ZONESTEP_STEP_MOVES_H

#include "step/stepper.h"

// The channel that an edge uses in the machine's state, or NONE with a fault in the machine.
uint32_t stepper_channel(struct stepper *stepper, const struct edge *edge);

// Adds a constraint to `chosen_guard`, unless it plainly cannot be met.
bool stepper_choose(struct stepper *stepper, struct constraint constraint);

// Adds a move with `chosen_guard`.
void stepper_add_move(struct stepper *stepper, struct move move);

// Takes away from each move the clock values at which one of higher priority can be taken.
void stepper_apply_priorities(struct stepper *stepper);

#endif
