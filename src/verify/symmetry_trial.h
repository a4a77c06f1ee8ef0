// Looks for a symmetry with as much work as the query has earned. Most models take a millisecond, but long functions
// can take a second, which would be wasted on a quick query. So the work grows with that of the search, and a search
// that turns out to have a symmetry is interrupted, to start again with it.
#ifndef ZONESTEP_VERIFY_SYMMETRY_TRIAL_H
#define ZONESTEP_VERIFY_SYMMETRY_TRIAL_H

#include "engine/task.h"

struct symmetry_trial {
    const struct task *task; // whose pool gets the symmetry
    const struct formula *formula;
    double due;                   // the next attempt, on the scale of budget_now()
    int64_t work;                 // of the latest attempt; 0 once there is nothing more to try
    const struct symmetry *found; // by a later attempt than the first
};

// Makes the first attempt, which may give `reduced` its symmetry, and else has its searches make the others.
void symmetry_trial_begin(struct symmetry_trial *trial, const struct task *task, const struct formula *formula,
                          struct task *reduced);

// After a search was stopped by this fault: the symmetry to start again with, or NULL.
const struct symmetry *symmetry_trial_after(struct symmetry_trial *trial, const struct diagnostic *fault);

#endif
