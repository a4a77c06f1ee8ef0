// Takes the steps of a stochastic run.
#ifndef ZONESTEP_STEP_STOCHASTIC_FIRING_H
#define ZONESTEP_STEP_STOCHASTIC_FIRING_H

#include "step/stochastic/race.h"

// Lets a process take one of the edges that are open now, or else only one of the same bundle as `edge`. Branches and
// partners are drawn. Returns false and leaves the state as it was if each of them leads to a false invariant, or
// leaves out the committed processes.
bool fire_process(struct race *race, uint32_t process, uint32_t edge);

// For the first time in the agenda, once that has come. Returns whether there was a step; if not, time can go on.
// Raises at a timelock, and for a missing rate.
bool fire_winner(struct race *race);

#endif
