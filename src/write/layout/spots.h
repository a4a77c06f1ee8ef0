// Makes an author's coordinates fit for use.
#ifndef ZONESTEP_WRITE_LAYOUT_SPOTS_H
#define ZONESTEP_WRITE_LAYOUT_SPOTS_H

#include "write/layout/diagram.h"

// Two placed nodes are at least this far apart along one of the axes.
enum { NODE_DISTANCE = 20 };

// Sets `is_placed` if most nodes have spots of their own within a sensible area. It then moves the drawing to the
// origin, puts the other nodes near their neighbours, and forgets the spots of labels that are far away.
void spots_complete(struct pool *pool, struct diagram *diagram);

#endif
