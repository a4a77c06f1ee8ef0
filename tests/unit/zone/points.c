#include "points.h"

struct point point_numbered(int number) {
    return (struct point){{0, number % GRID, number / GRID % GRID, number / GRID / GRID}};
}

bool point_satisfies(struct point point, struct constraint constraint) {
    const int difference = point.at[constraint.left] - point.at[constraint.right];
    return constraint.bound == BOUND_INFINITY ||
           difference + bound_is_strict(constraint.bound) <= QUARTERS * bound_value(constraint.bound);
}

bool point_in_zone(struct point point, const struct zone *zone) {
    for (uint32_t i = 0; i < DIMENSION; i++)
        for (uint32_t j = 0; j < DIMENSION; j++)
            if (!point_satisfies(point, constraint_make(i, j, zone_at(zone, i, j))))
                return false;
    return true;
}

bool point_in_federation(struct point point, const struct federation *federation) {
    FOR_EACH (zone, federation)
        if (point_in_zone(point, *zone))
            return true;
    return false;
}

struct constraint random_constraint(struct random *random, uint32_t dimension, int32_t largest) {
    const uint32_t left = random_below(random, dimension);
    const uint32_t right = (left + 1 + random_below(random, dimension - 1)) % dimension;
    const int32_t value = (int32_t)random_below(random, 2 * (uint32_t)largest + 1) - largest;
    return constraint_make(left, right, bound_make(value, random_below(random, 2)));
}

struct zone *random_zone(struct random *random, uint32_t dimension, int32_t largest) {
    struct zone *zone = zone_create(pool, dimension);
    for (uint32_t left = random_below(random, 2 * dimension); left > 0; left--) {
        const struct constraint constraint = random_constraint(random, dimension, largest);
        if (zone_admits(zone, constraint))
            zone_constrain(zone, constraint);
    }
    return zone;
}

void assert_canonical(const struct zone *zone) {
    bool tight = true;
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            for (uint32_t k = 0; k < zone->dimension; k++)
                tight &= zone_at(zone, i, i) == BOUND_ZERO && zone_at(zone, 0, i) <= BOUND_ZERO &&
                         zone_at(zone, i, j) <= bound_add(zone_at(zone, i, k), zone_at(zone, k, j));
    ck_assert_msg(tight, "the zone is not canonical");
}
