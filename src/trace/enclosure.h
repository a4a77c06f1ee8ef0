// From exact clock values to a zone.
#ifndef ZONESTEP_TRACE_ENCLOSURE_H
#define ZONESTEP_TRACE_ENCLOSURE_H

#include "base/rational.h"
#include "zone/zone.h"

// The smallest zone around them. All its points satisfy the same formulas.
struct zone *zone_around(struct pool *pool, const struct rational *clocks, uint32_t count);

#endif
