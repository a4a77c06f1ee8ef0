// Rank 0's side of the rounds of a spread search: it orders each, adds up the reports, shows the visitor the nodes that
// meet the goal, and follows their parents from rank to rank.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_ROUNDS_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_ROUNDS_H

#include "engine/forward/spread/share.h"

struct rounds {
    struct search_peers peers; // first, so that its functions can find the rest
    struct share share;
    search_visitor *visit; // the search's own
    void *context;

    struct message *replies; // of the latest round; copies, as a visitor may give further orders
    struct wire kept;
    struct guest hit, faulty;

    uint64_t count, left_of_level, waiting;
    uint64_t busiest_visits; // summed over the rounds: those of the rank that had most
    uint64_t most_zones;     // on one rank
    struct traffic sent;
};

// Gives the search its peers. The structure must not move afterwards.
void rounds_init(struct rounds *rounds, struct search *search, const struct partition *partition, bool is_levelled);

#endif
