// Results as text and as JSON.
#ifndef ZONESTEP_CLI_REPORT_H
#define ZONESTEP_CLI_REPORT_H

#include "cli/commands.h"
#include "io/json.h"

// On standard error.
void report_diagnostic(const struct diagnostic *diagnostic);

// Writes one line on standard output, and releases the value.
void report_json(struct pool *pool, json_t *value);

// The fields of the invocation's result. `trace_path` may be NULL.
json_t *result_json(const zonestep_result *result, const char *query, const char *name, const char *trace_path);

// As the result of a query that could not be read.
void report_fault_as_json(struct pool *pool, const struct diagnostic *fault);

// What a result is about.
struct topic {
    const char *query;
    const char *name, *expected;              // may be NULL
    uint32_t number;                          // from 1
    const char *printed;                      // lines that the model's own script prints; may be NULL
    const char *certificate, *no_certificate; // its path, or why there is none; for JSON, and may be NULL
};

// Saves the trace if that was asked for, and prints the result in the chosen form.
void report_result(struct invocation *invocation, struct topic topic);

// The path with a number before its extension.
const char *numbered_path(struct pool *pool, const char *path, uint32_t number);

// Raises if the trace of one of so many results could overwrite a model or query file. Call it before any search.
void report_check_trace_paths(const struct invocation *invocation, uint32_t results);

// Saves the result's trace if there is one and that was asked for. Returns the path, or NULL.
const char *report_save_trace(struct invocation *invocation, uint32_t number);

// The bound, or else the verdict.
const char *result_headline(struct pool *pool, const zonestep_result *result);

// Prints the warnings, fault, trace and explanation that follow the first line of a result.
void report_details(struct invocation *invocation, const char *trace_path);

// "1 step" on a terminal; always the plural for a script.
const char *printed_count(struct pool *pool, uint64_t count, const char *noun);

#endif
