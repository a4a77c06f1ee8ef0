// Live variables. A variable is dead in a state if no process can read it before it has overwritten it. States that
// differ only in dead variables have the same futures, errors included, so a search gives those their initial values.
//
// A receiver moves only with a sender, so what it reads of shared variables counts as read by the senders. That makes
// a variable dead that only hands a value over a channel.
#ifndef ZONESTEP_ANALYSIS_DATAFLOW_LIVENESS_H
#define ZONESTEP_ANALYSIS_DATAFLOW_LIVENESS_H

#include "model/network.h"

struct liveness {
    const struct network *network;
    state_word *variables; // the bits of those that can be dead, and that the query does not read
    state_word *initial;   // a state with their initial values
    state_word *live;      // by location: a state's worth of bits that its process may read
    index_vector *readers; // by word: the processes that keep some of it live at times
    index_vector *words;   // by edge: those in which something may be dead and not reset after it
};

// `observed` has the bits that must stay, and may be NULL. Returns NULL if nothing is ever dead, or the network is too
// large for the tables.
const struct liveness *liveness_find(struct pool *pool, const struct network *network, const state_word *observed);

// For the state after a step with these edges.
void reset_dead_variables(const struct liveness *liveness, const uint32_t *edges, uint32_t count, state_word *state);

#endif
