// The public functions that the command line's tests reach only through its output.
#include "../support.h"
#include "zonestep/zonestep.h"

#include <stdlib.h>
#include <string.h>

static zonestep_model *model;
static zonestep_options *options;

static void open_fischer(void) {
    model = zonestep_model_read(source_file("models/fischer.xta"), (const char *const[]){"N=3", NULL}, NULL);
    options = zonestep_options_new();
    ck_assert(model && options);
}

static void close_fischer(void) {
    zonestep_options_free(options);
    zonestep_model_free(model);
}

static void count_line(void *context, const char *line) {
    *(uint32_t *)context += strstr(line, "answered") != NULL;
}

START_TEST(a_result_names_its_method_and_the_log_hears_of_it) {
    open_fischer();
    uint32_t answers = 0;
    zonestep_options_set_log(options, count_line, &answers);
    zonestep_result *result = zonestep_verify(model, "AG EF lock == 0", options);
    ck_assert_str_eq(zonestep_result_method(result), "fixpoints");
    ck_assert_int_eq(zonestep_result_engine(result), ZONESTEP_ENGINE_BACKWARD);
    ck_assert_uint_eq(answers, 1);
    zonestep_result_free(result);
    close_fischer();
}
END_TEST

START_TEST(listed_queries_get_their_expected_answers_with_a_shared_search) {
    open_fischer();
    zonestep_queries *queries = zonestep_queries_read(model, source_file("specs/fischer.q"), NULL);
    ck_assert_uint_gt(zonestep_queries_count(queries), 1);
    zonestep_options_share(options, queries);
    for (size_t i = 0; i < zonestep_queries_count(queries); i++) {
        zonestep_result *result = zonestep_verify_listed(queries, i, options);
        ck_assert(zonestep_result_is_expected(result, zonestep_queries_expected(queries, i)));
        zonestep_result_free(result);
    }
    zonestep_options_share(options, NULL);
    zonestep_queries_free(queries);
    close_fischer();
}
END_TEST

START_TEST(a_speedup_is_switched_off_by_its_name) {
    open_fischer();
    ck_assert(!zonestep_options_switch_off(options, "magic"));
    for (uint32_t members = 3, round = 0; round < 2; round++, members = 0) {
        zonestep_result *result = zonestep_verify(model, "A[] not deadlock", options);
        ck_assert_uint_eq(zonestep_result_symmetry(result), members);
        zonestep_result_free(result);
        ck_assert(zonestep_options_switch_off(options, "symmetry"));
    }
    close_fischer();
}
END_TEST

START_TEST(the_kind_of_trace_is_chosen) {
    open_fischer();
    zonestep_options_set_trace(options, ZONESTEP_TRACE_SHORTEST);
    zonestep_result *result = zonestep_verify(model, "E<> P(1).critical", options);
    char *text = zonestep_result_trace_text(result, NULL);
    ck_assert_uint_eq(zonestep_result_trace_steps(result), 3);
    ck_assert_ptr_nonnull(strstr(text, "-> critical"));
    free(text);
    zonestep_result_free(result);
    zonestep_options_set_trace(options, ZONESTEP_TRACE_NONE);
    result = zonestep_verify(model, "E<> P(1).critical", options);
    ck_assert(!zonestep_result_has_trace(result));
    zonestep_result_free(result);
    close_fischer();
}
END_TEST

