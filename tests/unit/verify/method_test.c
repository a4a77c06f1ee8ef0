// The methods and reductions for models with deep goals, stale variables and long runs.
#include "../support.h"

#include <string.h>

// Few enough zones that a search which lacks the reduction fails at once.
enum { SMALL_MEMORY = 24 << 20 };

static struct result ask_within(const char *model, const char *query, struct verify_options options) {
    struct budget *budget = NEW(pool, struct budget);
    budget->memory_limit = SMALL_MEMORY;
    options.budget = budget;
    options.threads = 1;
    options.without |= REDUCTION_DIAGRAMS; // they would answer most of these models too
    return ask(network_from_text(model), query, options);
}

#define DIALS                                                                                                          \
    "int[0, 150] turns; int[0, 30] dial[7]; process P(const int[0, 6] id) { state s; init s; trans s -> s { "          \
    "guard turns < 150 && dial[id] != dial[(id + 1) % 7] + 40; assign dial[id] = (dial[id] + id + 1) % 31, turns++; "  \
    "}; } system P;"

#define LETTERS                                                                                                        \
    "int[0, 4] turn; process P(const int[0, 4] id) { int[0, 99] letter; state idle, read, busy; init idle; trans "     \
    "idle -> read { select v : int[0, 99]; guard turn == id; assign letter = v; }, read -> busy { guard letter > 9; "  \
    "}, busy -> idle { assign turn = (turn + 1) % 5; }; } system P;"

#define STRANGERS                                                                                                      \
    "process P(const int[0, 5] id) { int[0, 99] n; state s, never; init s; trans s -> s { guard n < 90 + id; "         \
    "assign n++; }, s -> never { guard n == 99; }; } system P;"

#define TALLY(guard)                                                                                                   \
    "int up, down; process P() { state a, b, c; init a; trans a -> b { assign up++; }, b -> a { }, "                   \
    "b -> a { assign down++; }, a -> c { guard " guard "; }; } system P;"

static const struct rescue {
    const char *model, *query, *answer, *method;
    uint32_t reduction;
} rescues[] = {
    {DIALS, "E<> turns == 150", "satisfied", "random-runs", REDUCTION_RANDOM_RUNS},
    {LETTERS, "A[] not (P(0).busy && P(1).busy)", "satisfied", "zones", REDUCTION_DEAD_VARIABLES},
    {STRANGERS, "A[] not P(0).never", "satisfied", "components", REDUCTION_COMPONENTS},
    {TALLY("false"), "A[] not P.c", "satisfied", "slicing", REDUCTION_SLICING},
};

START_TEST(a_reduction_answers_what_the_plain_search_has_no_room_for) {
    const struct rescue *rescue = &rescues[_i];
    const bool slices = rescue->reduction == REDUCTION_SLICING;
    const uint32_t others = (REDUCTION_SLICING | REDUCTION_SYMMETRY) & ~rescue->reduction;
    struct result with =
        ask_within(rescue->model, rescue->query, (struct verify_options){others, .eager_slicing = slices});
    ck_assert_str_eq(answer_text(&with), rescue->answer);
    ck_assert_str_eq(with.method, rescue->method);
    ck_assert_uint_eq(with.warnings.count, slices);
    struct result without =
        ask_within(rescue->model, rescue->query, (struct verify_options){.without = others | rescue->reduction});
    ck_assert_int_eq(without.verdict, VERDICT_UNKNOWN);
    result_clear(&with);
    result_clear(&without);
}
END_TEST

START_TEST(slicing_keeps_what_a_guard_or_the_query_reads) {
    static const char *const cases[][2] = {{TALLY("up == 3 && down == 2"), "E<> P.c"},
                                           {TALLY("false"), "E<> down == 4"}};
    struct result result = ask_within(cases[_i][0], cases[_i][1], (struct verify_options){.eager_slicing = true});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_ptr_nonnull(result.trace);
    result_clear(&result);
}
END_TEST

START_TEST(slicing_keeps_what_makes_the_query_fail) {
    static const char *const queries[] = {"sup{a[i] > 0}: x", "sup: a[i]", "A[] a[i] == 0"};
    struct result result = ask_within("clock x; int a[2]; int[0, 2] i; process P() { state s; init s; trans "
                                      "s -> s { assign i = (i + 1) % 3; }; } system P;",
                                      queries[_i], (struct verify_options){.eager_slicing = true});
    ck_assert_int_eq(result.verdict, VERDICT_ERROR);
    ck_assert_ptr_nonnull(strstr(result.fault.message, "the index 2 is outside"));
    ck_assert_ptr_nonnull(result.trace);
    result_clear(&result);
}
END_TEST

