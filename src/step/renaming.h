// Turns a step between representatives into one of the real processes.
#ifndef ZONESTEP_STEP_RENAMING_H
#define ZONESTEP_STEP_RENAMING_H

#include "analysis/symmetry.h"

// Renames the edges of a step by a permutation as in step/orbit.h, and puts them back in the order of their updates.
void symmetry_permute_step(struct pool *pool, const struct symmetry *symmetry, const uint32_t *order, uint32_t *edges,
                           uint32_t count);

#endif
