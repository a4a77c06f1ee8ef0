// Chooses the terms of a partition from a sample of a search: as few, and as seldom changed, as will spread it evenly.
// The rest of the search may be unlike the sample, so the caller must watch the balance.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_PARTITIONING_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_PARTITIONING_H

#include "engine/forward/search.h"

// For a search that is about to begin a level, and must stop afterwards. Leaves no terms if the hash does as well.
void partition_choose(const struct search *search, struct partition *partition);

#endif
