// Each operation against its meaning on sets of points. The loop index of a test is its seed.
#include "points.h"
#include "zone/signature.h"

enum { SEEDS = 40, ROUNDS = 4 };

struct sample {
    struct random random;
    struct zone *a, *b, *result;
    struct constraint constraints[2];
    struct federation first, second, outcome;
    int32_t lower[DIMENSION], upper[DIMENSION];
    struct clock_map map;
};

static struct federation random_federation(struct random *random) {
    struct federation federation = {0};
    for (uint32_t left = random_below(random, 5); left > 0; left--)
        federation_adopt(&federation, random_zone(random, DIMENSION, LARGEST_CONSTANT));
    return federation;
}

static struct sample sample_from(int seed) {
    struct sample sample = {.random = {(uint64_t)seed}};
    sample.a = random_zone(&sample.random, DIMENSION, LARGEST_CONSTANT);
    sample.b = random_zone(&sample.random, DIMENSION, LARGEST_CONSTANT);
    sample.result = zone_clone(sample.a);
    sample.first = random_federation(&sample.random);
    sample.second = random_federation(&sample.random);
    sample.outcome = federation_copy(&sample.first);
    sample.map =
        (struct clock_map){DIMENSION, NEW_ARRAY(pool, int32_t, ZONE_LANES), NEW_ARRAY(pool, int32_t, DIMENSION)};
    for (int clock = 1; clock < DIMENSION; clock++) {
        sample.map.source[clock] = (int32_t)random_below(&sample.random, DIMENSION);
        sample.map.offset[clock] = (int32_t)random_below(&sample.random, 2);
    }
    for (int i = 0; i < 2; i++)
        sample.constraints[i] = random_constraint(&sample.random, DIMENSION, LARGEST_CONSTANT);
    return sample;
}

typedef bool meaning(const struct sample *sample, struct point point);

static void assert_points(const struct sample *sample, const struct federation *set, meaning *expected) {
    int wrong = 0;
    for (int number = 0; number < POINT_COUNT; number++)
        wrong += point_in_federation(point_numbered(number), set) != expected(sample, point_numbered(number));
    ck_assert_int_eq(wrong, 0);
    FOR_EACH (zone, set)
        assert_canonical(*zone);
}

static void assert_result(struct sample *sample, bool nonempty, meaning *expected) {
    assert_points(sample, &(struct federation){&sample->result, nonempty, 1}, expected);
}

static bool any_point(const struct sample *sample, meaning *wanted) {
    for (int number = 0; number < POINT_COUNT; number++)
        if (wanted(sample, point_numbered(number)))
            return true;
    return false;
}

static bool in_constrained(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && point_satisfies(point, sample->constraints[0]) &&
           point_satisfies(point, sample->constraints[1]);
}

START_TEST(constraining) {
    struct sample sample = sample_from(_i);
    assert_result(&sample,
                  zone_constrain(sample.result, sample.constraints[0]) &&
                      zone_constrain(sample.result, sample.constraints[1]),
                  in_constrained);
}
END_TEST

START_TEST(capping) {
    struct sample sample = sample_from(_i);
    for (uint32_t i = 0; i < 2; i++)
        sample.constraints[i] = constraint_make(1 + random_below(&sample.random, DIMENSION - 1), 0,
                                                (bound_t)random_below(&sample.random, 8));
    assert_result(&sample, zone_cap(sample.result, (struct constraints){sample.constraints, 2}), in_constrained);
}
END_TEST

static bool in_both(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && point_in_zone(point, sample->b);
}

static bool only_in_a(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && !point_in_zone(point, sample->b);
}

START_TEST(intersecting_and_including) {
    struct sample sample = sample_from(_i);
    assert_result(&sample, zone_intersect(sample.result, sample.b), in_both);
    ck_assert(zone_includes(sample.b, sample.a) != any_point(&sample, only_in_a));
    ck_assert(!zone_surely_disjoint(sample.a, sample.b) || !any_point(&sample, in_both));
}
END_TEST

// Delays go by eighths, to fall between the points of the grid too.
static bool doubled_in(struct point point, int eighths, const struct zone *zone) {
    for (uint32_t i = 0; i < DIMENSION; i++) {
        for (uint32_t j = 0; j < DIMENSION; j++) {
            const int difference = 2 * (point.at[i] - point.at[j]) + eighths * ((i > 0) - (j > 0));
            const bound_t bound = zone_at(zone, i, j);
            if (bound != BOUND_INFINITY && difference + bound_is_strict(bound) > 2 * QUARTERS * bound_value(bound))
                return false;
        }
    }
    return true;
}

static bool in_future(const struct sample *sample, struct point point) {
    for (int delay = 0; delay <= 2 * point.at[1]; delay++)
        if (doubled_in(point, -delay, sample->a))
            return true;
    return false;
}

