// Makes a run to a goal short enough for a person to read, by leaving out steps and trying the rest again.
#ifndef ZONESTEP_ENGINE_RANDOM_SHORTEN_H
#define ZONESTEP_ENGINE_RANDOM_SHORTEN_H

#include "engine/random/symbolic_run.h"

// The run meets its goal before and after. It takes at most about `work` further steps.
void symbolic_run_shorten(struct symbolic_run *run, uint64_t work);

#endif
