// Extending the run from the cursor. What cannot be done raises FAULT_INPUT.
#ifndef ZONESTEP_SIM_STEPPING_H
#define ZONESTEP_SIM_STEPPING_H

#include "sim/session.h"

// Takes one of the scene's transitions after `delay`, or if that is NULL as early as it can be taken. If the run takes
// it next anyway, only the cursor moves. In symbolic mode, earlier steps get later times if they must.
void session_fire(struct session *session, uint32_t transition, const struct rational *delay);

void session_wait(struct session *session, struct rational delay);

enum halt { HALT_COUNT, HALT_CONDITION, HALT_BREAKPOINT, HALT_STUCK, HALT_FAULT, HALT_INTERRUPT };

struct halting {
    enum halt reason;
    uint32_t steps;
    const struct watch *breakpoint;
    struct diagnostic fault;
};

// Takes up to `count` random steps. Stops early at a breakpoint, or when `condition`, which may be NULL, holds.
struct halting session_random(struct session *session, uint32_t count, const struct query *condition);

// The same, but along the run.
struct halting session_follow(struct session *session, uint32_t count, const struct query *condition);

#endif
