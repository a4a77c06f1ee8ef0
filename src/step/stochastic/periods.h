// When conditions hold in a stochastic run, from now on, if nothing happens but that time passes.
#ifndef ZONESTEP_STEP_STOCHASTIC_PERIODS_H
#define ZONESTEP_STEP_STOCHASTIC_PERIODS_H

#include "step/stochastic/race.h"

// Appends them to the race's `periods`. The last fault is left in the machine.
void find_periods(struct race *race, const struct condition *condition);

// These raise a fault that is met now. The first takes the periods from `first` on off the list.
bool periods_include_now(struct race *race, uint32_t first);
bool holds_now(struct race *race, const struct condition *condition);
_Noreturn void raise_evaluation_fault(const struct race *race);

static inline double evaluate_real(struct race *race, struct real_code code) {
    if (code.entry != NONE && machine_run(&race->machine, code.entry) == OUTCOME_FAULT)
        raise_evaluation_fault(race);
    return machine_real(&race->machine, code);
}

// The last tick that the invariant of a process allows, or -1 if it is false now. Appends its rates to `new_ratings`.
double find_limit(struct race *race, uint32_t process);

// Fills the race's `listeners` with the other processes that may receive on a channel, in their order.
void find_listeners(struct race *race, uint32_t channel, uint32_t sender);

// Appends the periods in which an edge receives on a channel.
void find_receiving_periods(struct race *race, const struct edge *edge, uint32_t channel);

// Replaces `openings` by those of a process, up to its limit.
void find_openings(struct race *race, uint32_t process, opening_vector *openings);

#endif
