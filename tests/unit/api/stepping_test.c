// The public functions for stepping, zones, runs, explanations and sampled runs.
#include "../support.h"
#include "zonestep/zonestep.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char lamp[] = "const int LONG = 5; clock x, y; int[0,2] n; broadcast chan press;\n"
                           "process P() { state off, on { x <= LONG }, hot; init off; trans\n"
                           "off -> on { sync press!; assign x = 0, n++; },\n"
                           "on -> off { guard x > 2; },\n"
                           "on -> hot { guard y >= 9 && x < 1; }; } system P;";

static const char tank[] = "clock level; double spent; process P() { state filling { level' == 2.5 && level <= 10 }, "
                           "full { level' == 0 }; init filling; "
                           "trans filling -> full { guard level >= 5; assign spent = 1.5; }; } system P;";

enum { X = 1, Y };

static zonestep_model *model;
static zonestep_simulator *simulator;
static char *error;

static void open_model(const char *text) {
    model = zonestep_model_parse("m.xta", text, NULL, &error);
    ck_assert_msg(model, "%s", error);
    simulator = zonestep_simulator_new(model, &error);
    ck_assert_msg(simulator, "%s", error);
}

static void close_model(void) {
    zonestep_simulator_free(simulator);
    zonestep_model_free(model);
}

static void assert_refused(bool succeeded, const char *part) {
    ck_assert_msg(!succeeded && strstr(error, part), "%s", succeeded ? part : error);
    zonestep_text_free(error);
    error = NULL;
}

static const char *location(void) {
    return zonestep_model_name(model, ZONESTEP_LOCATIONS, zonestep_simulator_location(simulator, 0));
}

static void assert_time(struct zonestep_time time, int64_t numerator, int64_t denominator) {
    ck_assert_int_eq(time.numerator, numerator);
    ck_assert_int_eq(time.denominator, denominator);
}

static void take(size_t transition) {
    ck_assert_msg(zonestep_simulator_take(simulator, transition, NULL, &error), "%s", error);
}

START_TEST(the_parts_of_a_model_have_names_and_numbers) {
    open_model(lamp);
    struct zonestep_edge edge;
    int32_t value = 0;
    ck_assert_str_eq(zonestep_model_language(model), "UPPAAL");
    ck_assert_uint_eq(zonestep_model_count(model, ZONESTEP_EDGES), 3);
    ck_assert_uint_eq(zonestep_model_find(model, ZONESTEP_CLOCKS, "y"), Y);
    ck_assert_uint_eq(zonestep_model_find(model, ZONESTEP_VARIABLES, "y"), ZONESTEP_NONE);
    ck_assert_ptr_null(zonestep_model_name(model, ZONESTEP_PROCESSES, 1));
    ck_assert(zonestep_model_edge(model, 2, &edge) && !zonestep_model_edge(model, 3, &edge));
    ck_assert_str_eq(zonestep_model_name(model, ZONESTEP_LOCATIONS, edge.target), "hot");
    ck_assert_uint_eq(edge.line, 5);
    ck_assert(zonestep_model_constant(model, zonestep_model_find(model, ZONESTEP_CONSTANTS, "LONG"), &value));
    ck_assert_int_eq(value, 5);
    close_model();
}
END_TEST

START_TEST(a_check_reports_errors_or_warnings) {
    char *report = NULL;
    ck_assert(zonestep_model_check(source_file("models/fischer.xta"), NULL, &report));
    ck_assert_str_eq(report, "");
    free(report);
    assert_refused(zonestep_model_check(source_file("models/fischer.xta"), (const char *[]){"M=1", NULL}, &error), "M");
}
END_TEST

