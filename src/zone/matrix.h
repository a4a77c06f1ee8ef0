// How a zone lies in memory. See zone/zone.h for its operations.
//
// A zone is narrow, with 32-bit entries for the vector kernels, until an operation needs more. Then it is wide, with a
// second matrix from its pool, until its bounds fit again. The form never shows in a result.
#ifndef ZONESTEP_ZONE_MATRIX_H
#define ZONESTEP_ZONE_MATRIX_H

#include "zone/bound.h"

enum { ZONE_LANES = 8 };

struct zone {
    struct pool *pool;
    uint32_t dimension; // clocks, with clock 0
    uint32_t stride;    // entries in a row: the dimension rounded up to ZONE_LANES, padded with infinity
    uint32_t capacity;  // the largest dimension that fits
    uint32_t references;
    bound_t *wide; // rows without padding, in place of `entries`; NULL in a narrow zone
    narrow_t entries[];
};

// A simultaneous assignment: new clock i takes the value of old clock source[i], plus offset[i]. It expresses resets,
// copies, dropping clocks and renumbering. source[0] is 0, and offsets are not negative.
struct clock_map {
    uint32_t dimension;
    int32_t *source; // as many as a row of that dimension has entries, padded with 0
    int32_t *offset; // NULL when all are 0
};

static inline uint32_t zone_stride(uint32_t dimension) {
    return (dimension + ZONE_LANES - 1) / ZONE_LANES * ZONE_LANES;
}

// What a map adds to the bound on new clock i minus new clock j.
static inline bound_t clock_map_shift(const struct clock_map *map, uint32_t i, uint32_t j) {
    return map->offset ? 2 * ((int64_t)map->offset[i] - map->offset[j]) : 0;
}

static inline narrow_t zone_narrow_at(const struct zone *zone, uint32_t i, uint32_t j) {
    return zone->entries[i * zone->stride + j];
}

static inline narrow_t *zone_narrow_row(struct zone *zone, uint32_t i) {
    return &zone->entries[(size_t)i * zone->stride];
}

static inline bound_t zone_at(const struct zone *zone, uint32_t i, uint32_t j) {
    if (__builtin_expect(zone->wide != NULL, false))
        return zone->wide[i * zone->dimension + j];
    const narrow_t entry = zone_narrow_at(zone, i, j);
    return entry == NARROW_INFINITY ? BOUND_INFINITY : entry;
}

// For loops that only compare entries, and are compiled once for narrow zones and once for any.
static inline bound_t zone_entry(const struct zone *zone, uint32_t i, uint32_t j, bool narrow) {
    return narrow ? zone_narrow_at(zone, i, j) : zone_at(zone, i, j);
}

static inline bool zones_are_narrow(const struct zone *a, const struct zone *b) {
    return !((uintptr_t)a->wide | (uintptr_t)b->wide);
}

// Makes a zone wide, and returns its matrix.
bound_t *zone_widen(struct zone *zone);
void zone_put_wide(struct zone *zone, uint32_t i, uint32_t j, bound_t bound);

// Writes one entry, without regard to the canonical form.
static inline void zone_put(struct zone *zone, uint32_t i, uint32_t j, bound_t bound) {
    if (!zone->wide && (bound_is_narrow(bound) || bound == BOUND_INFINITY))
        zone_narrow_row(zone, i)[j] = narrow_of(bound);
    else
        zone_put_wide(zone, i, j, bound);
}

// Whether some point satisfies the constraint, and whether all do.
static inline bool zone_admits(const struct zone *zone, struct constraint constraint) {
    return zone_at(zone, constraint.right, constraint.left) > 1 - constraint.bound;
}

static inline bool zone_implies(const struct zone *zone, struct constraint constraint) {
    return zone_at(zone, constraint.left, constraint.right) <= constraint.bound;
}

#endif
