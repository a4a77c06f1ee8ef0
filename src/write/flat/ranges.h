// In RED, Rabbit and TChecker an assignment out of range disables its step; to UPPAAL and to tck-reach it is an error.
// So the copy tests the value first: in the guard where that can know it, and otherwise in the update, which then sets
// a variable that the invariant of the edge's target forbids.
#ifndef ZONESTEP_WRITE_FLAT_RANGES_H
#define ZONESTEP_WRITE_FLAT_RANGES_H

#include "write/flat/flat.h"

void ranges_disable_steps(struct flat *flat);

#endif
