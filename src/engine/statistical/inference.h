// Answers a statistical query from sampled runs.
#ifndef ZONESTEP_ENGINE_STATISTICAL_INFERENCE_H
#define ZONESTEP_ENGINE_STATISTICAL_INFERENCE_H

#include "engine/task.h"

// Gives the result its verdict and its estimate. The estimate so far is there after a fault too.
void answer_statistical(const struct task *task, const struct statistical_query *query);

#endif
