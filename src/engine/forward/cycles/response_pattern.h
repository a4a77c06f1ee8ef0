// Recognises the formulas that say: from some state with a premise, a whole run keeps a condition true.
#ifndef ZONESTEP_ENGINE_FORWARD_CYCLES_RESPONSE_PATTERN_H
#define ZONESTEP_ENGINE_FORWARD_CYCLES_RESPONSE_PATTERN_H

#include "model/formula.h"

struct response_pattern {
    const struct formula *premise; // NULL when the run starts in the initial state
    const struct formula *kept;
    const struct formula *kept_later; // `kept` once a time bound's interval has begun; it does not read that clock
    bool bounded;
    bool only_necessary;       // such a run does not make the formula true
    struct constraint overdue; // of a bounded response: from here on, any run will do
};

// True for EG q and EF (p and EG q), with or without a time bound, for state formulas p and q. Also for
// EF (p and AG q), which needs a run that keeps q: so AG EF is proved where its goal cannot be avoided.
bool response_pattern_match(struct pool *pool, const struct formula *sought, struct response_pattern *pattern);

#endif
