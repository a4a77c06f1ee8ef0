// What a user can choose about how a query is answered.
#ifndef ZONESTEP_ENGINE_OPTIONS_H
#define ZONESTEP_ENGINE_OPTIONS_H

#include "store/state_cache.h"

// ENGINE_STATISTICAL cannot be chosen.
enum engine { ENGINE_AUTO, ENGINE_FORWARD, ENGINE_BACKWARD, ENGINE_STATISTICAL, ENGINE_DIAGRAM };

// Which trace to give for a reachability query.
enum trace_choice { TRACE_SOME, TRACE_SHORTEST, TRACE_FASTEST };

// The speed-ups that can be switched off. None changes a verdict.
enum reduction {
    REDUCTION_SYMMETRY = 1,
    REDUCTION_SUBSUMPTION = 2,         // in the breadth-first search
    REDUCTION_LU = 4,                  // separate lower and upper ceilings
    REDUCTION_GUARDED_BOUNDS = 8,      // ceilings that depend on variables, and on the locations that a query tests
    REDUCTION_SHARING = 16,            // of one search among several queries
    REDUCTION_HULLS = 32,              // a first search with one zone for each discrete state
    REDUCTION_TABLES = 64,             // of the moves that a process can start
    REDUCTION_LOCAL_TIME = 128,        // zones that do not record the order of independent moves
    REDUCTION_FORGETTING = 256,        // of the values of meta variables and doubles
    REDUCTION_DEAD_VARIABLES = 1 << 9, // their initial values for variables that no step reads any more
    REDUCTION_COMPONENTS = 1 << 10,    // a first search of each group of processes that shares nothing with the rest
    REDUCTION_RANDOM_RUNS = 1 << 11,   // beside a long search for a goal
    REDUCTION_SLICING = 1 << 12,       // after a long search, one without the variables that influence nothing
    REDUCTION_STEP_CACHE = 1 << 13,    // of the zones that steps lead to
    REDUCTION_NATIVE_CODE = 1 << 14,   // for guards, updates and queries that run often
    REDUCTION_DIAGRAMS = 1 << 15,      // a search with sets of discrete states, beside a long one
};

struct cluster;

struct verify_options {
    uint32_t without; // reductions
    enum engine engine;
    enum trace_choice trace_choice;
    uint32_t threads; // 0 for one on each core

    // For statistical queries. An error or confidence of 0 stands for the usual one.
    uint64_t seed;
    double error, confidence;
    bool rare;

    bool no_trace;
    bool eager_threads;        // start them even for a small search
    bool eager_hulls;          // likewise, and hand a doubt about them to the backward engine at once
    bool eager_local_time;     // use it without a probe
    bool eager_random_runs;    // try some before any search
    bool eager_slicing;        // likewise
    bool eager_diagrams;       // likewise
    bool eager_lassos;         // confirm even a short candidate of a cycle search in its own order
    bool eager_past_cycles;    // skip the exact search for cycles, and take samples even of a small graph
    bool eager_tables;         // of frames, and steps by places, even for a small search
    bool eager_native_code;    // translate even code that runs once
    bool explore_orbits;       // verify_explore() may use symmetry
    struct state_cache *cache; // may be NULL; for all the queries of one network, asked one at a time
    struct cluster *cluster;   // may be NULL; other processes that can share a search
    struct budget *budget;     // may be NULL; its counters show the progress
    void (*log)(void *context, const char *line); // may be NULL; hears what each method did
    void *log_context;
};

static inline bool precision_is_valid(double error, double confidence) {
    return (error == 0 || (error >= 1e-6 && error <= 0.5)) &&
           (confidence == 0 || (confidence >= 0.5 && confidence <= 1 - 1e-12));
}

const char *engine_name(enum engine engine);

// The name of the reduction with the bit `1 << index`; NULL past the last.
const char *reduction_name(uint32_t index);

// The bits for such a name, or for "all"; 0 for any other.
uint32_t reduction_find(const char *name);

#endif
