// What leaving would lose.
#ifndef ZONESTEP_SIM_UNSAVED_H
#define ZONESTEP_SIM_UNSAVED_H

#include "sim/session.h"

struct unsaved_work {
    name_vector parts;  // "2 queries", "a run of 5 steps"; empty if all is saved
    name_vector advice; // how to save each
};

struct unsaved_work session_unsaved_work(struct pool *pool, const struct session *session);

// Only the queries and the run that are in sight.
struct unsaved_work session_unsaved_here(struct pool *pool, const struct session *session);

#endif