START_TEST(a_symbolic_step_has_zones_and_may_delay_earlier_steps) {
    open_model(lamp);
    take(0);
    zonestep_zone *zone = zonestep_simulator_zone(simulator, NULL);
    zonestep_zone *part = zonestep_simulator_enabled_zone(simulator, 0, NULL);
    struct zonestep_bound bound;
    ck_assert(zonestep_zone_bound(zone, X, 0, &bound) && bound.value == 5 && !bound.is_strict);
    ck_assert(zonestep_zone_bound(part, 0, X, &bound) && bound.value == -2 && bound.is_strict);
    ck_assert(!zonestep_zone_bound(zone, Y, 0, &bound) && !zonestep_zone_bound(zone, 3, 0, &bound));
    ck_assert(zonestep_zone_includes(zone, part) && !zonestep_zone_equals(zone, part));
    ck_assert_str_eq(zonestep_simulator_evaluate(simulator, "x", NULL), "[0, 5]");
    struct zonestep_transition transition;
    ck_assert(zonestep_simulator_transition(simulator, 1, &transition, NULL));
    ck_assert_str_eq(transition.text, "P: on -> hot");
    ck_assert(transition.delays.is_empty);
    take(1);
    ck_assert_str_eq(location(), "hot");
    assert_time(zonestep_simulator_time(simulator), 9, 1);
    ck_assert_ptr_nonnull(strstr(zonestep_simulator_deadlock(simulator), "deadlock"));
    zonestep_simulator_free(simulator);
    simulator = NULL;
    ck_assert_ptr_nonnull(strstr(zonestep_zone_text(part), "2 < x <= 5"));
    zonestep_zone_free(zone);
    zonestep_zone_free(part);
    close_model();
}
END_TEST

START_TEST(a_concrete_step_takes_exact_delays) {
    open_model(lamp);
    ck_assert(zonestep_simulator_set_mode(simulator, ZONESTEP_CONCRETE, NULL));
    ck_assert(zonestep_simulator_take(simulator, 0, &(struct zonestep_time){2, 4}, NULL));
    ck_assert(zonestep_simulator_wait(simulator, (struct zonestep_time){1, 3}, NULL));
    struct zonestep_time y;
    struct zonestep_transition transition;
    double n = 0;
    ck_assert(zonestep_simulator_clock(simulator, Y, &y) && zonestep_simulator_variable(simulator, 0, &n) && n == 1);
    assert_time(y, 5, 6);
    ck_assert_uint_eq(zonestep_simulator_transition_count(simulator), 1);
    ck_assert(zonestep_simulator_transition(simulator, 0, &transition, NULL) && transition.delays.is_low_open);
    assert_time(transition.delays.low, 5, 3);
    assert_time(transition.delays.high, 14, 3);
    ck_assert_str_eq(zonestep_simulator_why(simulator, 1, NULL), "");
    ck_assert_ptr_nonnull(strstr(zonestep_simulator_why(simulator, 2, NULL), "y >= 9"));
    ck_assert_ptr_nonnull(strstr(zonestep_simulator_why(simulator, 0, NULL), "off"));
    close_model();
}
END_TEST

START_TEST(a_mistake_changes_nothing) {
    open_model(lamp);
    take(0);
    assert_refused(zonestep_simulator_take(simulator, 2, NULL, &error), "no transition 2");
    assert_refused(zonestep_simulator_take(simulator, 0, &(struct zonestep_time){2, 1}, &error), "after (2, 5]");
    assert_refused(zonestep_simulator_wait(simulator, (struct zonestep_time){6, 1}, &error), "allow [0, 5]");
    assert_refused(zonestep_simulator_wait(simulator, (struct zonestep_time){1, 0}, &error), "denominator");
    assert_refused(zonestep_simulator_jump(simulator, 2, &error), "ends at 1");
    assert_refused(zonestep_simulator_reset(simulator, 1, &error), "no initial state 1");
    assert_refused(zonestep_simulator_set_mode(simulator, ZONESTEP_STOCHASTIC + 1, &error), "no such mode");
    assert_refused(zonestep_simulator_evaluate(simulator, "n + m", &error), "expression:1:5");
    assert_refused(zonestep_simulator_random(simulator, 1, "x", &error), "not a condition");
    assert_refused(zonestep_simulator_reach(simulator, "P.gone", NULL, &error), "gone");
    assert_refused(zonestep_simulator_why(simulator, 3, &error), "no edge 3");
    assert_refused(zonestep_simulator_sample(simulator, "E<> P.on", 0, 1, &error), "samples no runs");
    ck_assert_uint_eq(zonestep_simulator_location(simulator, 1), ZONESTEP_NONE);
    ck_assert_uint_eq(zonestep_simulator_length(simulator), 1);
    ck_assert_str_eq(location(), "on");
    close_model();
}
END_TEST

