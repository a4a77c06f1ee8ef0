#include "zone/zone.h"

#include "zone/kernels.h"

#include <string.h>

static size_t entry_bytes(uint32_t dimension) {
    return sizeof(bound_t) * dimension * zone_stride(dimension);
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

_Noreturn static void overflow(const struct zone *zone) {
    pool_fail(zone->pool, FAULT_OVERFLOW, "a clock bound grew past %d", bound_value(BOUND_LIMIT));
}

static bound_t checked(const struct zone *zone, int64_t bound) {
    if (bound <= -BOUND_LIMIT || bound >= BOUND_LIMIT)
        overflow(zone);
    return (bound_t)bound;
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
    if (--zone->references == 0)
        pool_release(zone->pool, zone, sizeof *zone + entry_bytes(zone->capacity));
}

void zone_set_all(struct zone *zone, uint32_t dimension) {
    reshape(zone, dimension);
    const size_t blocks = (size_t)dimension * zone->stride / ZONE_LANES;
    for (size_t block = 0; block < blocks; block++)
        for (size_t lane = 0; lane < ZONE_LANES; lane++)
            zone->entries[block * ZONE_LANES + lane] = BOUND_INFINITY;
    for (uint32_t i = 0; i < dimension; i++)
        zone_row(zone, 0)[i] = zone_row(zone, i)[i] = BOUND_ZERO;
}

void zone_set_zero(struct zone *zone, uint32_t dimension) {
    zone_set_all(zone, dimension);
    for (uint32_t i = 0; i < dimension; i++)
        for (uint32_t j = 0; j < dimension; j++)
            zone_row(zone, i)[j] = BOUND_ZERO;
}

void zone_assign(struct zone *zone, const struct zone *source) {
    reshape(zone, source->dimension);
    memcpy(zone->entries, source->entries, entry_bytes(source->dimension));
}

void zone_image(struct zone *zone, const struct zone *source, const struct clock_map *map) {
    reshape(zone, map->dimension);
    kernels_best()->gather(zone, source, map->source);
    if (!map->offset)
        return;
    for (uint32_t i = 0; i < zone->dimension; i++) {
        bound_t *row = zone_row(zone, i);
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (row[j] != BOUND_INFINITY)
                row[j] = checked(zone, row[j] + 2 * ((int64_t)map->offset[i] - map->offset[j]));
    }
}

// Shortens every path by going from clock i to `via`, then `step`, then from `onward` to j.
static void relax(struct zone *zone, uint32_t via, bound_t step, uint32_t onward) {
    if (!kernels_best()->relax(zone, via, step, onward))
        overflow(zone);
}

void zone_close_through(struct zone *zone, uint32_t clock) {
    relax(zone, clock, BOUND_ZERO, clock);
}

static bool is_inhabited(const struct zone *zone, enum closure closure) {
    if (closure == CLOSURE_OVERFLOW)
        overflow(zone);
    return closure == CLOSURE_DONE;
}

bool zone_close(struct zone *zone) {
    return is_inhabited(zone, kernels_best()->close(zone));
}

bool zone_constrain(struct zone *zone, struct constraint constraint) {
    if (zone_implies(zone, constraint))
        return true;
    if (!zone_admits(zone, constraint))
        return false;
    relax(zone, constraint.left, checked(zone, constraint.bound), constraint.right);
    return true;
}

bool zone_cap(struct zone *zone, struct constraints upper_bounds) {
    return is_inhabited(zone, kernels_best()->cap(zone, upper_bounds, false));
}

bool zone_future_within(struct zone *zone, struct constraints upper_bounds) {
    return is_inhabited(zone, kernels_best()->cap(zone, upper_bounds, true));
}

bool zone_surely_disjoint(const struct zone *a, const struct zone *b) {
    for (uint32_t i = 1; i < a->dimension; i++)
        for (uint32_t j = 0; j < i; j++)
            if (zone_at(a, i, j) + zone_at(b, j, i) <= 1 || zone_at(a, j, i) + zone_at(b, i, j) <= 1)
                return true;
    return false;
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
    for (uint32_t i = 0; i < zone->dimension * zone->stride; i++)
        zone->entries[i] = min32(zone->entries[i], other->entries[i]);
    return zone_close(zone);
}

bool zone_intersect_preimage(struct zone *zone, const struct zone *target, const struct clock_map *map) {
    bool tightened = false;
    for (uint32_t i = 0; i < map->dimension; i++) {
        for (uint32_t j = 0; j < map->dimension; j++) {
            struct constraint pulled =
                constraint_make((uint32_t)map->source[i], (uint32_t)map->source[j], zone_at(target, i, j));
            if (pulled.bound == BOUND_INFINITY)
                continue;
            if (map->offset)
                pulled.bound = checked(zone, pulled.bound - 2 * ((int64_t)map->offset[i] - map->offset[j]));
            if (zone_implies(zone, pulled))
                continue;
            if (!zone_admits(zone, pulled))
                return false;
            zone_row(zone, pulled.left)[pulled.right] = pulled.bound;
            tightened = true;
        }
    }
    return !tightened || zone_close(zone);
}

void zone_future(struct zone *zone) {
    zone_lift_bounds_against(zone, 0);
}

void zone_lift_bounds_against(struct zone *zone, uint32_t clock) {
    for (uint32_t i = 0; i < zone->dimension; i++)
        zone_row(zone, i)[clock] = BOUND_INFINITY;
    zone_row(zone, clock)[clock] = BOUND_ZERO;
}

// A shortest path passes the clocks that become one at most once.
bool zone_collapse(struct zone *zone, const struct zone *source, uint32_t dimension) {
    reshape(zone, dimension);
    kernels_best()->collapse(zone, source);
    if (zone_at(zone, 0, 0) < BOUND_ZERO)
        return false;
    zone_close_through(zone, 0);
    return true;
}

void zone_past(struct zone *zone) {
    bound_t *lower = zone_row(zone, 0);
    for (uint32_t j = 1; j < zone->dimension; j++)
        lower[j] = BOUND_ZERO;
    for (uint32_t i = 1; i < zone->dimension; i++)
        for (uint32_t j = 1; j < zone->dimension; j++)
            lower[j] = min32(lower[j], zone_at(zone, i, j));
}

void zone_free_clock(struct zone *zone, uint32_t clock) {
    for (uint32_t i = 0; i < zone->dimension; i++) {
        if (i == clock)
            continue;
        zone_row(zone, clock)[i] = BOUND_INFINITY;
        zone_row(zone, i)[clock] = zone_at(zone, i, 0);
    }
}

void zone_hull(struct zone *zone, const struct zone *other) {
    for (uint32_t i = 0; i < zone->dimension * zone->stride; i++)
        zone->entries[i] = max32(zone->entries[i], other->entries[i]);
}

bool zone_includes(const struct zone *outer, const struct zone *inner) {
    return outer == inner || kernels_best()->includes(outer, inner);
}
