// How the nearest good run differs from the counterexample.
#ifndef ZONESTEP_EXPLAIN_PARTING_H
#define ZONESTEP_EXPLAIN_PARTING_H

#include "explain/findings.h"

struct parting {
    // False if there is no good run, or if it only leaves out the last step of a safety violation.
    bool telling;

    const char *text; // what it does: "P sends go to Q at t=3", or "P stays in idle"
    uint32_t idler;   // if the turn is in a wait: the process that should have moved in it, or NONE
};

// `watched` is by cell: the query's truth rests on it.
struct parting parting_find(struct findings *findings, const bool *watched);

#endif
