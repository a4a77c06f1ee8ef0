// What the unit tests share.
#ifndef ZONESTEP_TESTS_UNIT_SUPPORT_H
#define ZONESTEP_TESTS_UNIT_SUPPORT_H

#include "base/random.h"
#include "base/text.h"
#include "read/read.h"
#include "verify/verify.h"

#include <check.h>

// Made before each test, and destroyed after it.
extern struct pool *pool;

// Each adds its tests.
void add_base_tests(TCase *tests);
void add_host_tests(TCase *tests);
void add_zone_tests(TCase *tests);
void add_kernel_tests(TCase *tests);
void add_verdict_tests(TCase *tests);
void add_symmetry_tests(TCase *tests);
void add_reduction_tests(TCase *tests);
void add_search_tests(TCase *tests);
void add_method_tests(TCase *tests);
void add_local_time_tests(TCase *tests);
void add_memory_tests(TCase *tests);
void add_input_tests(TCase *tests);
void add_api_tests(TCase *tests);
void add_api_stepping_tests(TCase *tests);
void add_native_tests(TCase *tests);
void add_store_tests(TCase *tests);
void add_step_cache_tests(TCase *tests);
void add_fixpoint_tests(TCase *tests);
void add_dd_tests(TCase *tests);
void add_diagram_tests(TCase *tests);
void add_explanation_tests(TCase *tests);
void add_slice_tests(TCase *tests);
void add_certificate_tests(TCase *tests);
void add_race_tests(TCase *tests);
void add_interval_tests(TCase *tests);
void add_statistical_tests(TCase *tests);
void add_parallel_run_tests(TCase *tests);

// The path of a file in the source tree.
const char *source_file(const char *relative);

// These fail the test on an error. The network lives as long as the pool.
const struct network *network_from_text(const char *text);
const struct network *network_from_file(const char *relative, const char *override);

// The caller clears the result.
struct result ask(const struct network *network, const char *query, struct verify_options options);

// The bound, or else the verdict.
const char *answer_text(const struct result *result);

#endif
