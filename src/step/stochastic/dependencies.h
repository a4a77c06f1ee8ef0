// Works out the cells of a race model, and which of them each place follows.
#ifndef ZONESTEP_STEP_STOCHASTIC_DEPENDENCIES_H
#define ZONESTEP_STEP_STOCHASTIC_DEPENDENCIES_H

#include "step/stochastic/race_model.h"

void dependencies_find(struct pool *pool, struct race_model *model);

#endif
