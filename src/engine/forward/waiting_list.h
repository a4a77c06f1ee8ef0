// The order in which a forward search expands its nodes: level by level, breadth first.
//
// That wastes work where a small zone keeps arriving before a larger one that took more steps. There are two remedies.
// Steps can get lengths such that all ways between two locations are equally long, unless they go round a cycle a
// different number of times; the waiting list starts to use those when it sees that they would have helped. And a zone
// that covers an expanded one can go out of turn, which costs more than it saves until most expansions are in vain.
#ifndef ZONESTEP_ENGINE_FORWARD_WAITING_LIST_H
#define ZONESTEP_ENGINE_FORWARD_WAITING_LIST_H

#include "store/passed_list.h"

// New nodes.
struct arrivals {
    index_vector nodes, overtakers;
    uint32_t overtaken; // by the last overtaker
};

static inline void arrivals_add(struct pool *pool, struct arrivals *arrivals, struct insertion insertion) {
    index_vector *list = insertion.overtaken ? &arrivals->overtakers : &arrivals->nodes;
    PUSH(pool, list, insertion.node);
    arrivals->overtaken = insertion.overtaken ? insertion.overtaken : arrivals->overtaken;
}

struct waiting_list {
    struct pool *pool;
    const struct network *network;
    const struct passed_list *passed;
    bool may_level, overtakes; // the remedies that the search allows

    index_vector level, arrivals, overtakers;
    uint32_t position; // in the level

    uint32_t races, level_races; // overtakings that were looked into, and those by a way of the same length
    uint32_t *ranks;             // by location: a topological order of its process, but for the edges that close cycles
    index_vector *stages;        // the coming levels, as a ring
    uint32_t stage_count, first_stage;
    uint64_t staged;
};

// Whether the steps have got lengths.
bool waiting_list_is_levelled(const struct waiting_list *waiting);

// For an empty list whose nodes have origins. Gives the steps lengths, and skips no level, so as to keep in step with
// the lists of other ranks.
void waiting_list_level_in_step(struct waiting_list *waiting);

// Only once they have lengths.
uint32_t waiting_list_step_length(const struct waiting_list *waiting, const state_word *before,
                                  const state_word *after);

// Empties the arrivals.
void waiting_list_add(struct waiting_list *waiting, struct arrivals *arrivals);

// False if no node is left.
bool waiting_list_begin_level(struct waiting_list *waiting);

// Replaces `batch` by at most `size` nodes. False at the end of the level.
bool waiting_list_take(struct waiting_list *waiting, uint32_t size, index_vector *batch);

// Those that are left of the level, and all.
uint64_t waiting_list_count_level(const struct waiting_list *waiting);
uint64_t waiting_list_count(const struct waiting_list *waiting);

#endif
