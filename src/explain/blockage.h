// Why nothing can happen in a deadlocked state.
#ifndef ZONESTEP_EXPLAIN_BLOCKAGE_H
#define ZONESTEP_EXPLAIN_BLOCKAGE_H

#include "explain/observer.h"

// A sentence on what keeps time from passing for ever in a state, or NULL if nothing does.
const char *blockage_of_time(struct observer *observer, uint32_t state);

// Sentences on what the processes wait for, those that moved last first. `wanted` is by cell, and picks processes by
// their locations; NULL picks all.
name_vector blockage_of_processes(struct observer *observer, uint32_t state, const bool *wanted);

#endif
