#include "zone/wide.h"

#include <inttypes.h>

static size_t wide_bytes(const struct zone *zone) {
    return sizeof(bound_t) * zone->capacity * zone->capacity;
}

static bound_t *row_of(const struct zone *zone, uint32_t i) {
    return zone->wide + (size_t)i * zone->dimension;
}

void wide_release(struct zone *zone) {
    pool_release(zone->pool, zone->wide, wide_bytes(zone));
    zone->wide = NULL;
}

bound_t *zone_widen(struct zone *zone) {
    if (zone->wide)
        return zone->wide;
    bound_t *wide = pool_take(zone->pool, wide_bytes(zone));
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            wide[i * zone->dimension + j] = zone_at(zone, i, j);
    zone->wide = wide;
    return wide;
}

static void narrow_if_possible(struct zone *zone) {
    for (uint32_t i = 0; i < zone->dimension * zone->dimension; i++)
        if (!bound_is_narrow(zone->wide[i]) && zone->wide[i] != BOUND_INFINITY)
            return;
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->stride; j++)
            zone_narrow_row(zone, i)[j] = j < zone->dimension ? narrow_of(row_of(zone, i)[j]) : NARROW_INFINITY;
    wide_release(zone);
}

static bound_t checked(const struct zone *zone, bound_t bound) {
    if (bound <= -BOUND_LIMIT || bound >= BOUND_LIMIT)
        pool_fail(zone->pool, FAULT_OVERFLOW, "a clock bound grew past %" PRId64, bound_value(BOUND_LIMIT));
    return bound;
}

void zone_put_wide(struct zone *zone, uint32_t i, uint32_t j, bound_t bound) {
    zone_widen(zone);
    row_of(zone, i)[j] = bound == BOUND_INFINITY ? bound : checked(zone, bound);
}

void wide_assign(struct zone *zone, const struct zone *source) {
    if (!zone->wide)
        zone->wide = pool_take(zone->pool, wide_bytes(zone));
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            row_of(zone, i)[j] = zone_at(source, i, j);
    narrow_if_possible(zone);
}

void wide_image(struct zone *zone, const struct zone *source, const struct clock_map *map) {
    zone->wide = pool_take(zone->pool, wide_bytes(zone));
    for (uint32_t i = 0; i < zone->dimension; i++) {
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const bound_t old = zone_at(source, (uint32_t)map->source[i], (uint32_t)map->source[j]);
            row_of(zone, i)[j] = old == BOUND_INFINITY ? old : checked(zone, old + clock_map_shift(map, i, j));
        }
    }
    narrow_if_possible(zone);
}

void wide_collapse(struct zone *zone, const struct zone *source) {
    const uint32_t dimension = zone->dimension;
    zone->wide = pool_take(zone->pool, wide_bytes(zone));
    for (uint32_t i = 0; i < dimension * dimension; i++)
        zone->wide[i] = BOUND_INFINITY;
    for (uint32_t i = 0; i < source->dimension; i++) {
        for (uint32_t j = 0; j < source->dimension; j++) {
            bound_t *entry = row_of(zone, i < dimension ? i : 0) + (j < dimension ? j : 0);
            *entry = min64(*entry, zone_at(source, i, j));
        }
    }
    narrow_if_possible(zone);
}

static void relax(struct zone *zone, uint32_t via, bound_t step, uint32_t onward) {
    const bound_t *tail = row_of(zone, onward);
    for (uint32_t i = 0; i < zone->dimension; i++) {
        bound_t *row = row_of(zone, i);
        if (row[via] == BOUND_INFINITY)
            continue;
        const bound_t head = checked(zone, bound_add(row[via], step));
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const bound_t path = bound_add(head, tail[j]);
            if (path < row[j])
                row[j] = checked(zone, path);
        }
    }
}

void wide_relax(struct zone *zone, uint32_t via, bound_t step, uint32_t onward) {
    zone_widen(zone);
    relax(zone, via, checked(zone, step), onward);
    narrow_if_possible(zone);
}

bool wide_close(struct zone *zone) {
    zone_widen(zone);
    for (uint32_t k = 0; k < zone->dimension; k++) {
        if (row_of(zone, k)[k] < BOUND_ZERO)
            return false;
        relax(zone, k, BOUND_ZERO, k);
    }
    narrow_if_possible(zone);
    return true;
}

// No bound is skipped as implied, since a kernel may have applied it to some rows only.
bool wide_cap(struct zone *zone, struct constraints upper_bounds, bool waits) {
    zone_widen(zone);
    for (uint32_t i = 1; waits && i < zone->dimension; i++)
        row_of(zone, i)[0] = BOUND_INFINITY;
    FOR_EACH (cap, &upper_bounds) {
        if (!zone_admits(zone, *cap))
            return false;
        for (uint32_t i = 1; i < zone->dimension; i++) {
            bound_t *row = row_of(zone, i);
            const bound_t path = bound_add(row[cap->left], cap->bound);
            if (path < row[0])
                row[0] = checked(zone, path);
        }
    }
    wide_relax(zone, 0, BOUND_ZERO, 0);
    return true;
}

bool wide_includes(const struct zone *outer, const struct zone *inner) {
    for (uint32_t i = 0; i < outer->dimension; i++)
        for (uint32_t j = 0; j < outer->dimension; j++)
            if (zone_at(inner, i, j) > zone_at(outer, i, j))
                return false;
    return true;
}

static void combine(struct zone *zone, const struct zone *other, int64_t (*choose)(int64_t, int64_t)) {
    zone_widen(zone);
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            row_of(zone, i)[j] = choose(row_of(zone, i)[j], zone_at(other, i, j));
    narrow_if_possible(zone);
}

void wide_tighten(struct zone *zone, const struct zone *other) {
    combine(zone, other, min64);
}

void wide_loosen(struct zone *zone, const struct zone *other) {
    combine(zone, other, max64);
}
