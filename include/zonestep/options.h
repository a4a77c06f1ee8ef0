// How a search is made: its engine, limits and precision, and ways to follow and to stop it.
#ifndef ZONESTEP_OPTIONS_H
#define ZONESTEP_OPTIONS_H

#include <zonestep/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zonestep_options zonestep_options;

enum zonestep_engine {
    ZONESTEP_ENGINE_AUTO,
    ZONESTEP_ENGINE_FORWARD,
    ZONESTEP_ENGINE_BACKWARD,
    ZONESTEP_ENGINE_STATISTICAL, // answers the statistical queries, and cannot be chosen
    ZONESTEP_ENGINE_DIAGRAM,
};

// Which trace a reachability query gets: any, one with the fewest steps, one that takes the least time, or none.
enum zonestep_trace { ZONESTEP_TRACE_SOME, ZONESTEP_TRACE_SHORTEST, ZONESTEP_TRACE_FASTEST, ZONESTEP_TRACE_NONE };

const char *zonestep_engine_name(enum zonestep_engine engine);

// The speed-ups that can be switched off. NULL past the last.
const char *zonestep_speedup_name(size_t index);

// The memory limit that the program has by default: a little less than the machine and the control group leave.
size_t zonestep_usable_memory(void);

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

#ifdef __cplusplus
}
#endif

#endif
