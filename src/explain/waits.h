// Why a process waits as long as it does.
#ifndef ZONESTEP_EXPLAIN_WAITS_H
#define ZONESTEP_EXPLAIN_WAITS_H

#include "explain/observer.h"

struct wait {
    uint32_t process;
    const char *text; // "waits 5 for 'x >= 5'"; NULL if no wait is worth telling
};

// The wait of a process that takes part in a step's transition.
struct wait wait_before(struct observer *observer, uint32_t step);

// What lets a process stay where it is during a step's delay: ", which has no invariant", or "".
const char *wait_allowance(struct observer *observer, uint32_t process, uint32_t step);

#endif
