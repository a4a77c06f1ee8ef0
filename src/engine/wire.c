#include "engine/wire.h"

#include <string.h>

struct wire wire_reading(struct pool *pool, struct message message) {
    return (struct wire){pool, .reads = true, .next = message.bytes, .left = message.size};
}

struct message wire_message(const struct wire *wire, enum message_kind kind) {
    return (struct message){kind, wire->written.items, wire->written.count};
}

void wire_write(struct wire *wire, const void *bytes, size_t size) {
    if (size == 0)
        return;
    RESERVE(wire->pool, &wire->written, size);
    memcpy(wire->written.items + wire->written.count, bytes, size);
    wire->written.count += (uint32_t)size;
}

const void *wire_read(struct wire *wire, size_t size) {
    const uint8_t *bytes = wire->next;
    if (size > wire->left)
        pool_fail(wire->pool, FAULT_INTERNAL, "a message from another rank is too short");
    wire->next += size;
    wire->left -= size;
    return bytes;
}

void wire_carry(struct wire *wire, void *bytes, size_t size) {
    if (wire->reads)
        memcpy(bytes, wire_read(wire, size), size);
    else
        wire_write(wire, bytes, size);
}

void *wire_carry_copy(struct wire *wire, const void *bytes, size_t size) {
    bool is_present = bytes;
    CARRY(wire, is_present);
    if (!is_present)
        return NULL;
    if (!wire->reads)
        wire_write(wire, bytes, size);
    return pool_copy(wire->pool, wire->reads ? wire_read(wire, size) : bytes, size);
}
