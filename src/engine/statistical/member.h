// The trials of a statistical query, on a rank other than 0.
#ifndef ZONESTEP_ENGINE_STATISTICAL_MEMBER_H
#define ZONESTEP_ENGINE_STATISTICAL_MEMBER_H

#include "engine/statistical/survey.h"

// Start from the first two. It must stay where it is.
struct sampling_member {
    const struct task *task;
    const struct statistical_query *query;
    struct survey surveys[2];
    struct trials *trials[2]; // by experiment; NULL until they are ordered

    struct message order, reply;
};

// Carries out an ORDER_TRIALS. Never raises.
void member_take_trials(struct sampling_member *member, struct message order);

#endif
