// The forward search's shortcuts, each on a model that would expose it.
#include "../support.h"

// At m the clocks differ by 0 or by 2. Their hull also lets them differ by 1, and so reaches `between`.
#define GAP(declarations, update)                                                                                      \
    "clock x, y; " declarations " process P() { state s, m, between, last; init s; trans "                             \
    "s -> m { guard x == 0; assign y = 0; }, s -> m { guard x == 2; assign y = 0; }, "                                 \
    "m -> between { guard x == 3 && y == 2; assign " update "; }, m -> last { guard x == 3 && y == 1; } "
#define END "; } system P;"

// The zone that lets m go on arrives after m was expanded.
#define LATE                                                                                                           \
    "clock x, y; process P() { state s, t, u, m, last; init s; trans s -> m { guard x == 0; assign y = 0; }, "         \
    "s -> t { }, t -> u { }, u -> m { guard x == 2; assign y = 0; }, m -> last { guard x == 3 && y == 1; }" END

static const struct row {
    const char *model, *query, *answer;
} gaps[] = {
    {GAP("", "x = 0") END, "E<> P.between", "violated"},
    {GAP("", "x = 0") END, "E<> P.last", "satisfied"},
    {GAP("", "x = 0") END, "E<> P.m && x == 3 && y == 2", "violated"},
    {GAP("", "x = 0") END, "E<> P.m && x == 3 && y == 1", "satisfied"},
    {GAP("", "x = 0") END, "AG (P.between imply AF P.s)", "satisfied"},
    {GAP("int[0, 1] n;", "n = 2") END, "A[] not P.between", "satisfied"},
    {GAP("int[0, 1] n;", "n = 2") END, "AG EF true", "satisfied"},
    {GAP("int[0, 1] n;", "n = 1") END, "AG EF 1 / (1 - n) == 1", "satisfied"},
    {GAP("int[0, 1] n;", "n = 1") ", last -> s { assign n = 2; }" END, "AG EF true", "error"},
    {LATE, "E<> P.last", "satisfied"},
    {LATE, "E<> P.m && x == 3 && y == 1", "satisfied"},
    // Only the hulls can count, and they are given up.
    {GAP("int a, b;", "a = 0") ", between -> between { assign a++; }, between -> between { assign b++; }" END,
     "A[] a < 30000", "satisfied"},
};

START_TEST(hulls_change_no_verdict) {
    const struct network *network = network_from_text(gaps[_i].model);
    struct state_cache *cache = state_cache_create(pool);
    for (uint32_t round = 0; round < 6; round++) {
        const struct verify_options options = {.engine = (enum engine)(round % 3),
                                               .eager_hulls = true,
                                               .no_trace = round >= 3,
                                               .cache = round >= 3 ? cache : NULL};
        struct result result = ask(network, gaps[_i].query, options);
        ck_assert_str_eq(answer_text(&result), gaps[_i].answer);
        ck_assert_uint_lt(result.stored, 10000);
        result_clear(&result);
    }
}
END_TEST

START_TEST(only_auto_hands_a_doubt_to_the_backward_engine) {
    const struct network *network = network_from_text(GAP("", "x = 0") END);
    const enum engine asked = _i ? ENGINE_FORWARD : ENGINE_AUTO;
    struct result result = ask(network, "E<> P.between", (struct verify_options){.engine = asked, .eager_hulls = true});
    ck_assert_int_eq(result.verdict, VERDICT_VIOLATED);
    ck_assert_int_eq(result.engine, _i ? ENGINE_FORWARD : ENGINE_BACKWARD);
    result_clear(&result);
}
END_TEST

// Returns the zones stored.
static uint64_t expect(const struct network *network, const char *query, struct verify_options options,
                       const char *answer) {
    struct result result = ask(network, query, options);
    const uint64_t stored = result.stored;
    ck_assert_str_eq(answer_text(&result), answer);
    result_clear(&result);
    return stored;
}

