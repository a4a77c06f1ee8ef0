// Finds, for each process, the few small variables that only it writes and its guards read, and which of its edges can
// fire for each combination of their values. Ceilings use that to see that a guard is out of reach.
#ifndef ZONESTEP_ANALYSIS_MODES_H
#define ZONESTEP_ANALYSIS_MODES_H

#include "model/network.h"

// Fills in the `modes` of the processes for which that is cheap and rules out an edge.
void modes_derive(struct network *network);

#endif