START_TEST(a_script_says_when_a_query_is_asked_and_what_it_prints) {
    static const char script[] =
        "MODULE M { LOCAL n: DISCRETE(2); INITIAL STATE(A) = a AND n = 0; AUTOMATON A { STATE a { } } }"
        "REACHABILITY CHECK M { VAR r : REGION; COMMANDS r := REACH FROM INITIALREGION FORWARD;"
        "IF (EMPTY(r INTERSECT n = 0)) { IF (EMPTY(r INTERSECT n = 1)) { PRINT \"none\"; } } }";
    model = zonestep_model_parse("m.cta", script, NULL, NULL);
    zonestep_queries *queries = zonestep_queries_read(model, NULL, NULL);
    bool if_satisfied = false;
    ck_assert_uint_eq(zonestep_queries_condition(queries, 0, &if_satisfied), ZONESTEP_NONE);
    ck_assert_uint_eq(zonestep_queries_condition(queries, 1, &if_satisfied), 0);
    zonestep_result *result = zonestep_verify_listed(queries, 0, NULL);
    ck_assert((zonestep_result_verdict(result) == ZONESTEP_SATISFIED) != if_satisfied);
    ck_assert_str_eq(zonestep_queries_printed(queries, 1, if_satisfied), "none\n");
    zonestep_result_free(result);
    zonestep_queries_free(queries);
    zonestep_model_free(model);
}
END_TEST

START_TEST(a_module_is_compared_with_the_whole) {
    const char *path = source_file("tests/models/door.cta");
    char *error = NULL;
    ck_assert(!zonestep_model_read_module(path, "Nobody", NULL, &error) && strstr(error, "Nobody"));
    free(error);
    zonestep_model *whole = zonestep_model_read(path, NULL, NULL);
    model = zonestep_model_read_module(path, "House", NULL, NULL);
    zonestep_result *result = zonestep_compare(model, whole, ZONESTEP_BISIMULATION, NULL, 0, NULL);
    ck_assert_int_eq(zonestep_result_verdict(result), ZONESTEP_SATISFIED);
    zonestep_result_free(result);
    zonestep_model_free(model);
    zonestep_model_free(whole);
}
END_TEST

START_TEST(a_copy_outlives_its_model_and_has_its_answers) {
    model = zonestep_model_read(source_file("tests/models/door.d"), NULL, NULL);
    zonestep_queries *queries = zonestep_queries_read(model, NULL, NULL);
    zonestep_copy *copy = zonestep_convert(model, queries, _i, NULL);
    zonestep_queries_free(queries);
    zonestep_model_free(model);
    ck_assert((zonestep_copy_queries(copy) == NULL) == (_i == ZONESTEP_XML));
    ck_assert((zonestep_copy_helper(copy, 0) != NULL) == (_i == ZONESTEP_TCHECKER_OBSERVED));
    model = zonestep_model_parse("copy", zonestep_copy_model(copy), NULL, NULL);
    ck_assert_str_eq(zonestep_model_language(model), _i < ZONESTEP_TCHECKER ? "UPPAAL" : "TChecker");
    zonestep_result *result = zonestep_verify(model, "sup: inside", NULL);
    ck_assert_str_eq(zonestep_result_bound(result), "<=2");
    zonestep_result_free(result);
    zonestep_model_free(model);
    zonestep_copy_free(copy);
}
END_TEST

START_TEST(a_refused_copy_names_the_place) {
    char *error = NULL;
    model = zonestep_model_read(source_file("tests/models/preemption.xta"), NULL, NULL);
    ck_assert(!zonestep_convert(model, NULL, ZONESTEP_TCHECKER, &error) && strstr(error, "preemption.xta:"));
    ck_assert(!zonestep_convert(model, NULL, ZONESTEP_TCHECKER_OBSERVED + 1, NULL));
    free(error);
    zonestep_model_free(model);
}
END_TEST

void add_api_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_copy_outlives_its_model_and_has_its_answers, ZONESTEP_XML,
                        ZONESTEP_TCHECKER_OBSERVED + 1);
    tcase_add_test(tests, a_refused_copy_names_the_place);
    tcase_add_test(tests, a_script_says_when_a_query_is_asked_and_what_it_prints);
    tcase_add_test(tests, a_module_is_compared_with_the_whole);
    tcase_add_test(tests, a_result_names_its_method_and_the_log_hears_of_it);
    tcase_add_test(tests, listed_queries_get_their_expected_answers_with_a_shared_search);
    tcase_add_test(tests, a_speedup_is_switched_off_by_its_name);
    tcase_add_test(tests, the_kind_of_trace_is_chosen);
}