START_TEST(a_crowded_search_turns_to_hulls) {
    // Each order of the resets is a zone of its own.
    const struct network *network =
        network_from_text("process P(const int[1, 7] id) { clock x; state a, b { x <= 9 }, c; init a; trans a -> b { "
                          "assign x = 0; }, b -> b { guard x >= 9; }; } system P;");
    const struct verify_options usual = {.without = REDUCTION_SYMMETRY | REDUCTION_LOCAL_TIME | REDUCTION_COMPONENTS,
                                         .threads = 1};
    const struct verify_options exact = {.without = usual.without | REDUCTION_HULLS, .threads = 1};
    ck_assert_uint_lt(2 * expect(network, "E<> P(1).c", usual, "violated"),
                      expect(network, "E<> P(1).c", exact, "violated"));
}
END_TEST

START_TEST(a_response_needs_no_two_sided_ceilings_where_nothing_can_be_stuck) {
    const struct network *network = network_from_file("models/fischer.xta", "N=10");
    const char *query = "AG (P(1).request imply AF[<=WRITE] P(1).wait)";
    const struct verify_options two_sided = {REDUCTION_LU, ENGINE_FORWARD, .threads = 1};
    ck_assert_uint_lt(2 * expect(network, query, (struct verify_options){.threads = 1}, "satisfied"),
                      expect(network, query, two_sided, "satisfied"));
}
END_TEST

START_TEST(an_early_counterexample_is_found_after_a_crowded_search) {
    const struct network *network = network_from_file("models/fischer.xta", "N=5");
    const struct verify_options options = {
        .without = REDUCTION_SYMMETRY, .eager_hulls = true, .cache = state_cache_create(pool)};
    expect(network, "E<> false", options, "violated");
    ck_assert(options.cache->crowded);
    struct result result = ask(network, "A<> P(1).critical", options);
    ck_assert_int_eq(result.verdict, VERDICT_VIOLATED);
    ck_assert_int_eq(result.engine, ENGINE_FORWARD);
    result_clear(&result);
}
END_TEST

static struct result explore(const struct network *network, struct verify_options options) {
    struct result result;
    verify_explore(network, options, &result);
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    pool_destroy(result.pool);
    return result;
}

#define READER(declarations, edge)                                                                                     \
    "int[0, 3] v[3], i; " declarations " process W() { state a; init a; trans "                                        \
    "a -> a { assign v[i % 3] = (v[i % 3] + 1) % 4; }, a -> a { assign i = (i + 1) % 4; }; } "                         \
    "process P() { state a, b; init a; trans a -> b { " edge " }, b -> a { }; } "                                      \
    "process R() { state a, b, c; init a; trans a -> b { sync c[1]?; }, a -> c { guard v[0] == 2; sync c[0]?; }; } "   \
    "system W, P, R;"

// Each reads the state in a way of its own. The last has more values than the table holds.
static const char *const readers[] = {
    READER("chan c[4];", "guard v[i % 3] == 3;"),
    READER("chan c[4]; int[0, 3] w[3];", "assign w = v;"),
    READER("chan c[4]; int[0, 3] w; int get(int[0, 3] &r) { return r; }", "assign w = get(v[2]);"),
    READER("chan c[4]; int[0, 3] w; void put() { if (v[1] > 1) w = 3; }", "assign put();"),
    READER("chan c[4];", "sync c[i]!;"),
    READER("chan c[4]; clock x;", "guard x > v[2] && x < 2;"),
    ("int[0, 199] a, b; process P(const int[0, 29] id) { state s; init s; trans "
     "s -> s { guard id == 0; assign a = (a + 1) % 200; }, s -> s { guard a == 199 && b < 9; assign b++; }; } system "
     "P;"),
};

START_TEST(tables_of_moves_change_no_count) {
    const struct network *network = network_from_text(readers[_i]);
    const struct result plain = explore(network, (struct verify_options){.without = REDUCTION_TABLES});
    ck_assert_uint_gt(plain.discrete, 200);
    ck_assert_uint_eq(explore(network, (struct verify_options){0}).discrete, plain.discrete);
}
END_TEST