START_TEST(an_error_in_the_model_keeps_the_steps_before_it) {
    open_model("int[0,2] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;");
    assert_refused(zonestep_simulator_random(simulator, 10, NULL, &error), "range");
    ck_assert_uint_eq(zonestep_simulator_position(simulator), 2);
    struct zonestep_transition transition;
    ck_assert(zonestep_simulator_transition(simulator, 0, &transition, NULL) && transition.is_faulty);
    assert_refused(zonestep_simulator_take(simulator, 0, NULL, &error), "range");
    ck_assert(zonestep_simulator_reset(simulator, 0, NULL) && zonestep_simulator_random(simulator, 10, "n == 1", NULL));
    ck_assert_uint_eq(zonestep_simulator_length(simulator), 1);
    close_model();
}
END_TEST

START_TEST(a_search_starts_at_the_position) {
    open_model(lamp);
    ck_assert_msg(zonestep_simulator_reach(simulator, "P.off && n == 1", NULL, &error), "%s", error);
    ck_assert_uint_eq(zonestep_simulator_position(simulator), 2);
    zonestep_result *result = zonestep_simulator_verify(simulator, "E<> n == 2", true, NULL, NULL);
    ck_assert(zonestep_result_verdict(result) == ZONESTEP_SATISFIED && !zonestep_result_has_trace(result));
    ck_assert(zonestep_simulator_position(simulator) == 2 && zonestep_simulator_length(simulator) > 2);
    zonestep_result_free(result);
    ck_assert(zonestep_simulator_jump(simulator, 1, NULL));
    take(1);
    ck_assert_uint_eq(zonestep_simulator_length(simulator), 2);
    result = zonestep_simulator_verify(simulator, "A[] P.hot", false, NULL, NULL);
    ck_assert_int_eq(zonestep_result_verdict(result), ZONESTEP_SATISFIED);
    zonestep_result_free(result);
    assert_refused(zonestep_simulator_reach(simulator, "P.off", NULL, &error), "no way");
    close_model();
}
END_TEST

START_TEST(a_run_is_saved_read_and_replayed) {
    open_model(lamp);
    ck_assert(zonestep_simulator_take(simulator, 0, &(struct zonestep_time){7, 2}, NULL));
    zonestep_run *made = zonestep_simulator_run(simulator, NULL);
    ck_assert(zonestep_simulator_reset(simulator, 0, NULL));
    char path[] = "/tmp/zonestep-XXXXXX";
    close(mkstemp(path));
    ck_assert_msg(zonestep_run_save(made, path, &error), "%s", error);
    zonestep_run *run = zonestep_run_read(model, path, NULL);
    unlink(path);
    struct zonestep_step step;
    ck_assert(zonestep_run_step(run, 1, &step) && !zonestep_run_step(run, 0, &step) &&
              !zonestep_run_step(run, 2, &step));
    ck_assert(step.edge_count == 1 && step.edges[0] == 0 && zonestep_run_loop_start(run) == ZONESTEP_NONE);
    assert_time(step.delay, 7, 2);
    ck_assert(zonestep_simulator_replay(simulator, run, NULL));
    zonestep_run_free(run);
    take(0);
    assert_time(zonestep_simulator_time(simulator), 7, 2);
    zonestep_model *other = zonestep_model_parse("other.xta", lamp, NULL, NULL);
    zonestep_simulator *stranger = zonestep_simulator_new(other, NULL);
    assert_refused(zonestep_simulator_replay(stranger, made, &error), "another model");
    assert_refused(zonestep_explain(made, NULL, &error), "no explanation");
    zonestep_simulator_free(stranger);
    zonestep_model_free(other);
    zonestep_run_free(made);
    close_model();
}
END_TEST

START_TEST(an_explanation_outlives_its_run_and_options) {
    open_model("clock x; process P() { state a { x <= 3 }, good, bad; init a; "
               "trans a -> good { }, a -> bad { guard x > 1; }; } system P;");
    zonestep_options *options = zonestep_options_new();
    zonestep_result *result = zonestep_verify(model, "A<> P.good", options);
    zonestep_run *run = zonestep_result_run(result, NULL);
    zonestep_result_free(result);
    struct zonestep_mark mark;
    ck_assert_str_eq(zonestep_run_query(run), "A<> P.good");
    ck_assert(zonestep_run_mark(run, 0, &mark) && !mark.holds && mark.state == 0);
    zonestep_explanation *explanation = zonestep_explain(run, options, NULL);
    zonestep_run_free(run);
    zonestep_options_free(options);
    bool tells_step = false;
    size_t step = 0;
    for (size_t i = 0; zonestep_explanation_sentence(explanation, i, &step); i++)
        tells_step |= step == 1 && strstr(zonestep_explanation_sentence(explanation, i, NULL), "bad");
    ck_assert(tells_step);
    ck_assert_uint_ge(zonestep_run_length(zonestep_explanation_slice(explanation)), 1);
    ck_assert(zonestep_simulator_replay(simulator, zonestep_explanation_good_run(explanation, &step), NULL));
    ck_assert(zonestep_simulator_jump(simulator, zonestep_simulator_length(simulator), NULL) && step == 1);
    ck_assert_str_eq(location(), "good");
    zonestep_explanation_free(explanation);
    close_model();
}
END_TEST

