#include "../support.h"
#include "base/interner.h"
#include "base/rational.h"
#include "base/team.h"

enum { TEAM_SIZE = 5, ROUNDS = 200 };

START_TEST(interner_numbers_keys_in_order) {
    struct interner interner = {.pool = pool};
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t key = 0; key < 1000; key++)
            ck_assert_uint_eq(interner_add(&interner, &key, sizeof key), key);
    ck_assert_uint_eq(interner_find(&interner, "absent", 6), NONE);
}
END_TEST

static void add_largest(void *argument) {
    (void)argument;
    rational_add(pool, rational_whole(INT64_MAX), rational_whole(1));
}

START_TEST(rational_overflow_is_raised) {
    struct diagnostic fault;
    ck_assert(!pool_try(pool, add_largest, NULL, &fault));
    ck_assert_int_eq(fault.kind, FAULT_OVERFLOW);
}
END_TEST

static void take_a_mebibyte(void *child) {
    pool_take(child, 1 << 20);
}

START_TEST(a_budget_gets_its_memory_back) {
    struct budget budget = {.memory_limit = 3 << 19};
    struct diagnostic fault;
    pool_set_budget(pool, &budget);
    struct pool *child = pool_child(pool);
    ck_assert(pool_try(pool, take_a_mebibyte, child, &fault));
    ck_assert(!pool_try(pool, take_a_mebibyte, child, &fault));
    ck_assert_int_eq(fault.kind, FAULT_MEMORY);
    pool_destroy(child);
    ck_assert(pool_try(pool, take_a_mebibyte, pool, &fault));
    pool_set_budget(pool, NULL);
}
END_TEST

struct drill {
    struct team *team;
    uint32_t counts[TEAM_SIZE];
};

static void count_until_tired(void *context, uint32_t member) {
    struct drill *drill = context;
    if (++drill->counts[member] == ROUNDS && member >= 3)
        pool_fail(team_pool(drill->team, member), FAULT_RUNTIME, "member %u", member);
}

static void run_drill(void *context) {
    struct drill *drill = context;
    drill->team = team_create(pool, TEAM_SIZE);
    for (uint32_t round = 0;; round++)
        team_run(drill->team, count_until_tired, drill, round % 3 == 0);
}

START_TEST(a_team_keeps_step_and_reports_the_first_fault) {
    struct drill drill = {0};
    struct diagnostic fault;
    ck_assert(!pool_try(pool, run_drill, &drill, &fault));
    ck_assert_str_eq(fault.message, "member 3");

    for (uint32_t member = 0; member < TEAM_SIZE; member++)
        ck_assert_uint_eq(drill.counts[member], ROUNDS);
}
END_TEST

static void poll_down(void *context) {
    for (int *left = context; *left > 0; --*left)
        pool_poll(pool);
}

static void fail_at_once(void *context) {
    (void)context;
    pool_fail(pool, FAULT_UNDECIDED, "its own fault");
}

static void fail_within_limit(void *context) {
    pool_try_within(pool, 100, fail_at_once, context);
}

START_TEST(an_attempt_is_abandoned_at_its_limit_alone) {
    int left = 99;
    ck_assert(pool_try_within(pool, 100, poll_down, &left));
    left = 150;
    ck_assert(!pool_try_within(pool, 100, poll_down, &left));
    ck_assert_int_eq(left, 51);
    poll_down(&left);
    struct diagnostic fault;
    ck_assert(!pool_try(pool, fail_within_limit, NULL, &fault));
    ck_assert_str_eq(fault.message, "its own fault");
}
END_TEST

void add_base_tests(TCase *tests) {
    tcase_add_test(tests, an_attempt_is_abandoned_at_its_limit_alone);
    tcase_add_test(tests, interner_numbers_keys_in_order);
    tcase_add_test(tests, rational_overflow_is_raised);
    tcase_add_test(tests, a_budget_gets_its_memory_back);
    tcase_add_test(tests, a_team_keeps_step_and_reports_the_first_fault);
}
