// Federations: unions of zones of one dimension, none of which includes another. A zeroed federation is empty. The
// zones are shared by reference and never changed; they and the list live in one pool.
#ifndef ZONESTEP_ZONE_FEDERATION_H
#define ZONESTEP_ZONE_FEDERATION_H

#include "zone/zone.h"

struct federation {
    struct zone **items;
    uint32_t count, capacity;
};

void federation_clear(struct federation *federation);

// Adds a zone, taking over the caller's reference. Returns false if one of the zones included it already.
bool federation_adopt(struct federation *federation, struct zone *zone);

// Adds a zone, with a reference of its own.
bool federation_add(struct federation *federation, struct zone *zone);

void federation_unite(struct federation *federation, const struct federation *other);
struct federation federation_copy(const struct federation *federation);

// Clears `federation` and moves `other` into it.
void federation_replace(struct federation *federation, struct federation other);

void federation_constrain(struct federation *federation, struct constraint constraint);
void federation_intersect_zone(struct federation *federation, struct zone *zone);
void federation_intersect(struct federation *federation, const struct federation *other);
void federation_subtract_zone(struct federation *federation, const struct zone *zone);
void federation_subtract(struct federation *federation, const struct federation *other);

// The points of `within` that are not in the federation.
struct federation federation_complement(const struct federation *federation, struct zone *within);

// Exact tests on the sets of points.
bool federation_covers_zone(const struct federation *federation, struct zone *zone);
bool federation_covers(const struct federation *federation, const struct federation *other);

// Adds a zone, joined with any whose union with it is convex. Returns the federation's zone that now holds it.
struct zone *federation_join(struct federation *federation, struct zone *zone);

// Joins zones whose union is convex.
void federation_merge(struct federation *federation);

// Adds the points of `within` from which time can pass into `goal` without touching `avoid`. The goal lies within,
// and does not meet `avoid`.
void federation_add_past(struct federation *federation, const struct zone *goal, const struct federation *avoid,
                         const struct zone *within);

// Becomes the set of points that are in the federation once `clock` is set to 0.
void federation_before_reset(struct federation *federation, uint32_t clock);

#endif
