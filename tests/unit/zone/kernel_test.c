// The kernels that this processor gets against the portable ones. The loop index is the number of clocks.
#include "points.h"
#include "zone/kernels.h"
#include "zone/signature.h"

enum { ROUNDS = 60, MOST_TESTED_CLOCKS = 35 };

// One for each width of a signature's entries, and one near overflow.
static const int32_t scales[] = {5, 1000, 100000, NARROW_LIMIT / 2 / MOST_TESTED_CLOCKS / 2};

static void assert_same(const struct zone *a, const struct zone *b) {
    ck_assert(memcmp(a->entries, b->entries, sizeof *a->entries * a->dimension * a->stride) == 0);
}

START_TEST(zone_kernels_agree) {
    const uint32_t dimension = (uint32_t)_i + 1;
    struct random random = {dimension};
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const int32_t scale = scales[round % COUNT_OF(scales)];
        const struct zone *source = random_zone(&random, dimension, scale);
        struct zone *fast = random_zone(&random, dimension, scale);
        struct zone *plain = zone_clone(fast);
        ck_assert(kernels_best()->includes(source, fast) == kernels_portable.includes(source, fast));

        const struct constraint cut = random_constraint(&random, dimension, scale);
        zone_put(fast, cut.left, cut.right, cut.bound);
        zone_put(plain, cut.left, cut.right, cut.bound);
        const enum closure closure = kernels_best()->close(fast);
        ck_assert_int_eq(closure, kernels_portable.close(plain));
        if (closure == CLOSURE_DONE)
            assert_same(fast, plain);

        int32_t *clocks = NEW_ARRAY(pool, int32_t, zone_stride(dimension));
        for (uint32_t clock = 1; clock < dimension; clock++)
            clocks[clock] = (int32_t)random_below(&random, dimension);
        kernels_best()->gather(fast, source, clocks);
        kernels_portable.gather(plain, source, clocks);
        assert_same(fast, plain);

        if (zone_admits(fast, cut))
            ck_assert(kernels_best()->relax(fast, cut.left, (narrow_t)cut.bound, cut.right) &&
                      kernels_portable.relax(plain, cut.left, (narrow_t)cut.bound, cut.right));
        assert_same(fast, plain);
        ck_assert(kernels_best()->includes(plain, fast));
    }
}
END_TEST

START_TEST(collapsing_is_alike) {
    const uint32_t dimension = (uint32_t)_i + 1;
    struct random random = {dimension};
    const struct zone *source = random_zone(&random, dimension, scales[1]);
    for (uint32_t kept = 1; kept <= dimension; kept++) {
        struct zone *fast = zone_create(pool, kept);
        struct zone *plain = zone_create(pool, kept);
        kernels_best()->collapse(fast, source);
        kernels_portable.collapse(plain, source);
        assert_same(fast, plain);
    }
}
END_TEST

START_TEST(upper_bounds_apply_alike) {
    const uint32_t dimension = (uint32_t)_i + 1;
    struct random random = {dimension};
    for (uint32_t round = 0; round < 4 * ROUNDS; round++) {
        const int32_t scale = scales[round % COUNT_OF(scales)];
        struct zone *fast = random_zone(&random, dimension, scale);
        struct zone *plain = zone_clone(fast);
        struct constraint caps[3];
        for (uint32_t i = 0; i < COUNT_OF(caps); i++) {
            const uint32_t clock = 1 + random_below(&random, dimension - 1);
            const bound_t above_least = (bound_t)random_below(&random, 4 * (uint32_t)scale) - 2;
            caps[i] = constraint_make(clock, 0, above_least - zone_at(fast, 0, clock));
        }
        const struct constraints bounds = {caps, random_below(&random, COUNT_OF(caps) + 1)};
        const bool waits = random_below(&random, 2);
        const enum closure closure = kernels_best()->cap(fast, bounds, waits);
        ck_assert_int_eq(closure, kernels_portable.cap(plain, bounds, waits));
        if (closure == CLOSURE_DONE)
            assert_same(fast, plain);
    }
}
END_TEST

