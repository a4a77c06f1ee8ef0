// Takes a run again by its number, to keep what happened in it.
#ifndef ZONESTEP_ENGINE_STATISTICAL_RECORDING_H
#define ZONESTEP_ENGINE_STATISTICAL_RECORDING_H

#include "engine/statistical/survey.h"

// Adds a trajectory for each gauge to the survey's estimate. The sampler is the caller's, for all the runs.
void record_trajectories(struct survey *survey, struct sampler *sampler, uint64_t run);

// The run as a validated trace in the result's pool, up to its end or to its error. NULL if it is too long, or needs
// more than a trace has: doubles, or clock rates other than 0 and 1.
struct trace *record_trace(const struct survey *survey, uint64_t run);

#endif
