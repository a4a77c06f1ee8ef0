// The operations of zone.h on 64-bit entries, for when the narrow kernels cannot be exact. Each takes zones of either
// form, and leaves its result narrow if that fits.
#ifndef ZONESTEP_ZONE_WIDE_H
#define ZONESTEP_ZONE_WIDE_H

#include "zone/matrix.h"

#define SELDOM __attribute__((cold))

// Makes a zone narrow without keeping its entries.
SELDOM void wide_release(struct zone *zone);

// These two expect a narrow zone of the result's dimension.
SELDOM void wide_image(struct zone *zone, const struct zone *source, const struct clock_map *map);
SELDOM void wide_collapse(struct zone *zone, const struct zone *source);

SELDOM void wide_assign(struct zone *zone, const struct zone *source);

// As the kernels of these names. They also finish what a kernel has left half done.
SELDOM void wide_relax(struct zone *zone, uint32_t via, bound_t step, uint32_t onward);
SELDOM bool wide_close(struct zone *zone);
SELDOM bool wide_cap(struct zone *zone, struct constraints upper_bounds, bool waits);
SELDOM bool wide_includes(const struct zone *outer, const struct zone *inner);

// Each entry becomes the tighter, or the looser, of itself and that of `other`.
SELDOM void wide_tighten(struct zone *zone, const struct zone *other);
SELDOM void wide_loosen(struct zone *zone, const struct zone *other);

#endif
