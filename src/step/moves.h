// What the parts of the stepper share.
#ifndef ZONESTEP_STEP_MOVES_H
#define ZONESTEP_STEP_MOVES_H

#include "step/stepper.h"

// Adds a constraint to `chosen_guard`, unless it plainly cannot be met.
bool stepper_choose(struct stepper *stepper, struct constraint constraint);

// Adds a move with `chosen_guard`.
void stepper_add_move(struct stepper *stepper, struct move move);

// Takes away from each move the clock values at which one of higher priority can be taken.
void stepper_apply_priorities(struct stepper *stepper);

#endif
