// Runs with exact delays, such as counterexamples and witnesses, and their explanations.
#ifndef ZONESTEP_RUN_H
#define ZONESTEP_RUN_H

#include <zonestep/result.h>

#ifdef __cplusplus
extern "C" {
#endif

// State 0 of a run is the initial one, and step i leads to state i. A run never changes, and needs only its model.
// A simulator that replays it shows the locations, variables and clocks of each state.
typedef struct zonestep_run zonestep_run;
typedef struct zonestep_explanation zonestep_explanation;

// A fraction with a positive denominator.
struct zonestep_time {
    int64_t numerator, denominator;
};

// A copy of the result's trace. Fails if it has none.
zonestep_run *zonestep_result_run(const zonestep_result *result, char **error);

// Fails unless the saved trace is a run of the model.
zonestep_run *zonestep_run_read(const zonestep_model *model, const char *path, char **error);
void zonestep_run_free(zonestep_run *run);

// As zonestep_result_save_trace() and zonestep_result_trace_text().
bool zonestep_run_save(const zonestep_run *run, const char *path, char **error);
char *zonestep_run_text(const zonestep_run *run, char **error);

// A delay and then a transition; or, with no edges, just a delay.
struct zonestep_step {
    struct zonestep_time delay;
    const uint32_t *edges; // for zonestep_model_edge(), in the order of their updates
    size_t edge_count;
};

size_t zonestep_run_length(const zonestep_run *run);
bool zonestep_run_step(const zonestep_run *run, size_t number, struct zonestep_step *step); // from 1 to the length

// "stop", "wait for ever", "loop", "zeno loop", "deadlock" or "error".
const char *zonestep_run_ending(const zonestep_run *run);
size_t zonestep_run_loop_start(const zonestep_run *run); // the state after which the steps repeat, or ZONESTEP_NONE
const char *zonestep_run_query(const zonestep_run *run); // the one that it answers; may be NULL

// A subformula of the query, and its truth in a state.
struct zonestep_mark {
    size_t state;
    bool holds;
    const char *formula;
};

bool zonestep_run_mark(const zonestep_run *run, size_t index, struct zonestep_mark *mark); // false past the last

// Says why a run ends as it does. Fails if it shows no verdict and no error. The search for the point of no return and
// the nearest good run heeds the limits and interrupts of `options`, which may be NULL, and takes ten seconds at most
// if they set no time; what it does not find is left out. The explanation needs only the model.
zonestep_explanation *zonestep_explain(const zonestep_run *run, zonestep_options *options, char **error);
void zonestep_explanation_free(zonestep_explanation *explanation);

// NULL past the last. Unless `step` is NULL, it gets the step that the sentence is about, or ZONESTEP_NONE.
const char *zonestep_explanation_sentence(const zonestep_explanation *explanation, size_t index, size_t *step);

// The step after which the query is decided.
size_t zonestep_explanation_focus(const zonestep_explanation *explanation);

// The runs that these return belong to the explanation. The slice has only the steps that the verdict needs. The good
// run, which may be NULL, satisfies the query; unless `parting` is NULL, it gets the first step that differs.
const zonestep_run *zonestep_explanation_slice(const zonestep_explanation *explanation);
const zonestep_run *zonestep_explanation_good_run(const zonestep_explanation *explanation, size_t *parting);

#ifdef __cplusplus
}
#endif

#endif
