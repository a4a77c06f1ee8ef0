// Takes the parcels of a rank's threads to the owners of their states, and into the stores there.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_DELIVERY_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_DELIVERY_H

#include "engine/forward/search.h"
#include "engine/wire.h"

struct opened_parcel {
    const uint32_t *rows;
    uint32_t *zones;
    uint32_t rank;       // of the sender
    uint32_t first, end; // its rows, among all that have arrived
};

struct traffic {
    uint64_t zones, bytes;
};

struct delivery {
    struct search *search;
    struct wire *wires;       // by rank
    struct message *messages; // likewise
    VECTOR(struct opened_parcel) opened;
    struct traffic sent;
};

void delivery_init(struct delivery *delivery, struct search *search);

// The bytes that wait for the rank that has most.
size_t delivery_fullest(const struct delivery *delivery);

// Empties the parcels into `messages`.
void delivery_pack(struct delivery *delivery);

// Stores what has come from each rank, on all threads. It writes into those messages.
void delivery_unpack(struct delivery *delivery, const struct message *arrived);

#endif
