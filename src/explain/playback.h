// A trace replayed once, so that any of its states can be looked at.
#ifndef ZONESTEP_EXPLAIN_PLAYBACK_H
#define ZONESTEP_EXPLAIN_PLAYBACK_H

#include "explain/reads.h"
#include "trace/runner.h"
#include "trace/trace.h"

// A state, and the step that led to it.
struct snapshot {
    const state_word *state;
    const struct rational *clocks;
    struct rational time;
    struct trace_step step; // empty at the start
    index_vector changed;   // the cells that got another value, and the clocks that were set
};

struct playback {
    struct pool *pool;
    const struct network *network;
    const struct trace *trace;
    VECTOR(struct snapshot) states;
    bool *varies;         // by cell: some step changes it
    struct runner runner; // for anyone's use
};

// Starts in the initial state of a valid trace. The playback then needs the trace only for its ending and marks.
void playback_begin(struct playback *playback, struct pool *pool, const struct trace *trace);

// False if the step cannot be taken. The runner then stays before its delay or, if that was possible, after it.
bool playback_append(struct playback *playback, struct trace_step step);

// Both, for all steps. Raises FAULT_MEMORY if the clock values would take too much room.
void playback_replay(struct playback *playback, struct pool *pool, const struct trace *trace);

static inline uint32_t playback_length(const struct playback *playback) {
    return playback->states.count - 1;
}

static inline const struct snapshot *playback_at(const struct playback *playback, uint32_t state) {
    return &playback->states.items[state];
}

// Puts the runner in a state, and lets a delay pass that is possible there.
struct runner *playback_visit(struct playback *playback, uint32_t state, struct rational delay);

// The same for the moment just before the transition of a step.
struct runner *playback_visit_before(struct playback *playback, uint32_t step);

// The last step up to `state` that changed a cell, or that a process took part in; 0 if there is none.
uint32_t playback_last_change(const struct playback *playback, uint32_t cell, uint32_t state);
uint32_t playback_last_move(const struct playback *playback, uint32_t process, uint32_t state);

// How long a process has been where it is, when the delay of a step is over.
struct rational playback_stay(const struct playback *playback, uint32_t process, uint32_t step);

// The process that starts a transition.
static inline uint32_t step_mover(const struct network *network, const struct trace_step *step) {
    return network->edges.items[step->edges[0]].process;
}

bool steps_have_same_edges(const struct trace_step *a, const struct trace_step *b);

// The edge that a process takes in a transition, or NONE.
uint32_t edge_of_process(const struct network *network, const uint32_t *edges, uint32_t count, uint32_t process);

// Whether a process, where it is now, would forbid the runner a delay.
bool process_stops_time(struct runner *runner, uint32_t process, struct rational delay);

#endif
