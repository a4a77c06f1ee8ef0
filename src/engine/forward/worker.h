// One thread's share of a forward search: it expands nodes, and stores their successors.
#ifndef ZONESTEP_ENGINE_FORWARD_WORKER_H
#define ZONESTEP_ENGINE_FORWARD_WORKER_H

#include "engine/forward/waiting_list.h"
#include "engine/task.h"
#include "step/local_time.h"
#include "step/predicate.h"
#include "store/local_zones.h"

// A node on its way to being expanded.
struct lane {
    uint32_t node;
    struct zone *zone;
    struct departure departure;
    VECTOR(struct lookup) lookups; // of the targets, unless they will be renamed
};

enum { LANE_COUNT = 4 };

struct worker {
    struct pool *pool;
    struct passed_list *passed;
    struct writer *writer;
    const struct formula *goal, *within; // see struct search
    bool keeps_hulls;
    bool *fired; // by edge, if not NULL: whether the edge was taken

    struct successors successors;
    struct encoder encoder;
    struct evaluator evaluator;
    struct local_time local; // unused if it has no timelines
    struct local_zones local_zones;
    bool has_local_source; // for `current`
    struct lane lanes[LANE_COUNT];
    struct zone *scratch;
    uint32_t current; // the node being expanded
    uint32_t faulty;  // or 0: the first with a move that is an invalid evaluation

    // What it did, until the search takes it.
    uint32_t visited;
    index_vector records;
    struct arrivals arrivals;
    index_vector hits; // the nodes that meet the goal
};

// Allocates from the writer's pool. `goal` is a state formula, or NULL.
struct worker *worker_create(const struct task *task, const struct ceilings *ceilings, struct passed_list *passed,
                             struct writer *writer, const struct formula *goal);

void worker_use_local_time(struct worker *worker, const struct timelines *timelines);

void worker_store(struct worker *worker, const state_word *state, const struct frame *frame, struct zone *zone);

// Raises if there is no initial state.
void worker_store_starts(struct worker *worker);

// Skips those that are covered. An invalid evaluation in a move only sets `faulty`, unless it is a slow one.
void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count);

// Expands such a node again, to raise its fault. That leaves `current` and the successors at the move.
void worker_raise_fault(struct worker *worker, uint32_t node);

#endif
