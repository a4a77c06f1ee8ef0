// Asking the verifier about the future of one state of a playback.
#ifndef ZONESTEP_EXPLAIN_RESTART_H
#define ZONESTEP_EXPLAIN_RESTART_H

#include "explain/playback.h"
#include "verify/verify.h"

enum prospect { PROSPECT_UNKNOWN, PROSPECT_NONE, PROSPECT_SOME };

struct restart {
    struct playback *playback; // of a network without stopwatches
    const struct query *query;
    struct budget *budget;
    uint32_t state;
    struct rational delay; // after it
};

// Whether some run from there has the existential `formula`, which is over the query's program and clocks. If one has
// and `run` is not NULL, that gets the playback up to the state, followed by this run.
enum prospect restart_ask(const struct restart *restart, const struct formula *formula, const struct trace **run);

#endif
