// CK_RUN_CASE picks one group of tests.
#include "support.h"

#include <stdio.h>
#include <stdlib.h>

struct pool *pool;

static void create_pool(void) {
    pool = pool_create();
}

static void destroy_pool(void) {
    pool_destroy(pool);
}

static const struct group {
    const char *name;
    void (*add)(TCase *tests);
} groups[] = {
    {"base", add_base_tests},
    {"host", add_host_tests},
    {"zones", add_zone_tests},
    {"kernels", add_kernel_tests},
    {"verdicts", add_verdict_tests},
    {"symmetry", add_symmetry_tests},
    {"reductions", add_reduction_tests},
    {"searches", add_search_tests},
    {"memory", add_memory_tests},
    {"inputs", add_input_tests},
    {"local-time", add_local_time_tests},
    {"api", add_api_tests},
    {"api-stepping", add_api_stepping_tests},
    {"methods", add_method_tests},
    {"native-code", add_native_tests},
    {"store", add_store_tests},
    {"step-cache", add_step_cache_tests},
    {"fixpoints", add_fixpoint_tests},
    {"decision-diagrams", add_dd_tests},
    {"diagram-engine", add_diagram_tests},
    {"explanations", add_explanation_tests},
    {"slices", add_slice_tests},
    {"certificates", add_certificate_tests},
    {"races", add_race_tests},
    {"intervals", add_interval_tests},
    {"statistical", add_statistical_tests},
    {"parallel-runs", add_parallel_run_tests},
};

int main(void) {
    Suite *suite = suite_create("zonestep");
    for (uint32_t i = 0; i < COUNT_OF(groups); i++) {
        TCase *tests = tcase_create(groups[i].name);
        tcase_add_checked_fixture(tests, create_pool, destroy_pool);
        if (!getenv("CK_DEFAULT_TIMEOUT"))
            tcase_set_timeout(tests, 0);
        groups[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    printf("unit: %d passed, %d failed\n", srunner_ntests_run(runner) - failed, failed);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
