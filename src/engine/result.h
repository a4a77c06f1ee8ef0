// The answer to a query, with its trace and figures.
#ifndef ZONESTEP_ENGINE_RESULT_H
#define ZONESTEP_ENGINE_RESULT_H

#include "engine/estimate.h"
#include "engine/options.h"
#include "trace/trace.h"

enum verdict {
    VERDICT_SATISFIED,
    VERDICT_VIOLATED,
    VERDICT_BOUND,
    VERDICT_ESTIMATE,
    VERDICT_ERROR,
    VERDICT_UNSUPPORTED,
    VERDICT_UNKNOWN
};

struct result {
    struct pool *pool; // a root, which owns the result
    enum verdict verdict;
    const char *bound;         // for VERDICT_BOUND
    struct estimate *estimate; // for a statistical query, as far as it came; else NULL
    struct diagnostic fault;   // for VERDICT_ERROR and beyond
    enum engine engine;        // the one that gave the answer
    const char *method;        // likewise: its row in the table of methods, or NULL
    uint64_t stored, visited, discrete;
    const char *discrete_digits; // if set, the exact count, of which `discrete` holds at most UINT64_MAX
    uint32_t symmetric_members;  // or 0
    uint32_t ranks;              // that worked on the answer; 0 outside a cluster
    double seconds;
    name_vector warnings;
    name_vector findings; // of a sanity check or a comparison, or what a statistical answer means
    struct trace *trace;  // validated, or NULL; needs the network, but not the query
};

// Makes a fault the verdict.
void result_set_fault(struct result *result, const struct diagnostic *fault);

// The result of a query that could not be read.
void result_from_fault(const struct diagnostic *fault, struct result *result);
void result_clear(struct result *result);

const char *verdict_name(enum verdict verdict);

// Whether a decided result is the one that a query file expects; `expected` may be NULL.
bool result_is_expected(const struct result *result, const char *expected);

#endif
