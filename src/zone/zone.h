// Zones: convex sets of non-negative clock values, as difference bound matrices. Entry (i, j) bounds clock i minus
// clock j, and clock 0 is always zero.
//
// A zone is canonical (every entry tight) and not empty, unless an operation on it returned false: then it is empty
// and may only be overwritten or dropped. Two zones in one operation have the same dimension. A bound past BOUND_LIMIT
// raises FAULT_OVERFLOW on the zone's pool.
#ifndef ZONESTEP_ZONE_ZONE_H
#define ZONESTEP_ZONE_ZONE_H

#include "zone/matrix.h"

// A new zone holds all points and one reference.
struct zone *zone_create(struct pool *pool, uint32_t dimension);
struct zone *zone_clone(const struct zone *zone);
struct zone *zone_clone_into(struct pool *pool, const struct zone *zone);

// A zone with several references must not be changed.
struct zone *zone_retain(struct zone *zone);
void zone_drop(struct zone *zone);

// These overwrite a zone whose capacity suffices.
void zone_set_all(struct zone *zone, uint32_t dimension);
void zone_set_zero(struct zone *zone, uint32_t dimension);
void zone_assign(struct zone *zone, const struct zone *source);
void zone_image(struct zone *zone, const struct zone *source, const struct clock_map *map);

// Restores the canonical form after zone_put().
bool zone_close(struct zone *zone);

// One round of that: shortens the paths through one clock. For a matrix that is known not to be empty.
void zone_close_through(struct zone *zone, uint32_t clock);

bool zone_constrain(struct zone *zone, struct constraint constraint);
bool zone_intersect(struct zone *zone, const struct zone *other);

// Applies any number of upper bounds, constraints whose `right` is 0, at the cost of one.
bool zone_cap(struct zone *zone, struct constraints upper_bounds);

// zone_future() and then zone_cap().
bool zone_future_within(struct zone *zone, struct constraints upper_bounds);

// Keeps the points that `map` takes into `target`.
bool zone_intersect_preimage(struct zone *zone, const struct zone *target, const struct clock_map *map);

// Add the points reached by, and those that reach the zone by, letting time pass.
void zone_future(struct zone *zone);
void zone_past(struct zone *zone);

// These two and zone_constrain(), zone_assign() and zone_image() do not need the clocks to be non-negative.
//
// zone_future() with another clock in the part of clock 0.
void zone_lift_bounds_against(struct zone *zone, uint32_t clock);

// Overwrites `zone` with the points of `source` at which the clocks from `dimension` on are 0, without those clocks.
bool zone_collapse(struct zone *zone, const struct zone *source, uint32_t dimension);

// Lets a clock take any value.
void zone_free_clock(struct zone *zone, uint32_t clock);

// Grows to the smallest zone that also holds `other`.
void zone_hull(struct zone *zone, const struct zone *other);

// Gives each clock a number that does not depend on the order of the clocks, and tends to be larger for one that is
// never smaller than another. `ages` has room for a row.
void zone_ages(const struct zone *zone, int32_t *ages);

bool zone_includes(const struct zone *outer, const struct zone *inner);

// A quick test: true proves that the zones share no point, false proves nothing.
bool zone_surely_disjoint(const struct zone *a, const struct zone *b);

// Appends constraints that define the zone among the non-negative points, none implied by the others.
void zone_minimal_constraints(const struct zone *zone, struct pool *pool, constraint_vector *constraints);

#endif
