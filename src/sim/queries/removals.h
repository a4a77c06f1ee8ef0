// Taking queries off the list, so that they stay off when the model is read again and undo brings them back.
#ifndef ZONESTEP_SIM_QUERIES_REMOVALS_H
#define ZONESTEP_SIM_QUERIES_REMOVALS_H

#include "sim/session.h"

// It must not be running. Returns whether that can be undone, as it can for a loaded or a typed one.
bool session_remove_query(struct session *session, struct property *property);

// The session's queries without those that were removed.
query_text_vector session_listed_queries(struct pool *pool, const struct session *session);

// These return the formula; or NULL if there is none, or another change has its turn first.
const char *session_undo_removal(struct session *session);
const char *session_redo_removal(struct session *session);

#endif
