// What the numbers of an XTR file mean in a network. Numbers that it cannot have raise FAULT_INPUT.
#ifndef ZONESTEP_TRACE_XTR_MATCHING_H
#define ZONESTEP_TRACE_XTR_MATCHING_H

#include "step/stepper.h"
#include "trace/xtr/syntax.h"

struct xtr_match {
    struct pool *pool;
    const struct network *network;
    index_vector variables; // from xtr_variables()
    struct xtr_file file;
    uint32_t step; // the number of the state that the functions below look at
};

// Says that the step does not fit the model.
_Noreturn void xtr_reject(const struct xtr_match *match, struct span span, const char *format, ...) PRINTF_LIKE(3);

static inline const struct xtr_state *xtr_current(const struct xtr_match *match) {
    return &match->file.states.items[match->step];
}

// Checks that the file has the processes, clocks and variables of the network, and that its state is one of theirs.
void xtr_check_state(const struct xtr_match *match);

// Over the network's clocks.
struct zone *xtr_zone(const struct xtr_match *match);

// What the file says otherwise, as in "v = 1, not 2"; NULL if this is its state.
const char *xtr_difference(const struct xtr_match *match, const state_word *state);

// The network's edges that the file's transition may mean: those that leave `source` and have its numbers.
index_vector xtr_find_edges(const struct xtr_match *match, const state_word *source);

#endif