// The clocks are equal, so of the 3^30 ways to choose among the guards and their opposites only three are possible.
START_TEST(receivers_whose_guards_exclude_each_other_are_not_multiplied) {
    const struct network *network =
        network_from_text("broadcast chan c; process S() { state a, b; init a; trans a -> b { sync c!; }; } "
                          "process R(const int[1, 30] id) { clock x; state a, b; init a; "
                          "trans a -> b { guard x >= 1 && x <= 2; sync c?; }; } system S, R;");
    ck_assert_uint_eq(explore(network, (struct verify_options){0}).discrete, 3);
    expect(network, "E<> deadlock and R(1).b", (struct verify_options){0}, "satisfied");
}
END_TEST

START_TEST(racing_ways_are_levelled) {
    const struct result result =
        explore(network_from_file("models/fddi.xta", "N=10"), (struct verify_options){.without = REDUCTION_LOCAL_TIME});
    ck_assert_uint_lt(result.visited, result.stored + result.stored / 10);
}
END_TEST

static const char *const wide_models[][2] = {
    {"models/fischer.xta", "N=7"}, {"models/train-gate.xta", "N=6"}, {"models/t2pc.xta", "N=3"}};

START_TEST(threads_find_the_same_states) {
    const struct network *network = network_from_file(wide_models[_i][0], wide_models[_i][1]);
    const struct result alone = explore(network, (struct verify_options){.threads = 1});
    const struct result together = explore(network, (struct verify_options){.threads = 4});
    ck_assert_uint_eq(together.discrete, alone.discrete);
    ck_assert_uint_eq(together.stored, alone.stored);
    const struct verify_options hulls = {.without =
                                             REDUCTION_SYMMETRY | REDUCTION_DEAD_VARIABLES | REDUCTION_COMPONENTS,
                                         .threads = 4,
                                         .eager_hulls = true};
    ck_assert_uint_ge(expect(network, "E<> false", hulls, "violated"), alone.discrete);
}
END_TEST

// The second step of process `which` is an error.
START_TEST(an_answer_beats_an_error_of_its_level_only) {
    const struct network *network = network_from_text(string_format(
        pool,
        "const int which = %d; int[0, 1] n; process P(const int[0, 7] id) { state a, b, c; init a; trans a -> b { }, "
        "b -> c { assign n = 1 + (id == which); }; } system P;",
        _i));
    for (uint32_t threads = 1; threads <= 3; threads++) {
        const struct verify_options options = {
            .without = REDUCTION_SYMMETRY, .threads = threads, .eager_threads = true};
        expect(network, "E<> P(4).c", options, _i == 4 ? "error" : "satisfied");
        expect(network, "E<> P(4).c && P(5).b", options, "error");
    }
}
END_TEST

void add_search_tests(TCase *tests) {
    tcase_add_loop_test(tests, hulls_change_no_verdict, 0, COUNT_OF(gaps));
    tcase_add_loop_test(tests, only_auto_hands_a_doubt_to_the_backward_engine, 0, 2);
    tcase_add_test(tests, a_crowded_search_turns_to_hulls);
    tcase_add_loop_test(tests, tables_of_moves_change_no_count, 0, COUNT_OF(readers));
    tcase_add_loop_test(tests, an_answer_beats_an_error_of_its_level_only, 0, 8);
    tcase_add_test(tests, receivers_whose_guards_exclude_each_other_are_not_multiplied);
    tcase_add_test(tests, racing_ways_are_levelled);
    tcase_add_test(tests, a_response_needs_no_two_sided_ceilings_where_nothing_can_be_stuck);
    tcase_add_test(tests, an_early_counterexample_is_found_after_a_crowded_search);
    tcase_add_loop_test(tests, threads_find_the_same_states, 0, COUNT_OF(wide_models));
}
