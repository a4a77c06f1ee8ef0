// Carries what defines a search to the other ranks, so that they repeat none of the analyses and cannot differ in them.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_SETTINGS_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_SETTINGS_H

#include "engine/forward/search.h"
#include "engine/wire.h"

// `task` and `peers` must be the search's. To read, start from the task of the present question; all that is read lives
// in the wire's pool.
void settings_carry(struct wire *wire, struct task *task, struct search *search);

#endif
