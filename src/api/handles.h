// What the public handles are inside. The program's own front ends use this to pass in what they have read with fuller
// diagnostics than the public functions give.
#ifndef ZONESTEP_API_HANDLES_H
#define ZONESTEP_API_HANDLES_H

#include <zonestep/zonestep.h>

#include "engine/result.h"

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

static inline const struct network *network_of(const zonestep_model *model) {
    return (const struct network *)model;
}

static inline const zonestep_model *model_of(const struct network *network) {
    return (const zonestep_model *)network;
}

// Writes the texts that tell of the result's fault.
void result_describe_fault(zonestep_result *result);

// Returns `succeeded`, and otherwise sets `error` as the public header says.
bool pass_error(bool succeeded, const struct diagnostic *fault, char **error);

#endif
