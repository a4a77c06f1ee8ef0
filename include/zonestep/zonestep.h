// libzonestep: reads networks of timed automata and answers queries about them.
//
// The library never prints or exits, and keeps no global state. A model never changes once it is read, so threads may
// share it. A function with an `error` parameter returns NULL or false on failure and, unless `error` is NULL, sets it
// to a message that the caller frees with free(), or to NULL if not even that could be allocated.
#ifndef ZONESTEP_ZONESTEP_H
#define ZONESTEP_ZONESTEP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zonestep_model zonestep_model;
typedef struct zonestep_options zonestep_options;
typedef struct zonestep_result zonestep_result;

enum zonestep_verdict {
    ZONESTEP_SATISFIED,
    ZONESTEP_VIOLATED,
    ZONESTEP_BOUND,
    ZONESTEP_ERROR,
    ZONESTEP_UNSUPPORTED,
    ZONESTEP_UNKNOWN,
};

enum zonestep_engine { ZONESTEP_ENGINE_AUTO, ZONESTEP_ENGINE_FORWARD, ZONESTEP_ENGINE_BACKWARD };

const char *zonestep_version(void);

// Read a model in any supported language. `overrides` is NULL, or strings "NAME=VALUE" followed by NULL.
zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error);
zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error);
void zonestep_model_free(zonestep_model *model);

// Options serve one search at a time. A limit of 0 is no limit, and 0 threads are one for each core.
zonestep_options *zonestep_options_new(void);
void zonestep_options_free(zonestep_options *options);
void zonestep_options_set_engine(zonestep_options *options, enum zonestep_engine engine);
void zonestep_options_set_threads(zonestep_options *options, uint32_t threads);
void zonestep_options_set_limits(zonestep_options *options, double seconds, size_t bytes);

// Ends the search that uses the options, or else the next one, as unknown. Safe in a signal handler or another thread.
void zonestep_options_interrupt(zonestep_options *options);

// These return NULL only if memory is out. `options` may be NULL. The model must outlive the result.
zonestep_result *zonestep_verify(const zonestep_model *model, const char *query, zonestep_options *options);
zonestep_result *zonestep_explore(const zonestep_model *model, zonestep_options *options); // satisfied if complete
void zonestep_result_free(zonestep_result *result);

enum zonestep_verdict zonestep_result_verdict(const zonestep_result *result);
const char *zonestep_result_bound(const zonestep_result *result);   // as in "<=5"; NULL for other verdicts
const char *zonestep_result_message(const zonestep_result *result); // NULL if the query was answered
const char *zonestep_result_warning(const zonestep_result *result, size_t index); // NULL past the last
uint64_t zonestep_result_stored(const zonestep_result *result);
uint64_t zonestep_result_discrete(const zonestep_result *result); // exact after a complete zonestep_explore()

bool zonestep_result_has_trace(const zonestep_result *result);

// Fails, and leaves the file as it is, if `path` leads to what may be a model or query file.
bool zonestep_result_save_trace(zonestep_result *result, const char *path, char **error);

// Whether a saved trace is a run of the model.
bool zonestep_trace_check(const zonestep_model *model, const char *path, char **error);

#ifdef __cplusplus
}
#endif

#endif
