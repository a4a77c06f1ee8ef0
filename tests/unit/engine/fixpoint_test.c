// Fixpoints whose zones join. If they did not, each of these would take hours.
#include "../support.h"

static void expect_within(const struct network *network, const char *query, const char *answer) {
    struct budget budget = {.memory_limit = 8 << 20};
    struct result result =
        ask(network, query,
            (struct verify_options){.engine = ENGINE_BACKWARD, .threads = 1, .no_trace = true, .budget = &budget});
    ck_assert_str_eq(answer_text(&result), answer);
    result_clear(&result);
}

START_TEST(ways_that_part_and_meet_again_do_not_double_the_zones) {
    const struct network *network = network_from_file("models/fddi.xta", "N=14");
    expect_within(network, "AG EF Station(0).asynchronous_even", "satisfied");
    expect_within(network, "AG EF (Station(0).asynchronous_even and Station(1).synchronous_even)", "violated");
}
END_TEST

START_TEST(a_chain_of_ticks_is_one_zone) {
    const struct network *network = network_from_text(
        "clock t, x; process Tick() { state s { t <= 1 }; init s; trans s -> s { guard t == 1; assign t = 0; }; } "
        "process Job() { state work { x <= 20000 }, done; init work; trans work -> done { guard x >= 20000; }; } "
        "system Tick, Job;");
    expect_within(network, "AF AG Job.done", "satisfied");
    expect_within(network, "EG AG Job.work", "violated");
}
END_TEST

void add_fixpoint_tests(TCase *tests) {
    tcase_add_test(tests, ways_that_part_and_meet_again_do_not_double_the_zones);
    tcase_add_test(tests, a_chain_of_ticks_is_one_zone);
}
