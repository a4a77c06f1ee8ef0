// Chooses the part of a discrete state that decides its owner.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_PARTITIONING_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_PARTITIONING_H

#include "engine/forward/outbox.h"

// Fills in the mask. `sample` is the store of the start of the search, or NULL.
void partition_choose(struct pool *pool, const struct network *network, const struct passed_list *sample,
                      struct partition *partition);

#endif