START_TEST(a_stochastic_run_has_doubles_and_no_zones) {
    open_model(tank);
    ck_assert_int_eq(zonestep_simulator_mode(simulator), ZONESTEP_STOCHASTIC);
    ck_assert(zonestep_simulator_wait(simulator, (struct zonestep_time){1, 1}, NULL));
    ck_assert_str_eq(zonestep_simulator_evaluate(simulator, "level * 0.5", NULL), "1.25");
    take(0);
    double spent = 0;
    ck_assert(zonestep_simulator_variable(simulator, zonestep_model_find(model, ZONESTEP_VARIABLES, "spent"), &spent));
    ck_assert(spent == 1.5 && !zonestep_simulator_clock(simulator, 1, &(struct zonestep_time){0}));
    assert_refused(zonestep_simulator_zone(simulator, &error), "no zones");
    assert_refused(zonestep_simulator_run(simulator, &error), "no zones");
    close_model();
}
END_TEST

START_TEST(an_estimate_gives_its_samples_and_their_runs) {
    static const char query[] = "Pr[<=10; 50](<> P.full)";
    open_model(tank);
    zonestep_result *result = zonestep_verify(model, query, NULL);
    size_t count = 0;
    const double *samples = zonestep_result_samples(result, &count);
    double least = 4;
    ck_assert_uint_eq(count, 50);
    for (size_t i = 0; i < count; i++) {
        ck_assert(samples[i] >= 2 && samples[i] <= 4);
        least = samples[i] < least ? samples[i] : least;
    }
    ck_assert_uint_eq(zonestep_result_notable_run(result, ZONESTEP_RUN_MISS), 0);
    ck_assert(
        zonestep_simulator_sample(simulator, query, 0, zonestep_result_notable_run(result, ZONESTEP_RUN_LOWEST), NULL));
    ck_assert(zonestep_simulator_jump(simulator, 1, NULL));
    const struct zonestep_time time = zonestep_simulator_time(simulator);
    ck_assert_double_eq_tol((double)time.numerator / (double)time.denominator, least, 1e-6);
    zonestep_result_free(result);
    result = zonestep_verify(model, "simulate [<=1; 2] {level}", NULL);
    struct zonestep_trajectory line;
    ck_assert(zonestep_result_trajectory(result, 1, &line) && !zonestep_result_trajectory(result, 2, &line));
    ck_assert(line.run == 2 && string_equal(line.name, "level"));
    ck_assert_double_eq_tol(line.points[line.point_count - 1].y, 2.5, 1e-6);
    zonestep_result_free(result);
    close_model();
}
END_TEST

void add_api_stepping_tests(TCase *tests) {
    tcase_add_test(tests, the_parts_of_a_model_have_names_and_numbers);
    tcase_add_test(tests, a_check_reports_errors_or_warnings);
    tcase_add_test(tests, a_symbolic_step_has_zones_and_may_delay_earlier_steps);
    tcase_add_test(tests, a_concrete_step_takes_exact_delays);
    tcase_add_test(tests, a_mistake_changes_nothing);
    tcase_add_test(tests, an_error_in_the_model_keeps_the_steps_before_it);
    tcase_add_test(tests, a_search_starts_at_the_position);
    tcase_add_test(tests, a_run_is_saved_read_and_replayed);
    tcase_add_test(tests, an_explanation_outlives_its_run_and_options);
    tcase_add_test(tests, a_stochastic_run_has_doubles_and_no_zones);
    tcase_add_test(tests, an_estimate_gives_its_samples_and_their_runs);
}
