// Fills in the parts of a network that are marked "derived": how states are packed, and the tables that let a step
// look only at the edges that matter.
#ifndef ZONESTEP_ANALYSIS_DERIVE_H
#define ZONESTEP_ANALYSIS_DERIVE_H

#include "model/network.h"

void derive_tables(struct network *network);

#endif
