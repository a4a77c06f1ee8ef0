// Saving the queries that were typed.
#ifndef ZONESTEP_SIM_FILES_QUERY_FILE_H
#define ZONESTEP_SIM_FILES_QUERY_FILE_H

#include "sim/session.h"

// Adds the queries that a file lacks to its end, except those inside the model. Nothing in it is changed. Only the file
// of setup_writable_query_path() becomes the session's query file. Returns how many it added.
uint32_t session_write_queries(struct pool *pool, struct session *session, const char *path);

#endif
