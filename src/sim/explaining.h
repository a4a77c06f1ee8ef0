// The explanation of the trace that a session replays: folding the run by it, and the good run beside it.
#ifndef ZONESTEP_SIM_EXPLAINING_H
#define ZONESTEP_SIM_EXPLAINING_H

#include "sim/session.h"

// Gives the run its explanation, with a search of at most `seconds` as in explanation_search(). False if it has none:
// it is no trace of a query, or has departed from it.
bool session_explain(struct session *session, double seconds);

// The same, and folds the run and moves to the step after which the query is decided.
bool session_open_explanation(struct session *session, double seconds);

// These return false and change nothing if the run has no explanation, or that has no good run.
bool session_fold(struct session *session, enum folding folding);
bool session_switch_run(struct session *session); // to the good run or back, at the step where they part

// The run's explanation for an export, with a search if that is still to come. It may be in `pool`, or NULL.
const struct explanation *session_explanation(struct pool *pool, const struct session *session);

// The run's listing, followed by that explanation.
const char *session_listing(struct pool *pool, const struct session *session);

#endif
