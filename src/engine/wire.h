// Puts values into a message, or takes them out. The same calls do both, so one function describes a layout. All ranks
// run the same build, so values travel as they lie in memory.
#ifndef ZONESTEP_ENGINE_WIRE_H
#define ZONESTEP_ENGINE_WIRE_H

#include "base/vector.h"
#include "engine/transport.h"

// To write, start from {.pool = pool}.
struct wire {
    struct pool *pool;
    VECTOR(uint8_t) written;

    bool reads;
    const uint8_t *next;
    size_t left;
};

struct wire wire_reading(struct pool *pool, struct message message);
struct message wire_message(const struct wire *wire, enum message_kind kind);

// One direction only. What is read is not aligned.
void wire_write(struct wire *wire, const void *bytes, size_t size);
const void *wire_read(struct wire *wire, size_t size);

// Sends the bytes, or overwrites them.
void wire_carry(struct wire *wire, void *bytes, size_t size);

// Returns a copy in the wire's pool of what was sent, or NULL for NULL; `bytes` is ignored in reading. The caller must
// carry in turn what any pointer in the copy refers to.
void *wire_carry_copy(struct wire *wire, const void *bytes, size_t size);

#define CARRY(wire, value) wire_carry(wire, &(value), sizeof(value))
#define CARRY_ARRAY(wire, items, count)                                                                                \
    ((items) = wire_carry_copy(wire, items, sizeof(__typeof__(*(items))) * (size_t)(count)))

// For a vector whose count has been carried.
#define CARRY_ITEMS(wire, vector)                                                                                      \
    (CARRY_ARRAY(wire, (vector)->items, (vector)->count), (vector)->capacity = (vector)->count)

#endif
