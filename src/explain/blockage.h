// Why nothing can happen in a deadlocked state.
#ifndef ZONESTEP_EXPLAIN_BLOCKAGE_H
#define ZONESTEP_EXPLAIN_BLOCKAGE_H

#include "explain/observer.h"

struct blockage {
    name_vector sentences; // on what stops time, and on what the processes wait for
    index_vector cells;    // the location of the first process, and what the guards read that fail
};

// `wanted` is by cell, and picks processes by their locations; NULL picks all.
struct blockage blockage_find(struct observer *observer, uint32_t state, const bool *wanted);

#endif
