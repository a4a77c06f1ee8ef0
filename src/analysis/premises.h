// The locations that a state formula plainly needs.
#ifndef ZONESTEP_ANALYSIS_PREMISES_H
#define ZONESTEP_ANALYSIS_PREMISES_H

#include "model/formula.h"

// Appends locations, in each of which some process must be for the formula to have the given truth.
void premises_add(struct pool *pool, const struct network *network, const struct formula *formula, bool truth,
                  index_vector *locations);

#endif
