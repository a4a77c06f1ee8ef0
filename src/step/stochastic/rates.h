// The rates of the clocks in a stochastic run.
#ifndef ZONESTEP_STEP_STOCHASTIC_RATES_H
#define ZONESTEP_STEP_STOCHASTIC_RATES_H

#include "step/stochastic/race.h"

// Replaces the ratings of the stale processes by `new_ratings`. Returns whether a clock has changed its rate, which
// makes more contenders stale.
bool rates_renew(struct race *race);

// Raises if two processes give a clock different rates.
void rates_check(const struct race *race);

// Likewise for differential equations, which can agree at one time and differ at another.
void rates_check_equations(struct race *race);

#endif
