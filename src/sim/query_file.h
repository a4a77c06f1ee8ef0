// Saving the queries that were typed.
#ifndef ZONESTEP_SIM_QUERY_FILE_H
#define ZONESTEP_SIM_QUERY_FILE_H

#include "sim/session.h"

// Adds the typed queries that a file lacks to its end, and makes it the session's query file. It also gets those of the
// query file until then. Nothing in it is changed. Returns how many it added.
uint32_t session_write_queries(struct pool *pool, struct session *session, const char *path);

#endif
