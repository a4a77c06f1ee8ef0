#include "zone/zone.h"

#include "zone/kernels.h"
#include "zone/wide.h"

#include <string.h>

static size_t entry_bytes(uint32_t dimension) {
    return sizeof(narrow_t) * dimension * zone_stride(dimension);
}

static struct zone *allocate(struct pool *pool, uint32_t dimension) {
    struct zone *zone = pool_take(pool, sizeof *zone + entry_bytes(dimension));
    *zone = (struct zone){.pool = pool, .capacity = dimension, .references = 1};
    return zone;
}

static void reshape(struct zone *zone, uint32_t dimension) {
    zone->dimension = dimension;
    zone->stride = zone_stride(dimension);
}

// Prepares a zone for new narrow entries.
static void renew(struct zone *zone, uint32_t dimension) {
    reshape(zone, dimension);
    if (zone->wide)
        wide_release(zone);
}

struct zone *zone_create(struct pool *pool, uint32_t dimension) {
    struct zone *zone = allocate(pool, dimension);
    zone_set_all(zone, dimension);
    return zone;
}

struct zone *zone_clone_into(struct pool *pool, const struct zone *zone) {
    struct zone *clone = allocate(pool, zone->dimension);
    zone_assign(clone, zone);
    return clone;
}

struct zone *zone_clone(const struct zone *zone) {
    return zone_clone_into(zone->pool, zone);
}

struct zone *zone_retain(struct zone *zone) {
    zone->references++;
    return zone;
}

void zone_drop(struct zone *zone) {
    if (--zone->references)
        return;
    if (zone->wide)
        wide_release(zone);
    pool_release(zone->pool, zone, sizeof *zone + entry_bytes(zone->capacity));
}

void zone_set_all(struct zone *zone, uint32_t dimension) {
    renew(zone, dimension);
    const size_t blocks = (size_t)dimension * zone->stride / ZONE_LANES;
    for (size_t block = 0; block < blocks; block++)
        for (size_t lane = 0; lane < ZONE_LANES; lane++)
            zone->entries[block * ZONE_LANES + lane] = NARROW_INFINITY;
    for (uint32_t i = 0; i < dimension; i++)
        zone_narrow_row(zone, 0)[i] = zone_narrow_row(zone, i)[i] = BOUND_ZERO;
}

void zone_set_zero(struct zone *zone, uint32_t dimension) {
    zone_set_all(zone, dimension);
    for (uint32_t i = 0; i < dimension; i++)
        for (uint32_t j = 0; j < dimension; j++)
            zone_narrow_row(zone, i)[j] = BOUND_ZERO;
}

void zone_assign(struct zone *zone, const struct zone *source) {
    reshape(zone, source->dimension);
    if (zones_are_narrow(zone, source))
        memcpy(zone->entries, source->entries, entry_bytes(source->dimension));
    else
        wide_assign(zone, source);
}

// False if an entry does not stay narrow.
static bool add_offsets(struct zone *zone, const struct clock_map *map) {
    for (uint32_t i = 0; i < zone->dimension; i++) {
        narrow_t *row = zone_narrow_row(zone, i);
        for (uint32_t j = 0; j < zone->dimension; j++) {
            if (row[j] == NARROW_INFINITY)
                continue;
            const bound_t shifted = row[j] + clock_map_shift(map, i, j);
            if (!bound_is_narrow(shifted))
                return false;
            row[j] = (narrow_t)shifted;
        }
    }
    return true;
}

__attribute__((noinline)) static void map_any(struct zone *zone, const struct zone *source,
                                              const struct clock_map *map) {
    renew(zone, map->dimension);
    if (!source->wide)
        kernels_best()->gather(zone, source, map->source);
    if (source->wide || !add_offsets(zone, map))
        wide_image(zone, source, map);
}

void zone_image(struct zone *zone, const struct zone *source, const struct clock_map *map) {
    reshape(zone, map->dimension);
    if (zones_are_narrow(zone, source) && !map->offset)
        kernels_best()->gather(zone, source, map->source);
    else
        map_any(zone, source, map);
}

void zone_close_through(struct zone *zone, uint32_t clock) {
    if (zone->wide || !kernels_best()->relax(zone, clock, BOUND_ZERO, clock))
        wide_relax(zone, clock, BOUND_ZERO, clock);
}

bool zone_close(struct zone *zone) {
    const enum closure closure = zone->wide ? CLOSURE_OVERFLOW : kernels_best()->close(zone);
    return closure == CLOSURE_OVERFLOW ? wide_close(zone) : closure == CLOSURE_DONE;
}

SELDOM __attribute__((noinline)) static bool constrain_wide(struct zone *zone, struct constraint constraint) {
    if (zone_implies(zone, constraint))
        return true;
    if (!zone_admits(zone, constraint))
        return false;
    wide_relax(zone, constraint.left, constraint.bound, constraint.right);
    return true;
}

// Not inlined, so that the quick answers below need no stack frame.
__attribute__((noinline)) static bool tighten(struct zone *zone, uint32_t left, narrow_t bound, uint32_t right) {
    if (!kernels_best()->relax(zone, left, bound, right))
        wide_relax(zone, left, bound, right);
    return true;
}

bool zone_constrain(struct zone *zone, struct constraint constraint) {
    if (zone->wide || !bound_is_narrow(constraint.bound))
        return constrain_wide(zone, constraint);
    const narrow_t bound = (narrow_t)constraint.bound;
    const uint32_t left = constraint.left;
    const uint32_t right = constraint.right;
    if (zone_narrow_at(zone, left, right) <= bound)
        return true;
    if (zone_narrow_at(zone, right, left) <= 1 - bound)
        return false;
    return tighten(zone, left, bound, right);
}

