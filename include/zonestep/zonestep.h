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
typedef struct zonestep_queries zonestep_queries;
typedef struct zonestep_options zonestep_options;
typedef struct zonestep_result zonestep_result;

enum zonestep_verdict {
    ZONESTEP_SATISFIED,
    ZONESTEP_VIOLATED,
    ZONESTEP_BOUND,
    ZONESTEP_ERROR,
    ZONESTEP_UNSUPPORTED,
    ZONESTEP_UNKNOWN,
    ZONESTEP_ESTIMATE, // an answer too, to a statistical query
};

enum zonestep_engine {
    ZONESTEP_ENGINE_AUTO,
    ZONESTEP_ENGINE_FORWARD,
    ZONESTEP_ENGINE_BACKWARD,
    ZONESTEP_ENGINE_STATISTICAL, // answers the statistical queries, and cannot be chosen
    ZONESTEP_ENGINE_DIAGRAM,
};

// Which trace a reachability query gets: any, one with the fewest steps, one that takes the least time, or none.
enum zonestep_trace { ZONESTEP_TRACE_SOME, ZONESTEP_TRACE_SHORTEST, ZONESTEP_TRACE_FASTEST, ZONESTEP_TRACE_NONE };

const char *zonestep_verdict_name(enum zonestep_verdict verdict);
const char *zonestep_engine_name(enum zonestep_engine engine);

// The speed-ups that can be switched off, and the sanity checks with what each claims. NULL past the last.
const char *zonestep_speedup_name(size_t index);
const char *zonestep_sanity_name(size_t check);
const char *zonestep_sanity_claim(size_t check);

const char *zonestep_version(void);

// Read a model in any supported language. `overrides` is NULL, or strings "NAME=VALUE" followed by NULL.
zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error);
zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error);
void zonestep_model_free(zonestep_model *model);

// The queries of a .q file, or with a NULL path those inside the model, which must outlive them.
zonestep_queries *zonestep_queries_read(const zonestep_model *model, const char *path, char **error);
void zonestep_queries_free(zonestep_queries *queries);
size_t zonestep_queries_count(const zonestep_queries *queries);
const char *zonestep_queries_text(const zonestep_queries *queries, size_t index);
const char *zonestep_queries_name(const zonestep_queries *queries, size_t index);     // may be NULL
const char *zonestep_queries_expected(const zonestep_queries *queries, size_t index); // a verdict, a bound or NULL

// Options serve one search at a time. A limit of 0 is no limit, and 0 threads are one for each core.
zonestep_options *zonestep_options_new(void);
void zonestep_options_free(zonestep_options *options);
void zonestep_options_set_engine(zonestep_options *options, enum zonestep_engine engine);
void zonestep_options_set_threads(zonestep_options *options, uint32_t threads);
void zonestep_options_set_limits(zonestep_options *options, double seconds, size_t bytes);
void zonestep_options_set_trace(zonestep_options *options, enum zonestep_trace trace);
bool zonestep_options_switch_off(zonestep_options *options, const char *speedup); // or "all"; false if unknown
void zonestep_options_count_orbits(zonestep_options *options, bool once);         // in zonestep_explore()

// For statistical queries. An error or a confidence of 0 stands for the usual one. With `rare`, a probability is
// estimated by importance splitting, and the error is relative to it. Returns false, and changes nothing, for a value
// out of range.
bool zonestep_options_set_precision(zonestep_options *options, double error, double confidence, bool rare);
void zonestep_options_set_seed(zonestep_options *options, uint64_t seed);

// Lets these queries, and any others about their model, share what their searches find. NULL ends that, and must come
// before the model is freed if the options are used again.
void zonestep_options_share(zonestep_options *options, const zonestep_queries *queries);

// Calls `log` with one line for each method that is tried: how long it took, and why it gave up.
void zonestep_options_set_log(zonestep_options *options, void (*log)(void *context, const char *line), void *context);

// Writes one line on how far the search that uses the options has come. Safe in another thread.
void zonestep_options_progress(const zonestep_options *options, char *text, size_t size);

