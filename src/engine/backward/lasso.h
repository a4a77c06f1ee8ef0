// Completes a trace with a whole run that stays in a set: one that comes to rest, or else ends in a loop.
#ifndef ZONESTEP_ENGINE_BACKWARD_LASSO_H
#define ZONESTEP_ENGINE_BACKWARD_LASSO_H

#include "engine/backward/always.h"
#include "engine/backward/walk.h"

// The walk must be in `always->states`.
void walk_for_ever(struct walk *walk, const struct always *always);

#endif
