// The thread that checks the queued properties one after another, while the user goes on stepping. Queries that are
// queued together share their searches, and later ones get what those have kept.
#ifndef ZONESTEP_SIM_QUERIES_CHECKS_H
#define ZONESTEP_SIM_QUERIES_CHECKS_H

#include "sim/queries/properties.h"

#include <pthread.h>

// Start from {.properties = properties}.
struct checks {
    struct properties *properties;
    struct pool *cache_pool; // a root, since the thread uses it; NULL while there is no cache
    struct state_cache *cache;
    state_word *read; // the bits of a state that the query checked last reads; may be NULL

    // The check under way.
    struct property *running;
    const struct network *network;
    struct query *query;
    struct verify_options options;
    struct budget budget;
    struct result outcome;
    const struct solver *game; // in the outcome, or NULL
    struct text certificate;   // likewise
    pthread_t thread;
    atomic_bool finished;
};

struct check_limits {
    struct verify_options options;
    double timeout;
    size_t memory;
};

// Also selects the property.
void checks_enqueue(struct checks *checks, struct property *property);

// Queues the making of a certificate for its verdict, which must be current. `path` may be NULL.
void checks_certify(struct checks *checks, struct property *property, const char *path);

// Returns a property whose check has just ended, or else starts the next one that is queued and returns NULL.
struct property *checks_poll(struct checks *checks, const struct network *network, struct check_limits limits);

bool checks_busy(const struct checks *checks);

// Empties the queue and interrupts the check under way, which then ends as unknown.
void checks_cancel(struct checks *checks);

// The same, but waits for it, and frees all that refers to the network.
void checks_stop(struct checks *checks);

// The network, started at the end of a run instead, with the clocks anywhere in `zone`.
const struct network *network_started_at(struct pool *pool, const struct network *network, const state_word *state,
                                         const struct zone *zone);

#endif
