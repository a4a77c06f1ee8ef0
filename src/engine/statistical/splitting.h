// Estimates a small probability by importance splitting with a fixed effort. Levels of distance from the goal are found
// by pilot runs. Runs then start from the states in which earlier ones reached the level before, and the product of the
// shares that reach each level is an unbiased estimate. Independent repetitions of that give the interval.
#ifndef ZONESTEP_ENGINE_STATISTICAL_SPLITTING_H
#define ZONESTEP_ENGINE_STATISTICAL_SPLITTING_H

#include "engine/statistical/survey.h"

// Fills in the estimate of a survey that has taken no runs. Raises FAULT_UNDECIDED if no run comes nearer to the goal.
void estimate_by_splitting(struct survey *survey, double relative_error, double confidence);

// The same repetitions on another rank, for the levels that rank 0 has found.
struct trials *splitting_trials(struct survey *survey, struct wire *levels);

#endif