static bool cap(struct zone *zone, struct constraints upper_bounds, bool waits) {
    const enum closure closure = zone->wide ? CLOSURE_OVERFLOW : kernels_best()->cap(zone, upper_bounds, waits);
    return closure == CLOSURE_OVERFLOW ? wide_cap(zone, upper_bounds, waits) : closure == CLOSURE_DONE;
}

bool zone_cap(struct zone *zone, struct constraints upper_bounds) {
    return upper_bounds.count == 0 || cap(zone, upper_bounds, false);
}

bool zone_future_within(struct zone *zone, struct constraints upper_bounds) {
    if (upper_bounds.count)
        return cap(zone, upper_bounds, true);
    zone_future(zone);
    return true;
}

static inline bool have_opposed_bounds(const struct zone *a, const struct zone *b, bool narrow) {
    for (uint32_t i = 1; i < a->dimension; i++)
        for (uint32_t j = 0; j < i; j++)
            if (zone_entry(a, i, j, narrow) + zone_entry(b, j, i, narrow) <= 1 ||
                zone_entry(a, j, i, narrow) + zone_entry(b, i, j, narrow) <= 1)
                return true;
    return false;
}

bool zone_surely_disjoint(const struct zone *a, const struct zone *b) {
    return zones_are_narrow(a, b) ? have_opposed_bounds(a, b, true) : have_opposed_bounds(a, b, false);
}

bool zone_intersect(struct zone *zone, const struct zone *other) {
    if (zone_includes(other, zone))
        return true;
    if (zone_includes(zone, other)) {
        zone_assign(zone, other);
        return true;
    }
    if (zone_surely_disjoint(zone, other))
        return false;
    if (zones_are_narrow(zone, other))
        for (uint32_t i = 0; i < zone->dimension * zone->stride; i++)
            zone->entries[i] = min32(zone->entries[i], other->entries[i]);
    else
        wide_tighten(zone, other);
    return zone_close(zone);
}

bool zone_intersect_preimage(struct zone *zone, const struct zone *target, const struct clock_map *map) {
    bool tightened = false;
    for (uint32_t i = 0; i < map->dimension; i++) {
        for (uint32_t j = 0; j < map->dimension; j++) {
            const bound_t bound = zone_at(target, i, j);
            if (bound == BOUND_INFINITY)
                continue;
            const struct constraint pulled =
                constraint_make((uint32_t)map->source[i], (uint32_t)map->source[j], bound - clock_map_shift(map, i, j));
            if (zone_implies(zone, pulled))
                continue;
            if (!zone_admits(zone, pulled))
                return false;
            zone_put(zone, pulled.left, pulled.right, pulled.bound);
            tightened = true;
        }
    }
    return !tightened || zone_close(zone);
}

void zone_future(struct zone *zone) {
    zone_lift_bounds_against(zone, 0);
}

void zone_lift_bounds_against(struct zone *zone, uint32_t clock) {
    const uint32_t dimension = zone->dimension;
    const size_t stride = zone->stride;
    if (zone->wide)
        for (uint32_t i = 0; i < dimension; i++)
            zone->wide[i * dimension + clock] = BOUND_INFINITY;
    else
        for (size_t i = 0; i < dimension; i++)
            zone->entries[i * stride + clock] = NARROW_INFINITY;
    zone_put(zone, clock, clock, BOUND_ZERO);
}

// A shortest path passes the clocks that become one at most once.
bool zone_collapse(struct zone *zone, const struct zone *source, uint32_t dimension) {
    renew(zone, dimension);
    if (source->wide)
        wide_collapse(zone, source);
    else
        kernels_best()->collapse(zone, source);
    if (zone_at(zone, 0, 0) < BOUND_ZERO)
        return false;
    zone_close_through(zone, 0);
    return true;
}

static inline bound_t least_in_column(const struct zone *zone, uint32_t j, bool narrow) {
    bound_t least = BOUND_ZERO;
    for (uint32_t i = 1; i < zone->dimension; i++)
        least = min64(least, zone_entry(zone, i, j, narrow));
    return least;
}

void zone_past(struct zone *zone) {
    for (uint32_t j = 1; j < zone->dimension; j++) {
        if (zone->wide)
            zone->wide[j] = least_in_column(zone, j, false);
        else
            zone->entries[j] = (narrow_t)least_in_column(zone, j, true);
    }
}

void zone_free_clock(struct zone *zone, uint32_t clock) {
    for (uint32_t i = 0; i < zone->dimension; i++) {
        if (i == clock)
            continue;
        zone_put(zone, clock, i, BOUND_INFINITY);
        zone_put(zone, i, clock, zone_at(zone, i, 0));
    }
}

void zone_hull(struct zone *zone, const struct zone *other) {
    if (zones_are_narrow(zone, other))
        for (uint32_t i = 0; i < zone->dimension * zone->stride; i++)
            zone->entries[i] = max32(zone->entries[i], other->entries[i]);
    else
        wide_loosen(zone, other);
}

void zone_ages(const struct zone *zone, int32_t *ages) {
    (zone->wide ? &kernels_portable : kernels_best())->ages(zone, ages);
}

bool zone_includes(const struct zone *outer, const struct zone *inner) {
    if (outer == inner)
        return true;
    return zones_are_narrow(outer, inner) ? kernels_best()->includes(outer, inner) : wide_includes(outer, inner);
}
