// How the processes of one job, its ranks, reach one another. Only src/mpi knows what carries the messages.
//
// One thread makes all calls. None raises: if the transport fails, it ends the job.
#ifndef ZONESTEP_ENGINE_TRANSPORT_H
#define ZONESTEP_ENGINE_TRANSPORT_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_RANKS = 1 << 16 };

enum message_kind {
    // From rank 0 to all others.
    ORDER_QUIT,
    ORDER_QUESTION,
    ORDER_BEGIN_SEARCH,
    ORDER_SEARCH_STEP,
    ORDER_PATH,
    ORDER_END_SEARCH,
    ORDER_TRIALS,

    MESSAGE_PARCELS, // between any two

    // To rank 0, after an order.
    MESSAGE_REPLY,
    MESSAGE_FAULT,
};

struct message {
    enum message_kind kind;
    void *bytes;
    size_t size;
};

struct transport {
    uint32_t rank, size;

    // Does not wait. The bytes must stay as they are until flush(), which must come before the next to that rank.
    void (*send)(struct transport *transport, uint32_t rank, struct message message);
    void (*flush)(struct transport *transport);

    // Waits for the next message of a rank. Its bytes are aligned for any type, and last until the one after.
    struct message (*receive)(struct transport *transport, uint32_t rank);
};

#endif