// Without a step of `Owner`, the index is -1 where the goal needs it.
START_TEST(a_run_is_not_shortened_to_one_where_the_goal_fails) {
    struct result result =
        ask_within("int a[1] = {1}; int[-1, 0] i = -1; int[0, 6] n; "
                   "process Owner() { state s, t; init s; trans s -> t { assign i = 0; }; } "
                   "process Counter() { state s; init s; trans s -> s { guard n < 6; assign n++; }; } "
                   "system Owner, Counter;",
                   "E<> n == 6 && a[i] == 1", (struct verify_options){.eager_random_runs = true});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_str_eq(result.method, "random-runs");
    ck_assert_uint_eq(result.trace->steps.count, 7);
    result_clear(&result);
}
END_TEST

// Each rung has many values of `mood`, of which only one lets the climb go on. The others leave room to wander.
START_TEST(random_runs_give_up_a_climb_that_is_stuck) {
    struct result result = ask_within(
        "int[0, 12] rung; int[0, 3] mood; int[0, 9] dial[6]; process Climber() { state s; init s; trans s -> s { "
        "select m : int[0, 3]; guard mood == 0 && rung < 12; assign rung++, mood = m; }; } "
        "process Dial(const int[0, 5] id) { state s; init s; trans s -> s { assign dial[id] = (dial[id] + id + 1) % "
        "10; "
        "}, s -> s { guard dial[id] == 3; assign dial[(id + 1) % 6] = 7; }; } "
        "process Gate() { state a, b; init a; trans a -> b { guard rung == 12 && dial[0] + dial[2] + dial[5] == 25; }; "
        "} "
        "system Climber, Dial, Gate;",
        "E<> Gate.b", (struct verify_options){0});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_str_eq(result.method, "random-runs");
    result_clear(&result);
}
END_TEST

// The query is too long for the first attempt, and the search too large to end without a symmetry.
START_TEST(a_long_search_starts_again_with_a_symmetry) {
    struct budget budget = {.memory_limit = _i ? 10 << 20 : 1 << 30};
    struct result result = ask(network_from_file("models/fischer.xta", "N=30"),
                               "A[] forall (i : id_t) forall (j : id_t) forall (k : id_t) "
                               "P(i).critical and P(j).critical and P(k).critical imply i == j",
                               (struct verify_options){.threads = 1, .budget = &budget});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_uint_eq(result.symmetric_members, 30);
    result_clear(&result);
}
END_TEST

START_TEST(slicing_needs_no_warning_after_a_complete_search) {
    const struct network *network =
        network_from_text("int[0, 199] up, down; clock x; process P() { state a { x <= 2 }, b; init a; trans "
                          "a -> a { assign up = (up + 1) % 200; }, a -> a { assign down = (down + up) % 200; }, a -> b "
                          "{ guard x > 2; }; } "
                          "system P;");
    const struct verify_options options = {REDUCTION_DIAGRAMS, .threads = 1, .cache = state_cache_create(pool)};
    struct result first = ask(network, "A[] up + down < 400", options);
    struct result second = ask(network, "A[] x <= 2", options);
    ck_assert(first.verdict == VERDICT_SATISFIED && second.verdict == VERDICT_SATISFIED);
    ck_assert_str_eq(second.method, "slicing");
    ck_assert_uint_eq(second.warnings.count, 0);
    result_clear(&first);
    result_clear(&second);
}
END_TEST

START_TEST(a_search_that_runs_out_says_what_multiplies) {
    struct result result = ask_within(DIALS, "A[] turns >= 0", (struct verify_options){0});
    ck_assert_int_eq(result.verdict, VERDICT_UNKNOWN);
    ck_assert_ptr_nonnull(strstr(result.fault.hint, "most values: dial"));
    result_clear(&result);
}
END_TEST

// One discrete state gets a zone for each of 3,000 ticks. The jump brings zones that cover old ones, or that old ones
// cover.
#define TICKS(jump)                                                                                                    \
    "clock t, x; process P() { state s { t <= 1 && x <= 3000 }, hit; init s; trans "                                   \
    "s -> s { guard t == 1; assign t = 0; }, s -> hit { guard x == 1500 && t > 0 && t < 1; }" jump "; } system P;"

