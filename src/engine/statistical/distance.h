// A guess at how far a state is from a goal: the steps to the locations that it names, and the gaps in its comparisons
// and in the guards on the way. It only steers importance splitting, which is unbiased with any such function.
#ifndef ZONESTEP_ENGINE_STATISTICAL_DISTANCE_H
#define ZONESTEP_ENGINE_STATISTICAL_DISTANCE_H

#include "step/stochastic/race.h"

struct distance;

// Adds code to `program`, which the race's must then extend.
const struct distance *distance_create(struct program *program, const struct network *network, const struct term *goal);

// Whether it can change as time passes.
bool distance_is_timed(const struct distance *distance);

// 0 or more, and infinite if nothing seems to lead there.
double distance_now(const struct distance *distance, struct race *race);

#endif
