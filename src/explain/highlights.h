// Picks the few steps that an explanation tells, and tells them: where the decisive values were set, what those steps
// read, the last waits and choices, and the turning point.
#ifndef ZONESTEP_EXPLAIN_HIGHLIGHTS_H
#define ZONESTEP_EXPLAIN_HIGHLIGHTS_H

#include "explain/findings.h"
#include "explain/sentence.h"

struct highlights {
    bool *key;                 // by step: told, or mentioned as the origin of a value
    bool *watched;             // by cell: the query's truth rests on it
    sentence_vector sentences; // in the order of the steps
};

struct highlights highlights_find(struct findings *findings);

// The step with which the good run shows how it differs: its first after the parting in which a process of the turning
// step moves, or else its first transition there. NONE if it only waits.
uint32_t good_run_departure(const struct findings *findings);

#endif