static bool reaches_a_avoiding_second(const struct sample *sample, struct point point) {
    for (int delay = 0; delay <= 2 * GRID; delay++) {
        if (doubled_in(point, delay, sample->a))
            return true;
        FOR_EACH (obstacle, &sample->second)
            if (doubled_in(point, delay, *obstacle))
                return false;
    }
    return false;
}

START_TEST(waiting) {
    struct sample sample = sample_from(_i);
    zone_future(sample.result);
    assert_result(&sample, true, in_future);
    zone_assign(sample.result, sample.a);
    zone_past(sample.result);
    sample.second.count = 0;
    assert_result(&sample, true, reaches_a_avoiding_second);
}
END_TEST

START_TEST(waiting_around_obstacles) {
    struct sample sample = sample_from(_i);
    federation_subtract_zone(&sample.second, sample.a);
    federation_clear(&sample.outcome);
    federation_add_past(&sample.outcome, sample.a, &sample.second, zone_create(pool, DIMENSION));
    assert_points(&sample, &sample.outcome, reaches_a_avoiding_second);
}
END_TEST

static struct point mapped(const struct sample *sample, struct point point) {
    struct point image = {{0}};
    for (int clock = 1; clock < DIMENSION; clock++)
        image.at[clock] = point.at[sample->map.source[clock]] + QUARTERS * sample->map.offset[clock];
    return image;
}

static bool in_preimage(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && point_in_zone(mapped(sample, point), sample->b);
}

static bool misses_image(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && !point_in_zone(mapped(sample, point), sample->result);
}

// The image holds all that it should, and meets another zone only if some point maps into that.
START_TEST(mapping) {
    struct sample sample = sample_from(_i);
    assert_result(&sample, zone_intersect_preimage(sample.result, sample.b, &sample.map), in_preimage);
    zone_image(sample.result, sample.a, &sample.map);
    assert_canonical(sample.result);
    ck_assert(!any_point(&sample, misses_image));
    ck_assert(zone_intersect(sample.result, sample.b) == any_point(&sample, in_preimage));
}
END_TEST

static bool in_a_with_last_clock_at_zero(const struct sample *sample, struct point point) {
    point.at[DIMENSION - 1] = 0;
    return point_in_zone(point, sample->a);
}

START_TEST(collapsing) {
    struct sample sample = sample_from(_i);
    const bool nonempty = zone_collapse(sample.b, sample.a, DIMENSION - 1);
    if (nonempty) {
        zone_image(sample.result, sample.b, &(struct clock_map){DIMENSION, (int32_t[ZONE_LANES]){0, 1, 2, 0}, NULL});
        zone_free_clock(sample.result, DIMENSION - 1);
    }
    assert_result(&sample, nonempty, in_a_with_last_clock_at_zero);
}
END_TEST

static bool in_a_with_any_first_clock(const struct sample *sample, struct point point) {
    struct zone *line = zone_clone(sample->a);
    for (uint32_t i = 0; i < DIMENSION; i++)
        for (uint32_t j = 0; j < DIMENSION; j++)
            if (i == 1 || j == 1)
                zone_put(line, i, j, BOUND_INFINITY);
    const bool inside = point_in_zone(point, line);
    zone_drop(line);
    return inside;
}

static bool misses_hull(const struct sample *sample, struct point point) {
    return (point_in_zone(point, sample->a) || point_in_zone(point, sample->b)) &&
           !point_in_zone(point, sample->result);
}

START_TEST(growing) {
    struct sample sample = sample_from(_i);
    zone_free_clock(sample.result, 1);
    assert_result(&sample, true, in_a_with_any_first_clock);
    zone_assign(sample.result, sample.a);
    zone_hull(sample.result, sample.b);
    assert_canonical(sample.result);
    ck_assert(!any_point(&sample, misses_hull));
}
END_TEST

START_TEST(minimal_constraints) {
    struct sample sample = sample_from(_i);
    constraint_vector constraints = {0};
    zone_minimal_constraints(sample.a, pool, &constraints);
    for (uint32_t left_out = 0; left_out <= constraints.count; left_out++) {
        zone_set_all(sample.result, DIMENSION);
        for (uint32_t clock = 1; left_out < constraints.count && clock < DIMENSION; clock++)
            zone_put(sample.result, 0, clock, BOUND_INFINITY);
        for (uint32_t i = 0; i < constraints.count; i++)
            ck_assert(i == left_out || zone_constrain(sample.result, constraints.items[i]));
        ck_assert(zone_includes(sample.result, sample.a));
        ck_assert(left_out == constraints.count ? zone_includes(sample.a, sample.result)
                                                : !zone_implies(sample.result, constraints.items[left_out]));
    }
}
END_TEST

