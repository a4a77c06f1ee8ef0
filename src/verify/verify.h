// Answers queries.
#ifndef ZONESTEP_VERIFY_VERIFY_H
#define ZONESTEP_VERIFY_VERIFY_H

#include "model/formula.h"
#include "store/state_cache.h"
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

// The speed-ups that can be switched off. None changes a verdict.
enum reduction {
    REDUCTION_SYMMETRY = 1,
    REDUCTION_SUBSUMPTION = 2,    // in the breadth-first search
    REDUCTION_LU = 4,             // separate lower and upper ceilings
    REDUCTION_GUARDED_BOUNDS = 8, // ceilings that depend on variables, and on the locations that a query tests
    REDUCTION_SHARING = 16,       // of one search among several queries
    REDUCTION_HULLS = 32,         // a first search with one zone for each discrete state
    REDUCTION_TABLES = 64,        // of the moves that a process can start
    REDUCTION_LOCAL_TIME = 128,   // zones that do not record the order of independent moves
    REDUCTION_FORGETTING = 256,   // of the values of meta variables and doubles
};

struct verify_options {
    uint32_t without; // reductions
    enum engine engine;
    enum trace_choice trace_choice;
    bool no_trace;
    uint32_t threads;      // 0 for one on each core
    bool eager_threads;    // start them even for a small search
    bool eager_hulls;      // likewise, and hand a doubt about them to the backward engine at once
    bool eager_local_time; // use it without a trial
    bool explore_orbits;   // verify_explore() may use symmetry
    struct census *census; // may be NULL; for all the queries of one network, asked one at a time
    struct budget *budget; // may be NULL; its counters show the progress
};

struct result {
    struct pool *pool; // a root, which owns the result
    enum verdict verdict;
    const char *bound;       // for VERDICT_BOUND
    struct diagnostic fault; // for VERDICT_ERROR and beyond
    enum engine engine;      // the one that gave the answer
    uint64_t stored, visited, discrete;
    uint32_t symmetric_members; // or 0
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
