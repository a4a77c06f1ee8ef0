// The labels of edges and locations as UPPAAL prints them.
#ifndef ZONESTEP_CLI_VERIFYTA_LABELS_H
#define ZONESTEP_CLI_VERIFYTA_LABELS_H

#include "model/network.h"

struct labels {
    const char *guard, *sync, *update;
};

// On one line and without comments; `absent` for an empty span.
const char *written_label(struct pool *pool, struct span label, const char *absent);

const char *written_invariant(struct pool *pool, const struct network *network, uint32_t location, const char *absent);

// For a trace, where a missing guard or update is "1", a missing channel "tau", and an assignment has ":=".
struct labels labels_of(struct pool *pool, const struct edge *edge);

#endif