static bool in_difference(const struct sample *sample, struct point point) {
    return point_in_federation(point, &sample->first) && !point_in_federation(point, &sample->second);
}

static bool in_intersection(const struct sample *sample, struct point point) {
    return point_in_federation(point, &sample->first) && point_in_federation(point, &sample->second);
}

static bool in_first(const struct sample *sample, struct point point) {
    return point_in_federation(point, &sample->first);
}

static bool in_first_after_reset(const struct sample *sample, struct point point) {
    point.at[2] = 0;
    return in_first(sample, point);
}

START_TEST(federations) {
    struct sample sample = sample_from(_i);
    federation_subtract(&sample.outcome, &sample.second);
    assert_points(&sample, &sample.outcome, in_difference);
    ck_assert(federation_covers(&sample.second, &sample.first) != any_point(&sample, in_difference));
    struct federation common = federation_copy(&sample.first);
    federation_intersect(&common, &sample.second);
    assert_points(&sample, &common, in_intersection);
    federation_unite(&sample.outcome, &common);
    federation_merge(&sample.outcome);
    assert_points(&sample, &sample.outcome, in_first);
    federation_before_reset(&sample.outcome, 2);
    assert_points(&sample, &sample.outcome, in_first_after_reset);
}
END_TEST

START_TEST(merging_joins_exactly_the_convex_pairs) {
    struct random random = {(uint64_t)_i};
    for (int round = 0; round < 200; round++) {
        struct federation pair = {0};
        struct zone *hull = random_zone(&random, DIMENSION, 1);
        federation_adopt(&pair, zone_clone(hull));
        federation_adopt(&pair, random_zone(&random, DIMENSION, 1));
        zone_hull(hull, LAST(&pair));
        const bool convex = federation_covers_zone(&pair, hull);
        federation_merge(&pair);
        ck_assert_uint_eq(pair.count, convex ? 1 : 2);
    }
}
END_TEST

// The points that simulate one form a box, which meets a zone if adding its bounds leaves that zone not empty. The
// zone is scaled to quarters for that.
static bool is_simulated_in(const struct sample *sample, struct point point, const struct zone *zone) {
    struct zone *scaled = zone_clone(zone);
    for (uint32_t i = 0; i < DIMENSION; i++)
        for (uint32_t j = 0; j < DIMENSION; j++)
            if (zone_at(zone, i, j) != BOUND_INFINITY)
                zone_put(scaled, i, j,
                         bound_make(QUARTERS * bound_value(zone_at(zone, i, j)), bound_is_strict(zone_at(zone, i, j))));
    bool meets = true;
    for (uint32_t clock = 1; meets && clock < DIMENSION; clock++) {
        const int value = point.at[clock];
        const int lower = QUARTERS * sample->lower[clock];
        meets = zone_constrain(scaled, constraint_make(0, clock, bound_make(-min32(value, lower), value > lower))) &&
                (value > QUARTERS * sample->upper[clock] ||
                 zone_constrain(scaled, constraint_make(clock, 0, bound_make(value, false))));
    }
    zone_drop(scaled);
    return meets;
}

static bool in_a_but_not_simulated_in_b(const struct sample *sample, struct point point) {
    return point_in_zone(point, sample->a) && !is_simulated_in(sample, point, sample->b);
}

START_TEST(signatures_decide_simulation) {
    struct sample sample = sample_from(_i);
    const uint32_t columns = 1 + random_below(&sample.random, DIMENSION);
    for (uint32_t clock = 1; clock < DIMENSION; clock++) {
        sample.lower[clock] = (int32_t)random_below(&sample.random, 4) - 1;
        sample.upper[clock] = clock < columns ? (int32_t)random_below(&sample.random, 3) : NO_CEILING;
    }
    struct signature_form form;
    signature_form_init(&form, pool, DIMENSION, sample.lower, sample.upper);
    uint8_t *a = pool_allocate(pool, form.size + SIGNATURE_SLACK);
    uint8_t *b = pool_allocate(pool, form.size + SIGNATURE_SLACK);
    signature_encode(&form, sample.a, a);
    signature_encode(&form, sample.b, b);
    const bool below = signature_compare(&form, a, b) & ORDER_BELOW;
    ck_assert(below != any_point(&sample, in_a_but_not_simulated_in_b));
    uint8_t *pivot = pool_allocate(pool, form.size);
    signature_pivot(&form, (const uint8_t *[PIVOT_SAMPLES]){a, b, a, b, a, b, a}, pivot);
    ck_assert(!below || !(signature_sketch(&form, a, pivot) & ~signature_sketch(&form, b, pivot)));
    ck_assert(signature_compare(&form, a, b) == ORDER_EQUAL ||
              signature_sketch(&form, a, pivot) | signature_sketch(&form, b, pivot));

    signature_decode(&form, b, sample.a);
    assert_canonical(sample.a);
    ck_assert(zone_includes(sample.a, sample.b));
    ck_assert(!any_point(&sample, in_a_but_not_simulated_in_b));
}
END_TEST

