// A trace: one run of a network with exact delays. State 0 is the initial one, and state i follows step i.
#ifndef ZONESTEP_TRACE_TRACE_H
#define ZONESTEP_TRACE_TRACE_H

#include "base/rational.h"
#include "model/network.h"

// A delay and then a transition; or, with no edges, just a delay.
struct trace_step {
    struct rational delay;
    const uint32_t *edges;
    uint32_t edge_count;
    const state_word *state; // the one that it must lead to, or NULL for any
};

enum ending {
    ENDING_STOP,     // the run may go on
    ENDING_WAIT,     // time passes for ever
    ENDING_LOOP,     // the steps after state `loop_start` repeat for ever, and time diverges
    ENDING_ZENO,     // they repeat for ever within a bounded time
    ENDING_DEADLOCK, // no transition is ever possible again
    ENDING_ERROR,    // the next transition is an invalid evaluation
};

// A subformula, as the user wrote it, and its truth in a state.
struct mark {
    uint32_t state;
    bool holds;
    const char *text;
};

struct trace {
    const struct network *network;
    const state_word *initial;
    const struct rational *initial_clocks; // by clock
    VECTOR(struct trace_step) steps;
    enum ending ending;
    uint32_t loop_start;
    VECTOR(struct mark) marks;
    const char *query, *verdict; // may be NULL
};

static inline bool ending_loops(enum ending ending) {
    return ending == ENDING_LOOP || ending == ENDING_ZENO;
}

// The word in saved traces, and a sentence for people.
const char *ending_name(enum ending ending);
const char *ending_description(struct pool *pool, const struct trace *trace);

// Replays a trace with exact clock values and no zones, and checks its ending. Raises FAULT_INPUT, naming the first
// step that does not fit.
void trace_validate(struct pool *pool, const struct trace *trace);

// The same, but it first gives each step the state that it leads to.
void trace_complete(struct pool *pool, struct pool *keeper, struct trace *trace);

// Raises that fault. `place` is as in "step 3".
_Noreturn void trace_reject(struct pool *pool, const char *place, const char *reason);

#endif
