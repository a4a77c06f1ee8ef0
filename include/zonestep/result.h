// Searches and their results: queries, sanity checks, estimates and comparisons.
#ifndef ZONESTEP_RESULT_H
#define ZONESTEP_RESULT_H

#include <zonestep/options.h>

#ifdef __cplusplus
extern "C" {
#endif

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

const char *zonestep_verdict_name(enum zonestep_verdict verdict);

// The sanity checks, with what each claims. NULL past the last.
const char *zonestep_sanity_name(size_t check);
const char *zonestep_sanity_claim(size_t check);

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

// What a histogram shows, for each of the first runs: when it reached the goal, if it did, or else its extreme value.
const double *zonestep_result_samples(const zonestep_result *result, size_t *count);

struct zonestep_point {
    double x, y;
};

// The values of one expression of a `simulate` query in one run. It lives as long as the result.
struct zonestep_trajectory {
    const char *name;
    uint64_t run; // from 1
    const struct zonestep_point *points;
    size_t point_count;
};

// Returns false past the last.
bool zonestep_result_trajectory(const zonestep_result *result, size_t index, struct zonestep_trajectory *trajectory);

// Runs worth a look. The lowest and the highest are by the samples: for a probability, the fastest and the slowest.
enum zonestep_notable {
    ZONESTEP_RUN_HIT,
    ZONESTEP_RUN_MISS,
    ZONESTEP_RUN_LOWEST,
    ZONESTEP_RUN_HIGHEST,
    ZONESTEP_RUN_FAULTY,
};

// Its number for zonestep_simulator_sample(), or 0 if there was no such run.
uint64_t zonestep_result_notable_run(const zonestep_result *result, enum zonestep_notable which);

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

// The diagram engine can count more, and then that function gives UINT64_MAX. This gives its count in decimal digits,
// or NULL after any other search.
const char *zonestep_result_discrete_digits(const zonestep_result *result);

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
