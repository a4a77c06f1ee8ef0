// Finishes a certificate whose zones are closed under steps.
#ifndef ZONESTEP_ENGINE_PROOF_RANKS_H
#define ZONESTEP_ENGINE_PROOF_RANKS_H

#include "engine/proof/invariant_search.h"

// Drops the zones that nothing needs, and ranks the others. Raises FAULT_UNDECIDED if a cycle meets every demand.
void ranks_assign(struct invariant_search *search);

#endif
