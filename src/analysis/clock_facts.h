// Finds what a network does with its clocks beyond testing and resetting them: rates, real values and initial values.
#ifndef ZONESTEP_ANALYSIS_CLOCK_FACTS_H
#define ZONESTEP_ANALYSIS_CLOCK_FACTS_H

#include "model/network.h"

// Fills in `has_rates`, `real_values` and the program's `tested_clocks`, and puts the clocks' initial values into the
// starts. Needs the ranges.
void clock_facts_derive(struct network *network);

#endif
