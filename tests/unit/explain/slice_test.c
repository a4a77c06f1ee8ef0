// Slices and good runs are checked by other means than those that found them.
#include "../random_model.h"
#include "audit.h"
#include "walk.h"

enum { QUERIES_PER_MODEL = 4, WALK_LENGTH = 40, WALKS_PER_MODEL = 12 };

struct tally {
    uint32_t explained, sliced, with_good_run;
};

static void audit_trace(const struct trace *trace, const char *context, struct tally *tally) {
    struct pool *scratch = pool_child(pool);
    struct explanation *explanation = explanation_create(scratch, trace);
    if (explanation) {
        explanation_search(explanation, NULL, 0);
        const char *defect = audit_slice(scratch, explanation);
        defect = defect ? defect : audit_good_run(scratch, explanation);
        ck_assert_msg(!defect, "%s\n%s\n%s", defect, trace->query, context);
        uint32_t parting = 0;
        tally->explained++;
        tally->sliced += explanation_slice(explanation) != NULL;
        tally->with_good_run += explanation_good_run(explanation, &parting) != NULL;
    }
    pool_destroy(scratch);
}

static void audit_query(const struct network *network, const char *query, struct tally *tally) {
    struct result result = ask(network, query, (struct verify_options){.threads = 1});
    if (result.trace)
        audit_trace(result.trace, network->source->text, tally);
    result_clear(&result);
}

START_TEST(the_runs_offered_for_random_queries_pass_the_audit) {
    struct random random = {1};
    struct tally tally = {0};
    for (uint32_t i = 0; i < random_models_wanted(); i++) {
        const struct network *network = network_from_text(random_model(&random, i % 2));
        for (uint32_t k = 0; k < QUERIES_PER_MODEL; k++)
            audit_query(network, random_query(&random), &tally);
    }
    ck_assert_uint_ge(tally.explained, random_models_wanted());
    ck_assert_uint_ge(tally.with_good_run, random_models_wanted() / 4);
}
END_TEST

struct walking {
    const struct network *network;
    struct random *random;
    const struct trace *trace;
};

static void walk(void *argument) {
    struct walking *walking = argument;
    walking->trace = random_witness(pool, walking->network, walking->random, WALK_LENGTH);
}

static void audit_walk(const struct network *network, struct random *random, struct tally *tally) {
    struct walking walking = {network, random, NULL};
    struct diagnostic ignored; // a random model may have invalid evaluations
    if (pool_try(pool, walk, &walking, &ignored) && walking.trace)
        audit_trace(walking.trace, network->source->text, tally);
}

START_TEST(the_slices_of_random_runs_pass_the_audit) {
    struct random random = {2};
    struct tally tally = {0};
    for (uint32_t i = 0; i < 2 * random_models_wanted(); i++)
        audit_walk(network_from_text(i % 2 ? random_model(&random, true) : random_loose_model(&random)), &random,
                   &tally);
    ck_assert_uint_ge(tally.sliced, random_models_wanted() / 2);
}
END_TEST

static const struct bundled {
    const char *file, *override, *query;
} bundled[] = {
    {"models/t2pc.xta", NULL, "AG ((forall (i : site_t) vote[i] == YES) imply AF outcome == COMMIT)"},
    {"models/t2pc.xta", "N=3", "AG (request_sent imply AF[<=60] terminated[0])"},
    {"models/fischer.xta", "WAIT=1", "A[] not (P(1).critical and P(2).critical)"},
    {"models/fischer.xta", NULL, "P(1).request --> P(1).critical"},
    {"models/train-gate.xta", "BRAKE=30", "A[] not deadlock"},
    {"models/csmacd.xta", NULL, "Station(1).retry --> Station(1).wait"},
};

START_TEST(the_runs_offered_for_a_bundled_model_pass_the_audit) {
    const struct network *network = network_from_file(bundled[_i].file, bundled[_i].override);
    struct random random = {3};
    struct tally tally = {0};
    audit_query(network, bundled[_i].query, &tally);
    ck_assert_uint_eq(tally.with_good_run, 1);
    for (uint32_t i = 0; i < WALKS_PER_MODEL; i++)
        audit_walk(network, &random, &tally);
    ck_assert_uint_eq(tally.explained, 1 + WALKS_PER_MODEL);
}
END_TEST

// `Reader` needs the step of `Writer`, and time cannot pass without that of `Hasty`. `Idler` is of no account.
START_TEST(a_slice_keeps_what_is_read_and_what_time_forces) {
    const struct network *network =
        network_from_text("clock x; bool set; process Idler() { state a, b; init a; trans a -> b { guard x < 1; }; } "
                          "process Writer() { state a, b; init a; trans a -> b { assign set = true; }; } "
                          "process Hasty() { state a { x <= 1 }, b; init a; trans a -> b { }; } "
                          "process Reader() { state a, b; init a; trans a -> b { guard set && x >= 2; }; } "
                          "system Idler, Writer, Hasty, Reader;");
    struct result result = ask(network, "E<> Idler.b and Reader.b", (struct verify_options){.threads = 1});
    struct trace trace = *result.trace;
    trace.query = "E<> Reader.b";
    trace.marks.count = 0;
    const struct explanation *explanation = explanation_create(pool, &trace);
    ck_assert_uint_eq(trace.steps.count, 4);
    for (uint32_t step = 1; step <= trace.steps.count; step++)
        ck_assert_int_eq(explanation_bearing(explanation, step) == BEARING_NONE,
                         network->edges.items[trace.steps.items[step - 1].edges[0]].process == 0);
    ck_assert_uint_eq(explanation_slice(explanation)->steps.count, 3);
    ck_assert_ptr_null(audit_slice(pool, explanation));
    result_clear(&result);
}
END_TEST

void add_slice_tests(TCase *tests) {
    tcase_add_test(tests, the_runs_offered_for_random_queries_pass_the_audit);
    tcase_add_test(tests, the_slices_of_random_runs_pass_the_audit);
    tcase_add_loop_test(tests, the_runs_offered_for_a_bundled_model_pass_the_audit, 0, COUNT_OF(bundled));
    tcase_add_test(tests, a_slice_keeps_what_is_read_and_what_time_forces);
}
