// UPPAAL's channels as synchronisations: one for each pair of processes that share a binary channel, and one for each
// process that sends a broadcast, with optional receivers.
#ifndef ZONESTEP_WRITE_FLAT_CHANNELS_H
#define ZONESTEP_WRITE_FLAT_CHANNELS_H

#include "write/flat/flat.h"

struct channel_use {
    uint32_t channel;
    uint32_t events[2];        // to send and to receive
    index_vector processes[2]; // that do so, in order
};

// Start from {.keys = {.pool = pool}}.
struct channel_events {
    struct interner keys;
    VECTOR(struct channel_use) uses;
};

// Adds an edge for each channel that the network's edge may use.
void channels_add_edge(struct flat *flat, struct channel_events *channels, const struct edge *edge,
                       struct flat_edge copy);

void channels_synchronise(struct flat *flat, const struct channel_events *channels);

#endif
