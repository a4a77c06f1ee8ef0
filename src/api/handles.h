// What the public handles are inside. The program's own front ends use this to pass in what they have read with fuller
// diagnostics than the public functions give.
#ifndef ZONESTEP_API_HANDLES_H
#define ZONESTEP_API_HANDLES_H

#include <zonestep/zonestep.h>

#include "engine/result.h"
#include "model/formula.h"
#include "zone/zone.h"

struct zonestep_queries {
    struct pool *pool; // a root; NULL if the caller owns the texts
    const struct network *network;
    query_text_vector texts;
    name_vector lines; // the same, tidied
};

struct zonestep_options {
    struct verify_options verify;
    struct budget budget;
    double seconds;
    const struct network *shared; // whose states the cache holds
    struct pool *cache_pool;      // a root, or NULL
};

struct zonestep_result {
    struct result result;
    char message[DIAGNOSTIC_TEXT_SIZE], report[DIAGNOSTIC_TEXT_SIZE];
};

struct zonestep_run {
    struct pool *pool; // a root; NULL if another handle owns the trace
    const struct trace *trace;
};

static inline const struct network *network_of(const zonestep_model *model) {
    return (const struct network *)model;
}

static inline const zonestep_model *model_of(const struct network *network) {
    return (const zonestep_model *)network;
}

static inline struct zonestep_time public_time(struct rational time) {
    return (struct zonestep_time){time.numerator, time.denominator};
}

static inline size_t public_index(uint32_t index) {
    return index == NONE ? ZONESTEP_NONE : index;
}

// The slot of a variable by its public number, or NONE.
uint32_t variable_slot(const struct network *network, size_t variable);

// These two go around each search, and accept NULL. The first starts the clock, and the second uses up an interrupt.
struct verify_options search_begin(zonestep_options *options, const struct network *network);
void search_end(zonestep_options *options);

// As zonestep_verify().
zonestep_result *result_of_query(const struct query *query, zonestep_options *options);

// A copy that shares only the network; and handles with such copies.
const struct trace *trace_copy(struct pool *pool, const struct trace *trace);
zonestep_run *run_handle_create(const struct trace *trace, char **error);
zonestep_zone *zone_handle_create(const struct network *network, const struct zone *zone, char **error);

// Writes the texts that tell of the result's fault.
void result_describe_fault(zonestep_result *result);

// Returns `succeeded`, and otherwise sets `error` as the public header says.
bool pass_error(bool succeeded, const struct diagnostic *fault, char **error);

// pool_build() and then pass_error().
bool build_or_tell(struct pool **pool, void (*body)(void *), void *argument, char **error);

// A copy that the caller frees with free().
char *text_for_caller(struct pool *pool, const char *text);

#endif
