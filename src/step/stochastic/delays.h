// Keeps the limits and the drawn times of the contenders up to date.
#ifndef ZONESTEP_STEP_STOCHASTIC_DELAYS_H
#define ZONESTEP_STEP_STOCHASTIC_DELAYS_H

#include "step/stochastic/race.h"

// Finds the next limits of the stale processes, and changes nothing else. Returns one whose invariant is false, or
// NONE.
uint32_t delays_check_invariants(struct race *race);

// After that, takes on those limits, moves each stale process to its location's place, and draws its time anew. A false
// invariant stops time.
void delays_renew(struct race *race);

// For a process whose time has come, and that could not move.
void delays_postpone(struct race *race, uint32_t process);

// Makes a process move now, or stop time.
void delays_expire(struct race *race, uint32_t process);

// What a polled contender's signature would be now.
uint64_t delays_signature(struct race *race, uint32_t contender);

// Starts or stops following the cells of a place.
void place_enter(struct race *race, uint32_t place);
void place_leave(struct race *race, uint32_t place);

#endif
