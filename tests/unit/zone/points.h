// Zones as plain sets of points, on a grid fine enough to meet every region of three clocks.
#ifndef ZONESTEP_TESTS_UNIT_POINTS_H
#define ZONESTEP_TESTS_UNIT_POINTS_H

#include "../support.h"
#include "zone/federation.h"

// Coordinates count quarters. The grid reaches past every bound that the tests' zones can have.
enum { DIMENSION = 4, QUARTERS = 4, LARGEST_CONSTANT = 2, GRID = 7 * QUARTERS, POINT_COUNT = GRID * GRID * GRID };

struct point {
    int at[DIMENSION];
};

struct point point_numbered(int number);
bool point_satisfies(struct point point, struct constraint constraint);
bool point_in_zone(struct point point, const struct zone *zone);
bool point_in_federation(struct point point, const struct federation *federation);

struct constraint random_constraint(struct random *random, uint32_t dimension, int32_t largest);
struct zone *random_zone(struct random *random, uint32_t dimension, int32_t largest);

// Fails the test unless every entry is tight.
void assert_canonical(const struct zone *zone);

#endif
