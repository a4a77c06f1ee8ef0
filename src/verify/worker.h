// One thread's share of a forward search.
//
// A lone worker stores successors as it finds them. Several take turns of two phases. First each expands its part of
// a batch while the store is read-only, and mails the zones that are not covered to the owners of their shards. Then
// each stores its mail. No lock is needed, and the result does not depend on timing.
#ifndef ZONESTEP_VERIFY_WORKER_H
#define ZONESTEP_VERIFY_WORKER_H

#include "step/predicate.h"
#include "step/successors.h"
#include "verify/agenda.h"
#include "verify/task.h"

typedef VECTOR(uint64_t) mailbox;

// A node on its way to being expanded.
struct lane {
    uint32_t node; // 0 if it is covered
    struct zone *zone;
    struct departure departure;
    VECTOR(struct probe) probes; // for the targets, unless they will be renamed
};

enum { LANE_COUNT = 4 };

struct worker {
    struct pool *pool;
    struct store *store;
    const struct formula *goal;
    struct successors successors;
    struct encoder encoder;
    struct evaluator evaluator;
    struct lane lanes[LANE_COUNT];
    struct zone *hull, *arrival;
    bool keeps_hulls;
    uint32_t current;  // the node being expanded
    mailbox *outboxes; // by shard; NULL for a lone worker
    bool *fired;       // by edge, if not NULL: whether the edge was taken

    // What it did, until the search takes it.
    uint32_t visited;
    index_vector records;
    struct arrivals arrivals;
    index_vector hits; // the nodes that meet the goal
};

// `goal` is a state formula, or NULL.
struct worker *worker_create(struct pool *pool, const struct task *task, const struct ceilings *ceilings,
                             struct store *store, const struct formula *goal);

// For a lone worker. Raises if there is no initial state.
void worker_store_starts(struct worker *worker);

// Skips those that are covered.
void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count);

// The nodes of the worker's shard with handles below `first_unseen` were there when the mail was written.
void worker_store_mail(struct worker *worker, const uint64_t *mail, uint32_t words, uint32_t first_unseen);

#endif
