// Local-time zones against ordinary ones. MODELS in the environment asks for a longer run.
#include "../random_model.h"

#include <stdio.h>

enum { MODELS_FOR_EACH_WANTED = 2, QUERIES = 3 };

static const struct verify_options ordinary = {.without = REDUCTION_LOCAL_TIME | REDUCTION_SYMMETRY, .threads = 1};
static const struct verify_options local = {.without = REDUCTION_SYMMETRY, .threads = 1, .eager_local_time = true};

static struct result explore(const struct network *network, struct verify_options options) {
    struct result result;
    verify_explore(network, options, &result);
    ck_assert(!result.trace == (result.verdict != VERDICT_ERROR));
    pool_destroy(result.pool);
    return result;
}

// In a `faulty` model, the order of the search decides whether the error or the answer comes first.
static void compare_answers(const struct network *network, const char *query, struct verify_options options,
                            bool faulty) {
    struct result plain = ask(network, query, ordinary);
    struct result other = ask(network, query, options);
    const bool raced = faulty && (plain.verdict == VERDICT_ERROR || other.verdict == VERDICT_ERROR);
    ck_assert_msg((raced || string_equal(answer_text(&plain), answer_text(&other))) && !plain.trace == !other.trace,
                  "%s%s is %s, not %s", network->source->text, query, answer_text(&plain), answer_text(&other));
    result_clear(&plain);
    result_clear(&other);
}

// P and Q take a step each, which they time with their clocks. R is there so that local time applies.
#define RACE_WITH(declarations, states, p_edge, q_edge, ...)                                                           \
    "clock g; int[0, 1] v, w[2], u[2]; " declarations " process P() { clock x; state a, " states "; init a; trans "    \
    "a -> b { " p_edge "x = 0; }; } process Q() { clock x; state a, b, d; init a; trans a -> b { " q_edge "; } "       \
    "process R() { clock x; state a, b; init a; trans a -> b { guard x >= 1; }; } system P, Q, R" __VA_ARGS__ ";"
#define RACE(declarations, p_update, q_guard)                                                                          \
    RACE_WITH(declarations, "b", "assign " p_update ", ", "guard " q_guard "; assign x = 0; }")
#define LEAD_OF_P(condition) "sup{P.b && Q.b && Q.x == 0" condition "}: P.x"

// Where the answer is "<=0", something keeps Q from coming after P.
static const struct row {
    const char *model, *query, *answer;
} ties[] = {
    {RACE("", "v = 1", "w[0] == 0"), LEAD_OF_P(""), "unbounded"},
    {RACE("", "v = 1", "v == 0"), LEAD_OF_P(""), "<=0"},
    {RACE("void put(int[0, 1] &r) { r = 1; }", "put(v)", "v == 0"), LEAD_OF_P(""), "<=0"},
    {RACE("int get() { return v; }", "v = 1", "get() == 0"), LEAD_OF_P(""), "<=0"},
    {RACE("void flip() { v = 0; }", "w[1 - v] = 1, flip()", "w[1] == 0"), LEAD_OF_P(""), "<=0"},
    {RACE("int[0, 1] full[2] = {1, 1};", "w = full", "w[1] == 0"), LEAD_OF_P(""), "<=0"},
    {RACE_WITH("", "b", "assign w[1] = 1, ", "assign u = w, x = 0; }"), LEAD_OF_P(" && u[1] == 0"), "<=0"},
    {RACE("", "g = 9", "g <= 5"), LEAD_OF_P(""), "<=0"},
    {RACE_WITH("", "b { v == 1 }", "assign ", "assign v = 1, x = 0; }"), LEAD_OF_P(""), "<=0"},
    {RACE_WITH("", "b { x <= 1 + 4 * v }", "assign ", "assign v = 1, x = 0; }"), LEAD_OF_P(""), "<=1"},
    {RACE_WITH("", "b { g >= 2 }", "assign ", "guard x == 3; assign x = 0; }"), LEAD_OF_P(""), "<=1"},
    {RACE_WITH("", "b; urgent b", "assign ", "assign x = 0; }"), LEAD_OF_P(""), "<=0"},
    {RACE_WITH("broadcast chan c;", "b", "sync c!; assign ", "assign x = 0; }, a -> d { sync c?; }"), LEAD_OF_P(""),
     "<=0"},
    {RACE_WITH("broadcast chan c[2];", "b", "sync c[v]!; assign ",
               "assign x = 0; }, a -> d { sync c[0]?; }, d -> d { assign v = 1; }"),
     LEAD_OF_P(""), "<=0"},
    {RACE_WITH("urgent broadcast chan c;", "b", "assign v = 1, ", "assign x = 0; }, a -> d { guard v; sync c!; }"),
     LEAD_OF_P(""), "<=0"},
    {RACE_WITH("process S() { state a { v < 2 }; init a; }", "b { x <= 1 + 4 * v }", "assign ",
               "assign v = 1, x = 0; }", ", S"),
     LEAD_OF_P(""), "<=1"},
    {RACE_WITH("chan c[2]; process S() { state a; init a; trans a -> a { sync c[1]?; }; }", "b", "sync c[v]!; assign ",
               "assign v = 1, x = 0; }", ", S"),
     LEAD_OF_P(""), "<=0"},
    // After R's step, the receiver's guard is false in the ordinary zone, but not in the local one.
    {RACE_WITH("broadcast chan c;", "b", "sync c!; assign ", "guard false; }, a -> d { guard x < 1; sync c?; }"),
     "sup{P.b && Q.a && g == 2}: P.x", "<=1"},
    {"system:s\nevent:e\nevent:f\nclock:1:x\nclock:1:y\nclock:1:z\n"
     "process:P\nlocation:P:a{initial:}\nlocation:P:b\nedge:P:a:b:e{do: x=0}\n"
     "process:Q\nlocation:Q:a{initial:}\nlocation:Q:b\nlocation:Q:d\nedge:Q:a:b:f{do: y=0}\nedge:Q:a:d:e\n"
     "process:R\nlocation:R:a{initial:}\nedge:R:a:a:f{provided: z>=1}\nsync:P@e:Q@e?\n",
     "sup{P.b && Q.b && y == 0}: x", "<=0"},
    // The search comes by one order of the steps, which cannot give both traces.
    {RACE("", "v = 1", "true"), "E<> P.b && Q.b && P.x < 1 && Q.x > 2", "satisfied"},
    {RACE("", "v = 1", "true"), "E<> P.b && Q.b && P.x > 2 && Q.x < 1", "satisfied"},
    {RACE("", "v = 1", "1 / (1 - v) == 1"), "E<> false", "error"},
    // The instant of a clock that is never reset moves further and further from the others.
    {RACE_WITH("int[0, 9] n;", "b", "guard x >= 1; assign ",
               "}, a -> a { guard x == 200000000 && n < 9; assign x = 0, n++; }"),
     "sup: n", "<=9"},
};