// Ends the search that uses the options, or else the next one, as unknown. Safe in a signal handler or another thread.
void zonestep_options_interrupt(zonestep_options *options);

// These return NULL only if memory is out. `options` may be NULL. The model must outlive the result.
zonestep_result *zonestep_verify(const zonestep_model *model, const char *query, zonestep_options *options);
zonestep_result *zonestep_explore(const zonestep_model *model, zonestep_options *options); // satisfied if complete
zonestep_result *zonestep_verify_listed(const zonestep_queries *queries, size_t index, zonestep_options *options);
zonestep_result *zonestep_sanity(const zonestep_model *model, size_t check, zonestep_options *options);
void zonestep_result_free(zonestep_result *result);

enum zonestep_relation {
    ZONESTEP_SIMULATION,
    ZONESTEP_BISIMULATION,
    ZONESTEP_WEAK_SIMULATION,
    ZONESTEP_WEAK_BISIMULATION
};

const char *zonestep_relation_name(enum zonestep_relation relation); // NULL past the last

// Satisfied if `other` matches each step and delay of `model`; if not, the findings tell how they differ. `hidden`
// lists the events that are not observed. Otherwise as zonestep_verify(), and both models must outlive the result.
zonestep_result *zonestep_compare(const zonestep_model *model, const zonestep_model *other,
                                  enum zonestep_relation relation, const char *const *hidden, size_t hidden_count,
                                  zonestep_options *options);

enum zonestep_verdict zonestep_result_verdict(const zonestep_result *result);
const char *zonestep_result_bound(const zonestep_result *result);   // as in "<=5"; NULL for other verdicts
const char *zonestep_result_message(const zonestep_result *result); // NULL if the query was answered
const char *zonestep_result_warning(const zonestep_result *result, size_t index); // NULL past the last
const char *zonestep_result_finding(const zonestep_result *result, size_t index); // of a sanity check or a comparison
const char *zonestep_result_hint(const zonestep_result *result);                  // for the message; may be NULL
const char *zonestep_result_report(const zonestep_result *result); // the message with its source line and hint

// What the runs of a statistical query have shown. `low` and `high` are the estimate itself if the confidence is 0.
struct zonestep_estimate {
    double estimate, low, high, confidence;
    uint64_t runs, steps, seed;
};

// Returns false if no run was sampled. A query that was stopped has its estimate so far.
bool zonestep_result_estimate(const zonestep_result *result, struct zonestep_estimate *estimate);

// Whether a decided result is the verdict or bound that a query file expects. NULL expects it to be satisfied.
bool zonestep_result_is_expected(const zonestep_result *result, const char *expected);

// The method that answered, and its engine; NULL and ZONESTEP_ENGINE_AUTO if none did.
const char *zonestep_result_method(const zonestep_result *result);
enum zonestep_engine zonestep_result_engine(const zonestep_result *result);

double zonestep_result_seconds(const zonestep_result *result);    // 0 if the query could not be read
uint32_t zonestep_result_symmetry(const zonestep_result *result); // how many processes were interchangeable, or 0
uint64_t zonestep_result_visited(const zonestep_result *result);
uint64_t zonestep_result_stored(const zonestep_result *result);
uint64_t zonestep_result_discrete(const zonestep_result *result); // exact after a complete zonestep_explore()

bool zonestep_result_has_trace(const zonestep_result *result);
size_t zonestep_result_trace_steps(const zonestep_result *result);
const char *zonestep_result_trace_ending(const zonestep_result *result); // as in "deadlock"; NULL without a trace

// The trace as lines of text, which the caller frees with free().
char *zonestep_result_trace_text(const zonestep_result *result, char **error);

// Fails, and leaves the file as it is, if `path` leads to what may be a model or query file.
bool zonestep_result_save_trace(zonestep_result *result, const char *path, char **error);

// Whether a saved trace is a run of the model.
bool zonestep_trace_check(const zonestep_model *model, const char *path, char **error);

#ifdef __cplusplus
}
#endif

#endif
