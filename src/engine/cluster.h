// The ranks of a job, as an engine sees them. Rank 0 answers a query as one process does, and alone decides what
// happens next. For work that can be shared it gives an order, which every rank carries out and replies to.
//
// Between an order and its reply nothing may raise, since the others would wait for ever. So that work runs in
// cluster_try(), and a fault takes the place of the reply.
#ifndef ZONESTEP_ENGINE_CLUSTER_H
#define ZONESTEP_ENGINE_CLUSTER_H

#include "engine/result.h"
#include "engine/wire.h"

// What rank 0 is working on.
struct question {
    const struct network *network;
    const struct program *program;
    struct span query; // nowhere for an exploration
    bool is_known;     // to the other ranks
    uint64_t visited_elsewhere;
};

struct cluster {
    struct transport *transport;
    struct message *received; // room for one from each rank
    uint64_t zones_worth_spreading;

    struct question question;
    bool has_run_out_of_memory; // in an earlier question

    bool has_failed; // in the present order
    struct diagnostic fault;
};

// What an ORDER_QUESTION starts with. The text of the query follows.
struct briefing {
    uint64_t fingerprint;
    double seconds_left; // 0 for no limit
    bool has_query;
};

// Differs between ranks that have read different models or queries.
uint64_t question_fingerprint(const struct network *network, const struct program *program);

// Whether there are other ranks, and they can make this program of the present question. The cluster may be NULL.
bool cluster_can_share(const struct cluster *cluster, const struct program *program);

// Rank 0 calls this before the first order of any work. Raises if a rank cannot take part.
void cluster_brief(struct cluster *cluster, struct pool *pool);

void cluster_order(struct cluster *cluster, struct message order);

// Runs a job, unless an earlier one of this order has raised.
void cluster_try(struct cluster *cluster, struct pool *pool, void (*job)(void *), void *argument);

// Sends a message to each other rank, or empty ones for NULL. Returns theirs, by rank.
const struct message *cluster_exchange(struct cluster *cluster, const struct message *to_each);

// Ends an order. On rank 0 it returns the replies by rank, or raises the first fault; elsewhere it returns NULL.
const struct message *cluster_reply(struct cluster *cluster, struct pool *pool, struct message reply);

// How many ranks worked on the method that gave the present question its result.
uint32_t cluster_ranks_behind(const struct cluster *cluster, const struct result *result);

#endif
