// A copy on rank 0 of another rank's node, in the store but not in its table. So whatever looks at a node that meets
// the goal, or expands one to raise its fault, works the same for all ranks.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_GUEST_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_GUEST_H

#include "engine/forward/worker.h"
#include "engine/wire.h"

// Where a node is; `node` is 0 for none.
struct address {
    uint32_t rank, node;
};

// Start from zero. Each new copy replaces the last.
struct guest {
    struct address home;
    uint32_t node, record, zone; // in the store of rank 0
    size_t zone_room;
};

void guest_write(struct wire *wire, const struct passed_list *passed, uint32_t node);

// Returns the node.
uint32_t guest_read(struct wire *wire, uint32_t rank, struct worker *worker, struct guest *guest);

#endif
