// A public simulator is a session without files, queries or undo. Its functions do their work inside a call, which
// turns what is raised into the caller's message.
#ifndef ZONESTEP_API_SIMULATOR_CALLS_H
#define ZONESTEP_API_SIMULATOR_CALLS_H

#include "api/handles.h"
#include "sim/session.h"

struct zonestep_simulator {
    struct session *session; // its pool is the root; the network is the caller's
    struct pool *scratch;    // of the latest call that may change the simulator; holds the texts that were handed out
};

// Each function uses the fields that it needs.
struct call {
    struct session *session;
    struct pool *pool; // the scratch

    size_t index;
    const char *text;
    const void *input;
    void *output;
};

// Starts a new scratch, and afterwards frees the old one and the runs that the session would keep for undo.
bool simulator_change(zonestep_simulator *simulator, void (*body)(void *), struct call *call, char **error);

// For a call that changes nothing.
bool simulator_inspect(const zonestep_simulator *simulator, void (*body)(void *), struct call *call, char **error);

// These raise: for an index past the last, and in stochastic mode.
const struct transition *call_transition(const struct call *call);
void call_require_zones(const struct call *call);

// The call's text, as a source of that name.
struct span call_span(const struct call *call, const char *name);

// A place for a query, which is destroyed with the scratch.
struct query **call_hold(const struct call *call);

typedef struct query *query_reader(const struct network *network, struct span text, struct diagnostic *fault);

// Raises for a mistake in the text. The query lives as long as the scratch.
const struct query *call_read(const struct call *call, query_reader *reader, const struct network *network,
                              struct span text);

#endif
