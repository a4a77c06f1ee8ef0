// The diagram engine's rows of the table of methods. Unless it was chosen, it takes turns beside a long search.
#ifndef ZONESTEP_VERIFY_DIAGRAM_METHOD_H
#define ZONESTEP_VERIFY_DIAGRAM_METHOD_H

#include "verify/inquiry.h"

// In steps of the diagram engine's work.
struct diagram_share {
    uint64_t sure;      // in any case
    uint64_t per_state; // besides, for each pair of a state and a zone that it has reached
    uint64_t most;
};

// Lets the search catch up with its share, and returns whether it has the answer.
bool continue_diagram(struct inquiry *inquiry, struct diagram_share share);

// The same once the other search has ended without one. It also returns true if the states that it has reached have
// paid for its work, so that it should go on alone.
bool diagram_last_turn(struct inquiry *inquiry, struct diagram_share share);

// Runs the search to its end. If that does not apply, the inquiry says why.
enum setback search_diagram(struct inquiry *inquiry, const struct task *task, uint64_t limit);

// Visits and counts all discrete states. Returns false, after a warning, if the engine does not apply.
bool explore_by_diagram(const struct task *task);

// For a user who chose the engine. A reason is given once.
void warn_without_diagram(const struct task *task, const char *reason);

#endif
