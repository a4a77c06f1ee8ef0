// The order of the updates in a synchronisation. In a copy each party runs its own, in turn: in TChecker as they are
// listed, and in UPPAAL first the sender and then the others by process. Where that might give another result than the
// model does, the first party runs them all, and there is a synchronisation for each combination of edges.
#ifndef ZONESTEP_WRITE_FLAT_UPDATES_H
#define ZONESTEP_WRITE_FLAT_UPDATES_H

#include "write/flat/flat.h"

void updates_join_where_needed(struct flat *flat);

#endif
