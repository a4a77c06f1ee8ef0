#include "mpi/follower.h"

#include "api/handles.h"
#include "engine/forward/spread/member.h"
#include "engine/statistical/member.h"
#include "read/read.h"

struct follower {
    struct cluster *cluster;
    struct invocation *invocation;
    bool has_model;
    struct diagnostic loading_fault;

    // For the present question.
    struct message order;
    struct query *query; // NULL for an exploration
    struct result result;
    struct task task;
    struct sampling_member sampling;
};

static void forget_question(struct follower *follower) {
    pool_destroy(follower->task.pool);
    query_destroy(follower->query);
    follower->task.pool = NULL;
    follower->query = NULL;
}

static void read_question(struct follower *follower, struct wire *wire) {
    struct diagnostic fault;
    const struct source source = {"query", string_copy(wire->pool, (const char *)wire->next, wire->left),
                                  .length = (uint32_t)wire->left};
    follower->query = read_query(
        follower->task.network, (struct span){pool_copy(wire->pool, &source, sizeof source), 0, source.length}, &fault);
    if (!follower->query)
        pool_raise(wire->pool, &fault);
    follower->task.program = &follower->query->program;
}

static void learn_question(void *argument) {
    struct follower *follower = argument;
    struct invocation *invocation = follower->invocation;
    const struct network *network = invocation->network;
    struct briefing briefing;
    if (!follower->has_model)
        pool_raise(invocation->pool, &follower->loading_fault);
    forget_question(follower);
    struct pool *pool = pool_child(invocation->pool);
    struct wire wire = wire_reading(pool, follower->order);
    follower->result = (struct result){.pool = pool};
    follower->task = (struct task){pool,
                                   network,
                                   &network->program,
                                   network->clocks.count,
                                   invocation->search->verify,
                                   .result = &follower->result};
    follower->task.options.log = NULL;
    CARRY(&wire, briefing);
    budget_start(pool_budget(pool), briefing.seconds_left);
    if (briefing.has_query)
        read_question(follower, &wire);
    if (briefing.fingerprint != question_fingerprint(network, follower->task.program))
        fail_at(pool, (struct span){0}, "give every rank the same arguments, and the same file under that path",
                "the model differs from that of rank 0");
    follower->sampling =
        (struct sampling_member){&follower->task, .query = follower->query ? follower->query->statistical : NULL};
}

static void obey(void *context, struct message order) {
    struct follower *follower = context;
    if (order.kind == ORDER_BEGIN_SEARCH) {
        member_follow_search(&follower->task, order, obey, follower);
    } else if (order.kind == ORDER_TRIALS) {
        member_take_trials(&follower->sampling, order);
    } else {
        follower->order = order;
        cluster_try(follower->cluster, follower->invocation->pool, learn_question, follower);
        cluster_reply(follower->cluster, follower->invocation->pool, (struct message){MESSAGE_REPLY, NULL, 0});
    }
}

void follow_orders(struct cluster *cluster, struct invocation *invocation, void (*load)(void *), void *argument) {
    struct follower follower = {cluster, invocation, .has_model = false};
    follower.has_model = pool_try(invocation->pool, load, argument, &follower.loading_fault);
    pool_set_budget(invocation->pool, &invocation->search->budget);
    for (struct message order; (order = cluster->transport->receive(cluster->transport, 0)).kind != ORDER_QUIT;)
        obey(&follower, order);
    forget_question(&follower);
    pool_set_budget(invocation->pool, NULL);
}