START_TEST(a_long_list_of_zones_loses_none) {
    static const char *const cases[][2] = {
        {TICKS(""), "violated"},
        {TICKS(", s -> s { guard x == 3000; assign x = 700, t = 0; }"), "violated"},
        {TICKS(", s -> s { guard x > 2999; assign x = 1400; }"), "satisfied"},
    };
    const struct verify_options options = {.without = REDUCTION_HULLS | REDUCTION_RANDOM_RUNS};
    struct result result = ask_within(cases[_i][0], "E<> P.hit", options);
    ck_assert_str_eq(answer_text(&result), cases[_i][1]);
    ck_assert_uint_lt(result.stored, 7000);
    result_clear(&result);
}
END_TEST

START_TEST(a_long_loop_gets_its_trace_from_the_cycle_search) {
    struct result result = ask_within("process P(const int[1, 3] id) { clock x; state s { x <= 4 * id + 3 }; init s; "
                                      "trans s -> s { guard x == 4 * id + 3; assign x = 0; }; } system P;",
                                      "E[] P(1).s", (struct verify_options){0});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_str_eq(result.method, "cycles");
    ck_assert_uint_ge(result.trace->steps.count, 11 * 15 + 7 * 15 + 7 * 11);
    result_clear(&result);
}
END_TEST

START_TEST(a_goal_with_a_clock_is_followed_forward) {
    struct result result = ask_within("clock x; " DIALS, "A<> x >= 0", (struct verify_options){0});
    ck_assert_int_eq(result.verdict, VERDICT_SATISFIED);
    ck_assert_int_eq(result.engine, ENGINE_FORWARD);
    result_clear(&result);
}
END_TEST

// The guard could read all 200 cells, too many for a table, but it stops at the first that is empty.
START_TEST(moves_kept_by_their_reads_change_no_count) {
    const struct network *network = network_from_text(
        "int[0, 3] cell[200]; int[0, 6] n; int sum() { int s = 0; for (i : int[0, 199]) { if (!cell[i]) return s; "
        "s += cell[i]; } return s; } process W() { state s; init s; trans s -> s { select v : int[1, 3]; guard n < 6; "
        "assign cell[n] = v, n++; }; } process R() { state even, odd; init even; trans "
        "even -> odd { guard sum() % 2 == 1; }, odd -> even { guard sum() % 5 == 0; }; } system W, R;");
    struct result plain;
    struct result kept;
    verify_explore(network, (struct verify_options){.without = REDUCTION_TABLES}, &plain);
    verify_explore(network, (struct verify_options){0}, &kept);
    ck_assert_uint_gt(plain.discrete, 1093);
    ck_assert_uint_eq(kept.discrete, plain.discrete);
    result_clear(&plain);
    result_clear(&kept);
}
END_TEST

// A request is served after 2 to 5 units, unless the given edge leads elsewhere.
#define SERVER(detour)                                                                                                 \
    "process P() { clock x; state idle, asked { x <= 3 }, working { x <= 5 }, served { x <= 6 }, lost; init idle; "    \
    "trans idle -> asked { assign x = 0; }, asked -> working { guard x >= 1; }, working -> served { guard x >= 2; }, " \
    "served -> idle { }" detour "; } system P;"

static const struct shortcut {
    const char *model, *query, *answer, *method;
    bool past_cycles;
} shortcuts[] = {
    {SERVER(""), "P.asked --> P.served", "satisfied", "hull-cycles", true},
    {SERVER(""), "AG (P.asked imply AF[<=5] P.served)", "satisfied", "hull-cycles", true},
    {SERVER(""), "AG (P.asked imply AF[<5] P.served)", "violated", "samples", true},
    {SERVER(", working -> lost { }"), "P.asked --> P.served", "violated", "hull-cycles", true},
    {SERVER(", working -> asked { guard x <= 3; assign x = 0; }"), "P.asked --> P.served", "violated", "hull-cycles",
     true},
    {SERVER(""), "EF (P.working and EF (P.served and EG not P.lost))", "satisfied", "samples", true},
    {SERVER(""), "EF (P.working and EF (P.lost and EG true))", "violated", "fixpoints", true},
    // The interval starts at the premise, however late that is.
    {SERVER(""), "AG (P.idle and P.x > 20 imply AF[==1] P.idle)", "violated", "cycles", false},
    {SERVER(""), "AG (P.idle and P.x > 20 imply AF[1,2] (P.idle or P.x > 7))", "violated", "cycles", false},
    {SERVER(""), "AG (P.served and P.x > 5 imply AF[1,2] not P.served)", "satisfied", "fixpoints", false},
    {SERVER(""), "AG (P.working and P.x > 4 imply AF[3,4] P.served)", "violated", "cycles", false},
    {SERVER(""), "AG EF P.idle", "satisfied", "cycles", false},
    {SERVER(""), "AG EF P.served", "satisfied", "fixpoints", false}, // a run may stay idle
    {SERVER(", working -> lost { }"), "AG EF P.idle", "violated", "fixpoints", false},
};

