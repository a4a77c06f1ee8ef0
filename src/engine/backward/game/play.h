// Shows how the attacker wins a game, by one play with exact clock values. The attacker takes the quickest way that the
// solver has found, and the defender the answers that last longest.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_PLAY_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_PLAY_H

#include "engine/backward/game/solver.h"

// Appends a line for each step and delay, in `keeper`. Raises FAULT_INTERNAL if the strategy does not win.
void play_describe(const struct solver *solver, struct pool *keeper, name_vector *lines);

#endif
