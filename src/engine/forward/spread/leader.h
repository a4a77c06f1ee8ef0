// Spreads a forward search over the ranks of a cluster. Each owns a part of the discrete states, with all their zones,
// so a zone is covered exactly as in one store.
//
// Rank 0 runs the search's own loop, checks and visitor, and has all ranks take each step. It starts alone, since most
// searches are too small to spread, and starts again with the others once this one is not.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_LEADER_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_LEADER_H

#include "engine/forward/search.h"

// As search_run(), which is all that it does without a cluster or unless the search `may_spread`. The visitor may see
// some states twice.
bool search_run_spread(struct search *search);

#endif