START_TEST(a_liveness_method_answers_only_what_it_can_tell) {
    const struct shortcut *row = &shortcuts[_i];
    struct result result =
        ask_within(row->model, row->query, (struct verify_options){.eager_past_cycles = row->past_cycles});
    ck_assert_str_eq(answer_text(&result), row->answer);
    ck_assert_str_eq(result.method, row->method);
    result_clear(&result);
}
END_TEST

START_TEST(a_clock_that_only_the_goal_reads_keeps_its_initial_value) {
    static const char *const cases[][2] = {
        {"AF[<=?] (x < 1 or x > 3)", ">1"}, {"A<> x < 1", "violated"}, {"E[] x >= 2", "satisfied"}};
    struct result result = ask_within("clock x = 2; process P() { state a, b; commit a; init a; trans a -> b { }; } "
                                      "system P;",
                                      cases[_i][0], (struct verify_options){0});
    ck_assert_str_eq(answer_text(&result), cases[_i][1]);
    result_clear(&result);
}
END_TEST

// The locations differ for the clock only in the bound, which a variable sets.
START_TEST(a_remembered_frame_follows_the_variables_of_its_invariant) {
    static const char *const cases[][2] = {
        {"sup{P.b && n == 2}: x", "<=2"}, {"sup{P.a && n == 5}: x", "<=5"}, {"sup{P.c}: x", "<7"}};
    struct result result = ask_within(
        "clock x; int[1, 5] n = 1; process P() { state a { x <= n }, b { x <= n }, c { x < n + 2 }; init a; trans "
        "a -> b { }, b -> c { }, c -> a { guard n < 5; assign n++, x = 0; }; } system P;",
        cases[_i][0], (struct verify_options){.eager_tables = true});
    ck_assert_str_eq(answer_text(&result), cases[_i][1]);
    result_clear(&result);
}
END_TEST

void add_method_tests(TCase *tests) {
    tcase_add_loop_test(tests, slicing_keeps_what_makes_the_query_fail, 0, 3);
    tcase_add_test(tests, a_run_is_not_shortened_to_one_where_the_goal_fails);
    tcase_add_loop_test(tests, a_clock_that_only_the_goal_reads_keeps_its_initial_value, 0, 3);
    tcase_add_loop_test(tests, a_liveness_method_answers_only_what_it_can_tell, 0, COUNT_OF(shortcuts));
    tcase_add_loop_test(tests, a_remembered_frame_follows_the_variables_of_its_invariant, 0, 3);
    tcase_add_loop_test(tests, a_reduction_answers_what_the_plain_search_has_no_room_for, 0, COUNT_OF(rescues));
    tcase_add_loop_test(tests, slicing_keeps_what_a_guard_or_the_query_reads, 0, 2);
    tcase_add_test(tests, random_runs_give_up_a_climb_that_is_stuck);
    tcase_add_loop_test(tests, a_long_search_starts_again_with_a_symmetry, 0, 2);
    tcase_add_test(tests, slicing_needs_no_warning_after_a_complete_search);
    tcase_add_test(tests, a_search_that_runs_out_says_what_multiplies);
    tcase_add_loop_test(tests, a_long_list_of_zones_loses_none, 0, 3);
    tcase_add_test(tests, a_long_loop_gets_its_trace_from_the_cycle_search);
    tcase_add_test(tests, a_goal_with_a_clock_is_followed_forward);
    tcase_add_test(tests, moves_kept_by_their_reads_change_no_count);
}
