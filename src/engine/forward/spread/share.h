// One rank's share of a spread search. In each round every rank takes a step on its own nodes, the ranks exchange the
// successors that belong to others, and each reports to rank 0. No message is under way between rounds, so the search
// has ended once the reports show no waiting node.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_SHARE_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_SHARE_H

#include "engine/cluster.h"
#include "engine/forward/spread/delivery.h"
#include "engine/forward/spread/guest.h"

// An ORDER_SEARCH_STEP.
struct round_order {
    enum search_step step;
    uint64_t states; // on all ranks
};

// The hits follow it, and then any faulty node, as guests.
struct report {
    uint64_t zones, states, waiting, left_of_level;
    uint64_t visited; // in this round
    struct traffic sent;
    uint32_t hit_count;
    bool has_faulty_node, must_raise_now; // the second: its fault is a slow one
    bool met_unsupported;
    struct evaluation_fault unsupported;
    int32_t missed_difference; // as in a `difference_guess`
};

struct share {
    struct cluster *cluster;
    struct search *search;
    struct delivery delivery;

    // Of the present round.
    enum search_step step;
    struct report report;
    struct wire reply;
    bool is_halted; // by a fault that rank 0 will raise
    const struct message *arrived;
    struct address sought;
};

// The search must have its peers. The share takes the place of its visitor.
void share_init(struct share *share, struct cluster *cluster, struct search *search);

// These two carry out an order, and return what cluster_reply() does.
const struct message *share_take_step(struct share *share, struct round_order order);

// The owner replies with the states of the node and its ancestors as far as it has them, and then the address of the
// next.
const struct message *share_trace_back(struct share *share, struct address address);

#endif