START_TEST(sketches_are_sifted_alike) {
    struct random random = {1};
    for (uint32_t count = 1; count <= 64; count++) {
        uint64_t *sketches = NEW_ARRAY(pool, uint64_t, count);
        for (uint32_t i = 0; i < count; i++)
            sketches[i] = (uint64_t)random_below(&random, 16) << 30;
        const uint64_t open = kernels_best()->sift(sketches[0], sketches, count);
        ck_assert((open & 1) && open == kernels_portable.sift(sketches[0], sketches, count));
    }
}
END_TEST

static struct signature_form random_form(struct random *random, uint32_t dimension, int32_t scale) {
    int32_t *lower = NEW_ARRAY(pool, int32_t, dimension);
    int32_t *upper = NEW_ARRAY(pool, int32_t, dimension);
    const uint32_t columns = 1 + random_below(random, dimension);
    for (uint32_t clock = 1; clock < dimension; clock++) {
        lower[clock] = random_below(random, 4) ? (int32_t)random_below(random, (uint32_t)scale) : NO_CEILING;
        upper[clock] = clock < columns ? (int32_t)random_below(random, (uint32_t)scale) : NO_CEILING;
    }
    struct signature_form form;
    signature_form_init(&form, pool, dimension, lower, upper);
    return form;
}

static const uint8_t *encoded_alike(const struct signature_form *form, const struct zone *zone) {
    uint8_t *fast = pool_allocate(pool, form->size + SIGNATURE_SLACK);
    uint8_t *plain = pool_allocate(pool, form->size + SIGNATURE_SLACK);
    kernels_best()->encode(form, zone, fast);
    kernels_portable.encode(form, zone, plain);
    ck_assert(memcmp(fast, plain, form->size) == 0);
    const uint8_t *pivot = pool_allocate(pool, form->size);
    ck_assert(kernels_best()->sketch(form, fast, pivot) == kernels_portable.sketch(form, fast, pivot));
    struct zone *decoded[] = {zone_create(pool, zone->dimension), zone_create(pool, zone->dimension)};
    const row_set lacking = kernels_best()->decode(form, pool_copy(pool, fast, form->size), decoded[0]);
    ck_assert(lacking == kernels_portable.decode(form, plain, decoded[1]));
    assert_same(decoded[0], decoded[1]);

    // Closing only the rows that lack entries closes the whole.
    signature_decode(form, fast, decoded[0]);
    ck_assert(zone_close(decoded[1]));
    ck_assert(zone_includes(decoded[0], decoded[1]) && zone_includes(decoded[1], decoded[0]));

    int32_t *ages[] = {NEW_ARRAY(pool, int32_t, zone->stride), NEW_ARRAY(pool, int32_t, zone->stride)};
    kernels_best()->ages(zone, ages[0]);
    kernels_portable.ages(zone, ages[1]);
    ck_assert(memcmp(ages[0], ages[1], zone->dimension * sizeof(int32_t)) == 0);
    return fast;
}

START_TEST(signature_kernels_agree) {
    const uint32_t dimension = (uint32_t)_i + 1;
    struct random random = {dimension};
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const int32_t scale = scales[round % COUNT_OF(scales)];
        const struct signature_form form = random_form(&random, dimension, scale);
        struct zone *zone = random_zone(&random, dimension, scale);
        const uint8_t *first = encoded_alike(&form, zone);
        if (round % 3)
            zone_future(zone);
        else
            zone = random_zone(&random, dimension, scale);
        const uint8_t *second = encoded_alike(&form, zone);
        ck_assert_int_eq(kernels_best()->compare(&form, first, second), kernels_portable.compare(&form, first, second));
        ck_assert_int_eq(kernels_best()->compare(&form, second, first), kernels_portable.compare(&form, second, first));
    }
}
END_TEST

void add_kernel_tests(TCase *tests) {
    tcase_add_loop_test(tests, zone_kernels_agree, 1, MOST_TESTED_CLOCKS);
    tcase_add_loop_test(tests, collapsing_is_alike, 1, MOST_TESTED_CLOCKS);
    tcase_add_loop_test(tests, upper_bounds_apply_alike, 1, MOST_TESTED_CLOCKS);
    tcase_add_test(tests, sketches_are_sifted_alike);
    tcase_add_loop_test(tests, signature_kernels_agree, 1, MOST_TESTED_CLOCKS);
}