static bound_t magnified(bound_t bound, int64_t factor) {
    return bound == BOUND_INFINITY ? bound : bound_make(bound_value(bound) * factor, bound_is_strict(bound));
}

// One of the operations, on constants that are multiplied by `factor`. The same seed makes the same choices.
static bool operate(struct random *random, struct zone *zone, struct zone *other, int64_t factor) {
    struct constraint cuts[2];
    int32_t source[ZONE_LANES] = {0};
    int32_t offset[DIMENSION] = {0};
    for (uint32_t clock = 1; clock < DIMENSION; clock++) {
        source[clock] = (int32_t)random_below(random, DIMENSION);
        offset[clock] = (int32_t)(random_below(random, 2) * factor);
    }
    for (uint32_t i = 0; i < 2; i++)
        cuts[i] =
            constraint_make(1 + random_below(random, DIMENSION - 1), 0, magnified(random_below(random, 24), factor));
    struct constraint cut = random_constraint(random, DIMENSION, 5);
    cut.bound = magnified(cut.bound, factor);
    const struct clock_map map = {DIMENSION, source, offset};
    switch (random_below(random, 12)) {
    case 0:
        return zone_cap(zone, (struct constraints){cuts, 2});
    case 1:
        return zone_future_within(zone, (struct constraints){cuts, 2});
    case 2:
        return zone_intersect(zone, other);
    case 3:
        return zone_intersect_preimage(zone, other, &map);
    case 4:
        zone_image(zone, other, &map);
        return true;
    case 5:
        zone_hull(zone, other);
        return true;
    case 6:
        zone_past(zone);
        return true;
    case 7:
        zone_free_clock(zone, cuts[0].left);
        return true;
    default:
        return zone_constrain(zone, cut);
    }
}

// The factors make every bound wide, or only sums, so that a kernel has to stop half way.
START_TEST(wide_zones_agree_with_narrow_ones) {
    const int64_t factor = _i % 2 ? LARGEST_CLOCK_CONSTANT : NARROW_LIMIT / 13;
    struct random randoms[] = {{(uint64_t)_i}, {(uint64_t)_i}};
    struct zone *small[] = {zone_create(pool, DIMENSION), zone_create(pool, DIMENSION)};
    struct zone *large[] = {zone_create(pool, DIMENSION), zone_create(pool, DIMENSION)};
    bool agree = true;
    for (uint32_t step = 0; step < 2000; step++) {
        const uint32_t own = step % 2;
        const bool inhabited = operate(&randoms[0], small[own], small[!own], 1);
        agree &= inhabited == operate(&randoms[1], large[own], large[!own], factor);
        if (!inhabited) {
            zone_set_all(small[own], DIMENSION);
            zone_set_all(large[own], DIMENSION);
        }
        agree &= zone_includes(small[0], small[1]) == zone_includes(large[0], large[1]);
        for (uint32_t i = 0; i < DIMENSION; i++)
            for (uint32_t j = 0; j < DIMENSION; j++)
                agree &= magnified(zone_at(small[own], i, j), factor) == zone_at(large[own], i, j);
    }
    ck_assert(agree);
}
END_TEST

static void chain_large_bounds(void *zone) {
    for (uint32_t clock = 1; clock < DIMENSION; clock++)
        zone_constrain(zone, constraint_make(clock, clock - 1, bound_make(LARGEST_CLOCK_VALUE, false)));
}

START_TEST(overflow_is_raised) {
    struct diagnostic fault;
    ck_assert(!pool_try(pool, chain_large_bounds, zone_create(pool, DIMENSION), &fault));
    ck_assert_int_eq(fault.kind, FAULT_OVERFLOW);
}
END_TEST

void add_zone_tests(TCase *tests) {
    const TTest *const seeded[] = {constraining,
                                   capping,
                                   intersecting_and_including,
                                   waiting,
                                   waiting_around_obstacles,
                                   mapping,
                                   collapsing,
                                   growing,
                                   minimal_constraints,
                                   federations,
                                   wide_zones_agree_with_narrow_ones,
                                   merging_joins_exactly_the_convex_pairs};
    for (uint32_t i = 0; i < COUNT_OF(seeded); i++)
        tcase_add_loop_test(tests, seeded[i], 0, SEEDS);
    tcase_add_loop_test(tests, signatures_decide_simulation, 0, ROUNDS * SEEDS);
    tcase_add_test(tests, overflow_is_raised);
}