START_TEST(dependent_moves_keep_their_order) {
    const struct network *network = network_from_text(ties[_i].model);
    struct result result = ask(network, ties[_i].query, local);
    ck_assert_str_eq(answer_text(&result), ties[_i].answer);
    result_clear(&result);
    compare_answers(network, ties[_i].query, local, false);
    ck_assert_uint_eq(explore(network, local).discrete, explore(network, ordinary).discrete);
}
END_TEST

START_TEST(a_trial_chooses_local_time_where_it_pays) {
    const struct network *loose =
        network_from_text("process P(const int[1, 6] id) { clock x; state a, b { x <= 9 }; init a; trans a -> b { "
                          "assign x = 0; }, b -> a { guard x >= 9; }; } system P;");
    ck_assert_uint_gt(explore(loose, ordinary).stored, 1000);
    ck_assert_uint_eq(explore(loose, (struct verify_options){0}).stored, 64);
    const struct network *ring = network_from_file("models/fddi.xta", "N=12");
    ck_assert_uint_eq(explore(ring, (struct verify_options){0}).stored, explore(ring, ordinary).stored);
}
END_TEST

// Returns whether local time saved zones.
static bool compare_on_random_model(struct random *random) {
    const struct network *network = network_from_text(random_loose_model(random));
    struct verify_options options = local;
    options.threads = 1 + random_below(random, 2);
    options.eager_threads = true;
    const struct result plain = explore(network, ordinary);
    const struct result other = explore(network, options);
    ck_assert_msg(other.verdict == plain.verdict &&
                      (other.discrete == plain.discrete || plain.verdict == VERDICT_ERROR),
                  "%s", network->source->text);
    for (uint32_t i = 0; i < QUERIES; i++)
        compare_answers(network, random_loose_query(random), options, plain.verdict == VERDICT_ERROR);
    return other.stored < plain.stored;
}

START_TEST(local_time_changes_no_answer) {
    const uint32_t models = MODELS_FOR_EACH_WANTED * random_models_wanted();
    struct pool *const outer = pool;
    uint32_t saving = 0;
    for (uint32_t seed = 0; seed < models; seed++) {
        pool = pool_child(outer);
        saving += compare_on_random_model(&(struct random){seed});
        pool_destroy(pool);
    }
    pool = outer;
    printf("loosely coupled models: %u compared, %u with fewer zones in local time\n", models, saving);
    (void)fflush(stdout);
    ck_assert_uint_gt(saving, models / 4);
}
END_TEST

void add_local_time_tests(TCase *tests) {
    tcase_add_loop_test(tests, dependent_moves_keep_their_order, 0, COUNT_OF(ties));
    tcase_add_test(tests, a_trial_chooses_local_time_where_it_pays);
    tcase_add_test(tests, local_time_changes_no_answer);
}
