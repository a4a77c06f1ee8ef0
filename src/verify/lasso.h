// Completes a trace with a whole run that stays in a set: one that comes to rest, or else ends in a loop.
#ifndef ZONESTEP_VERIFY_LASSO_H
#define ZONESTEP_VERIFY_LASSO_H

#include "verify/always.h"
#include "verify/walk.h"

// The walk must be in `always->states`.
void walk_for_ever(struct walk *walk, const struct always *always);

#endif
