// The minimal constraint system of a zone. Clocks at a fixed distance form a class, described by a star around its
// first clock; between classes, a constraint stays unless a path through a third class is as tight.
#include "zone/zone.h"

static uint32_t class_of(const struct zone *zone, uint32_t clock) {
    uint32_t first = 0;
    while (bound_add(zone_at(zone, first, clock), zone_at(zone, clock, first)) != BOUND_ZERO)
        first++;
    return first;
}

static bool is_redundant(const struct zone *zone, const uint32_t *classes, uint32_t i, uint32_t j) {
    const bound_t bound = zone_at(zone, i, j);
    if (bound == BOUND_INFINITY || (i == 0 && bound == BOUND_ZERO))
        return true;
    for (uint32_t k = 0; k < zone->dimension; k++)
        if (classes[k] == k && k != i && k != j && bound_add(zone_at(zone, i, k), zone_at(zone, k, j)) <= bound)
            return true;
    return false;
}

void zone_minimal_constraints(const struct zone *zone, struct pool *pool, constraint_vector *constraints) {
    uint32_t *classes = NEW_ARRAY(pool, uint32_t, zone->dimension);
    for (uint32_t i = 0; i < zone->dimension; i++)
        classes[i] = class_of(zone, i);
    for (uint32_t i = 0; i < zone->dimension; i++) {
        if (classes[i] != i) {
            PUSH(pool, constraints, constraint_make(i, classes[i], zone_at(zone, i, classes[i])));
            PUSH(pool, constraints, constraint_make(classes[i], i, zone_at(zone, classes[i], i)));
            continue;
        }
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (j != i && classes[j] == j && !is_redundant(zone, classes, i, j))
                PUSH(pool, constraints, constraint_make(i, j, zone_at(zone, i, j)));
    }
    pool_release(pool, classes, zone->dimension * sizeof *classes);
}
