#include "engine/forward/spread/member.h"

#include "engine/forward/spread/settings.h"
#include "engine/forward/spread/share.h"

struct member {
    struct message order;
    struct task task;
    struct search search;
    struct search_peers peers;
    struct share share;
};

static void join(void *argument) {
    struct member *member = argument;
    struct cluster *cluster = member->task.options.cluster;
    member->task = task_branch(&member->task);
    member->search = (struct search){.task = &member->task, .peers = &member->peers};
    struct wire wire = wire_reading(member->task.pool, member->order);
    settings_carry(&wire, &member->task, &member->search);
    member->peers.partition.rank = cluster->transport->rank;
    share_init(&member->share, cluster, &member->search);
    search_create_store(&member->search);
}

void member_follow_search(const struct task *task, struct message order,
                          void (*obey)(void *context, struct message order), void *context) {
    struct cluster *cluster = task->options.cluster;
    struct member member = {order, .task = *task};
    cluster_try(cluster, task->pool, join, &member);
    cluster_reply(cluster, task->pool, (struct message){MESSAGE_REPLY, NULL, 0});
    while ((order = cluster->transport->receive(cluster->transport, 0)).kind != ORDER_END_SEARCH) {
        if (order.kind == ORDER_SEARCH_STEP)
            share_take_step(&member.share, *(const struct round_order *)order.bytes);
        else if (order.kind == ORDER_PATH)
            share_trace_back(&member.share, *(const struct address *)order.bytes);
        else
            obey(context, order);
    }
    if (member.task.pool != task->pool)
        pool_destroy(member.task.pool);
}
