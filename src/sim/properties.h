// The simulator's list of queries with their verdicts, and the thread that checks them one after another while the
// user goes on stepping.
#ifndef ZONESTEP_SIM_PROPERTIES_H
#define ZONESTEP_SIM_PROPERTIES_H

#include "sim/run.h"
#include "verify/sanity.h"

#include <pthread.h>

enum property_kind {
    PROPERTY_LOADED, // from the model or its query file
    PROPERTY_TYPED,
    PROPERTY_HERE, // checked from the end of `stem`
    PROPERTY_GOTO, // likewise; its trace is walked as soon as it is found
    PROPERTY_SANITY,
};

enum property_status { STATUS_UNCHECKED, STATUS_QUEUED, STATUS_RUNNING, STATUS_ANSWERED };

struct property {
    enum property_kind kind;
    struct query_text text;
    const char *formula; // the text, tidied
    enum sanity_check check;
    struct run stem;
    const struct network *variant; // the network started at the end of `stem`

    enum property_status status;
    struct result result; // the last one, if `has_result`
    bool has_result;
    bool stale; // the result is for an earlier version of the model, and has lost its trace
    char stale_bound[32];
};

// Start from {.pool = pool}.
struct properties {
    struct pool *pool;
    VECTOR(struct property *) items;
    struct property *latest; // the last one to get a trace
    uint32_t selected;

    // The check under way.
    struct property *running;
    const struct network *network;
    struct query *query;
    struct verify_options options;
    struct budget budget;
    struct result outcome;
    pthread_t thread;
    atomic_bool finished;
};

// Whether it was decided, and not as its query file expects.
bool property_surprises(const struct property *property);

struct property *properties_add(struct properties *properties, enum property_kind kind, struct query_text text);

// Replaces the loaded properties. Those whose formula stays keep their results.
void properties_load(struct properties *properties, const query_text_vector *queries);

// Stops all checks, and frees all that refers to the network.
void properties_outdate(struct properties *properties);

struct check_limits {
    struct verify_options options;
    double timeout;
    size_t memory;
};

// Returns a property whose check has just ended, or else starts the next one that is queued and returns NULL.
struct property *properties_poll(struct properties *properties, const struct network *network,
                                 struct check_limits limits);

bool properties_busy(const struct properties *properties);

// Empties the queue and interrupts the check under way, which then ends as unknown.
void properties_cancel(struct properties *properties);

// The network, started at the end of a run instead, with the clocks anywhere in `zone`.
const struct network *network_started_at(struct pool *pool, const struct network *network, const state_word *state,
                                         const struct zone *zone);

#endif
