#include "engine/statistical/member.h"

#include "engine/statistical/splitting.h"

static void take_share(void *argument) {
    struct sampling_member *member = argument;
    struct wire wire = wire_reading(member->task->pool, member->order);
    struct trial_order order;
    CARRY(&wire, order);
    struct survey *survey = &member->surveys[order.series];
    struct trials **trials = &member->trials[order.series];
    if (!*trials) {
        survey_begin(survey, member->task, member->query, order.series, 0);
        *trials = wire.left ? splitting_trials(survey, &wire) : survey->trials;
    }
    member->reply = trials_take_share(*trials, order);
}

void member_take_trials(struct sampling_member *member, struct message order) {
    const struct task *task = member->task;
    member->order = order;
    cluster_try(task->options.cluster, task->pool, take_share, member);
    cluster_reply(task->options.cluster, task->pool, member->reply);
}
