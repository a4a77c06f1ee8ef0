// Makes the library's allocations fail one after another; the program is linked with --wrap for that. Whatever
// happens must be reported as a lack of memory, or else leave the answer as it is.
#include "../support.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zonestep/zonestep.h>

// Under AddressSanitizer every small request is an allocation, so not all can be tried.
enum { MOST_TRIALS = 250 };

static atomic_long allocations;
static long failing = -1;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_malloc(size_t size) {
    return allocations++ == failing ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocations++ == failing ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier)

static const struct row {
    const char *model, *query;
    enum zonestep_verdict verdict;
} rows[] = {
    {"tests/models/door.xta", "AG (inside == 1 imply AF{fair all} inside == 2)", ZONESTEP_VIOLATED},
    {"tests/models/door.xml", "AF AG inside == 0", ZONESTEP_VIOLATED},
    {"tests/models/door.d", "sup{inside == 2}: a", ZONESTEP_BOUND},
    {"tests/models/door.cta", "AG (inside == 2 imply AF[<=?] inside < 2)", ZONESTEP_BOUND},
    {"tests/models/door.tck", "A[] not deadlock", ZONESTEP_SATISFIED},
    {"models/fischer.xta", "E<> exists (i : id_t) P(i).critical", ZONESTEP_SATISFIED},
};

// Check's own assertions allocate even when they pass.
static void require(bool condition, const char *message) {
    if (condition)
        return;
    failing = -1;
    ck_abort_msg("%s", message);
}

static void assert_lack_of_memory(char *message) {
    require(!message || strstr(message, "memory"), message);
    free(message);
}

static void use_trace(const zonestep_model *model, zonestep_result *result, const char *path) {
    char *error = NULL;
    if (zonestep_result_has_trace(result) &&
        !(zonestep_result_save_trace(result, path, &error) && zonestep_trace_check(model, path, &error)))
        assert_lack_of_memory(error);
}

static void use_library(const struct row *row, const char *model_path, const char *trace_path) {
    char *error = NULL;
    zonestep_model *model = zonestep_model_read(model_path, NULL, &error);
    zonestep_result *result = model ? zonestep_verify(model, row->query, NULL) : NULL;
    if (!model)
        assert_lack_of_memory(error);
    if (result && zonestep_result_verdict(result) == ZONESTEP_UNKNOWN) {
        require(strstr(zonestep_result_message(result), "memory"), zonestep_result_message(result));
    } else if (result) {
        require(zonestep_result_verdict(result) == row->verdict, "the verdict changed");
        use_trace(model, result, trace_path);
    }
    zonestep_result_free(result);
    zonestep_model_free(model);
}

START_TEST(any_allocation_may_fail) {
    char trace_path[] = "/tmp/zonestep-test-XXXXXX";
    close(mkstemp(trace_path));
    const char *model_path = source_file(rows[_i].model);
    allocations = 0;
    use_library(&rows[_i], model_path, trace_path);
    const long total = allocations;
    ck_assert_int_gt(total, 10);
    for (failing = 0; failing < total; failing += 1 + total / MOST_TRIALS) {
        allocations = 0;
        use_library(&rows[_i], model_path, trace_path);
    }
    failing = -1;
    unlink(trace_path);
}
END_TEST

static void use_simulator(const zonestep_model *model, const zonestep_run *run) {
    char *error = NULL;
    zonestep_simulator *simulator = zonestep_simulator_new(model, &error);
    const bool succeeded = simulator && zonestep_simulator_replay(simulator, run, &error) &&
                           zonestep_simulator_take(simulator, 0, NULL, &error) &&
                           zonestep_simulator_reach(simulator, "inside == 2", NULL, &error) &&
                           zonestep_simulator_random(simulator, 3, "inside == 0", &error) &&
                           zonestep_simulator_evaluate(simulator, "inside", &error);
    zonestep_zone *zone = succeeded ? zonestep_simulator_zone(simulator, &error) : NULL;
    zonestep_run *copy = zone ? zonestep_simulator_run(simulator, &error) : NULL;
    zonestep_explanation *explanation = copy ? zonestep_explain(run, NULL, &error) : NULL;
    if (!explanation)
        assert_lack_of_memory(error);
    failing = -1;
    require(!simulator || zonestep_simulator_random(simulator, 1, NULL, NULL), "the simulator cannot go on");
    zonestep_explanation_free(explanation);
    zonestep_run_free(copy);
    zonestep_zone_free(zone);
    zonestep_simulator_free(simulator);
}

START_TEST(any_allocation_of_a_simulator_may_fail) {
    zonestep_model *model = zonestep_model_read(source_file("tests/models/door.xta"), NULL, NULL);
    zonestep_result *result = zonestep_verify(model, "A[] inside < 2", NULL);
    zonestep_run *run = zonestep_result_run(result, NULL);
    allocations = 0;
    use_simulator(model, run);
    const long total = allocations;
    for (long trial = 0; trial < total; trial += 1 + total / MOST_TRIALS) {
        allocations = 0;
        failing = trial;
        use_simulator(model, run);
    }
    zonestep_run_free(run);
    zonestep_result_free(result);
    zonestep_model_free(model);
}
END_TEST

START_TEST(any_allocation_of_a_team_may_fail) {
    const struct network *network = network_from_file("models/fischer.xta", NULL);
    const struct verify_options options = {.threads = 3, .eager_threads = true, .eager_local_time = _i};
    struct result result;
    allocations = 0;
    verify_explore(network, options, &result);
    const long total = allocations;
    const uint64_t discrete = result.discrete;
    for (failing = 0; failing < total; failing += 1 + total / MOST_TRIALS) {
        result_clear(&result);
        allocations = 0;
        verify_explore(network, options, &result);
        require(result.verdict == VERDICT_UNKNOWN ? result.fault.kind == FAULT_MEMORY : result.discrete == discrete,
                "the count changed");
    }
    failing = -1;
    result_clear(&result);
}
END_TEST

START_TEST(an_interrupt_ends_one_search) {
    zonestep_model *model = zonestep_model_read(source_file("models/t2pc.xta"), NULL, NULL);
    zonestep_options *options = zonestep_options_new();
    zonestep_options_interrupt(options);
    for (int round = 0; round < 2; round++) {
        zonestep_result *result = zonestep_explore(model, options);
        ck_assert_int_eq(zonestep_result_verdict(result), round ? ZONESTEP_SATISFIED : ZONESTEP_UNKNOWN);
        zonestep_result_free(result);
    }
    zonestep_options_free(options);
    zonestep_model_free(model);
}
END_TEST

void add_memory_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, COUNT_OF(rows));
    tcase_add_test(tests, any_allocation_of_a_simulator_may_fail);
    tcase_add_loop_test(tests, any_allocation_of_a_team_may_fail, 0, 2);
    tcase_add_test(tests, an_interrupt_ends_one_search);
}
