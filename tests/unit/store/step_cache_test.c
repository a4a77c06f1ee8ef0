// The step cache must tell apart all steps that differ, and may change no count and no verdict.
#include "../support.h"

static const uint32_t plain = REDUCTION_SYMMETRY | REDUCTION_HULLS | REDUCTION_RANDOM_RUNS | REDUCTION_COMPONENTS;

static struct result explore(const struct network *network, struct verify_options options) {
    struct result result;
    options.threads = 1;
    verify_explore(network, options, &result);
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    pool_destroy(result.pool);
    return result;
}

static void expect_same_counts(const struct network *network) {
    for (uint32_t variant = 0; variant < 4; variant++) {
        struct verify_options options = {variant % 2 ? 0 : REDUCTION_LOCAL_TIME, .eager_local_time = true,
                                         .eager_tables = variant / 2};
        const struct result cached = explore(network, options);
        options.without |= REDUCTION_STEP_CACHE;
        const struct result computed = explore(network, options);
        ck_assert_uint_eq(cached.discrete, computed.discrete);
        ck_assert_uint_eq(cached.stored, computed.stored);
        ck_assert_uint_eq(cached.visited, computed.visited);
    }
}

static const char *const bundled[][2] = {{"models/fischer.xta", "N=6"},
                                         {"models/csmacd.xta", "N=6"},
                                         {"models/fddi.xta", "N=9"},
                                         {"models/train-gate.xta", "N=5"},
                                         {"models/t2pc.xta", "N=2"}};

START_TEST(it_changes_no_count_of_a_bundled_model) {
    expect_same_counts(network_from_file(bundled[_i][0], bundled[_i][1]));
}
END_TEST

// From one zone, with one shape ahead, the two edges differ in one thing only.
#define TWINS(first, second)                                                                                           \
    "clock x, y; int[0, 3] n; process P() { state r, s, a, b, one, two; init r; trans "                                \
    "r -> s { guard x <= 2; assign y = 0; }, s -> a { " first " }, s -> b { " second " }, "                            \
    "a -> one { select i : int[0, 3], j : int[0, 3]; guard x == i && y == j; assign n = (i + 2 * j) % 4; }, "          \
    "b -> two { select i : int[0, 3], j : int[0, 3]; guard x == i && y == j; assign n = (i + 2 * j) % 4; }; } system " \
    "P;"

static const char *const twins[] = {
    TWINS("guard x >= 3;", "guard y >= 3;"),
    TWINS("guard x >= 3;", "guard x > 3;"),
    TWINS("guard x >= 3;", "guard x >= 3 && y <= 1;"),
    TWINS("assign x = 0;", "assign y = 0;"),
    TWINS("assign x = 3;", "assign x = 0;"),
    TWINS("assign x = y;", "assign y = x;"),
    TWINS("guard x >= 0 && x <= 9 && y >= 0 && y <= 9 && x >= 3;",
          "guard x >= 0 && x <= 9 && y >= 0 && y <= 9 && y >= 3;"),
};

START_TEST(it_tells_like_steps_apart) {
    expect_same_counts(network_from_text(twins[_i]));
}
END_TEST

// Each count has the same zone, and all but the last have the same steps.
#define COUNTS(guards, more)                                                                                           \
    "clock x; int[0, 9] n; process P() { state s { x <= 4 }; init s; trans "                                           \
    "s -> s { guard n < 9 && x <= 2; assign n++, x = 0; }, s -> s { " guards "; assign x = 0; }" more "; } system P;"

static const struct {
    const char *model, *query, *answer;
} deadlocks[] = {
    {COUNTS("guard x >= 2", ""), "A[] not deadlock", "satisfied"},
    {COUNTS("guard x >= 2 && n != 7", ""), "A[] not deadlock", "violated"},
    {COUNTS("guard x >= 2 && x <= (n == 7 ? 3 : 4)", ""), "A[] not deadlock", "violated"},
    {COUNTS("guard x >= 2 && x <= (n == 7 ? 3 : 4)", ""), "A[] deadlock imply n == 7 && x > 3", "satisfied"},
    {COUNTS("guard x >= 2", ""), "E<> n == 8 && not deadlock", "satisfied"},
    {COUNTS("guard x >= 2", ""), "E<> 1 / (n - 5) > 1 && deadlock", "error"},
    // A deadlock wins over an error in another move from the state before it, and only over that.
    {COUNTS("guard x >= 2 && n != 7", ", s -> s { guard n == 6; assign n = 10; }"), "A[] not deadlock", "violated"},
    {COUNTS("guard x >= 2 && n != 7", ", s -> s { guard n == 5; assign n = 10; }"), "A[] not deadlock", "error"},
};

START_TEST(known_steps_show_no_deadlock_only_where_there_is_none) {
    const struct network *network = network_from_text(deadlocks[_i].model);
    for (uint32_t variant = 0; variant < 3; variant++) {
        const struct verify_options options = {plain | (variant ? 0 : REDUCTION_STEP_CACHE), .threads = 1,
                                               .eager_tables = variant == 2};
        struct result result = ask(network, deadlocks[_i].query, options);
        ck_assert_str_eq(answer_text(&result), deadlocks[_i].answer);
        result_clear(&result);
    }
}
END_TEST

void add_step_cache_tests(TCase *tests) {
    tcase_add_loop_test(tests, it_changes_no_count_of_a_bundled_model, 0, COUNT_OF(bundled));
    tcase_add_loop_test(tests, it_tells_like_steps_apart, 0, COUNT_OF(twins));
    tcase_add_loop_test(tests, known_steps_show_no_deadlock_only_where_there_is_none, 0, COUNT_OF(deadlocks));
}
