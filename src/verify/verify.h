// Answers queries.
#ifndef ZONESTEP_VERIFY_VERIFY_H
#define ZONESTEP_VERIFY_VERIFY_H

#include "model/formula.h"
#include "trace/trace.h"

enum verdict {
    VERDICT_SATISFIED,
    VERDICT_VIOLATED,
    VERDICT_BOUND,
    VERDICT_ERROR,
    VERDICT_UNSUPPORTED,
    VERDICT_UNKNOWN
};
enum engine { ENGINE_AUTO, ENGINE_FORWARD, ENGINE_BACKWARD };

// Which trace to give for a reachability query.
enum trace_choice { TRACE_SOME, TRACE_SHORTEST, TRACE_FASTEST };

struct verify_options {
    enum engine engine;
    enum trace_choice trace_choice;
    bool no_trace;
    uint32_t threads;      // 0 for one on each core
    struct budget *budget; // may be NULL; its counters show the progress
};

struct result {
    struct pool *pool; // a root, which owns the result
    enum verdict verdict;
    const char *bound;       // for VERDICT_BOUND
    struct diagnostic fault; // for VERDICT_ERROR and beyond
    enum engine engine;      // the one that gave the answer
    uint64_t stored, visited, discrete;
    double seconds;
    name_vector warnings;
    name_vector findings; // of a sanity check
    struct trace *trace;  // validated, or NULL; needs the network, but not the query
};

// These fill in `result` whatever happens.
void verify_query(const struct query *query, struct verify_options options, struct result *result);

// Visits the whole state space. The verdict is VERDICT_SATISFIED if that succeeded.
void verify_explore(const struct network *network, struct verify_options options, struct result *result);

// The result of a query that could not be read.
void result_from_fault(const struct diagnostic *fault, struct result *result);
void result_clear(struct result *result);

const char *verdict_name(enum verdict verdict);
const char *engine_name(enum engine engine);

// Whether a decided result is the one that a query file expects; `expected` may be NULL.
bool result_is_expected(const struct result *result, const char *expected);

#endif
