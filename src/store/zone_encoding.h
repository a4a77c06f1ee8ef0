// The code of a zone is the form in which it is stored: its signature and, where the network compares two clocks, its
// cell. A zone is split into cells within which each such comparison has one answer, and only zones of the same cell
// cover each other. That keeps extrapolation sound.
#ifndef ZONESTEP_STORE_ZONE_ENCODING_H
#define ZONESTEP_STORE_ZONE_ENCODING_H

#include "step/frame.h"

// Start from {.pool = pool}.
struct encoder {
    struct pool *pool;
    VECTOR(uint8_t) codes; // one after another
    VECTOR(uint16_t) cell;
};

static inline uint32_t code_size(const struct frame *frame) {
    return frame->form->size + frame->diagonals.count * (uint32_t)sizeof(uint16_t);
}

// Replaces `codes` by those of a zone's cells.
void encoder_run(struct encoder *encoder, const struct frame *frame, const struct zone *zone);

void code_decode(const struct frame *frame, const uint8_t *code, struct zone *zone);

static inline enum order code_compare(const struct frame *frame, const uint8_t *a, const uint8_t *b) {
    const size_t size = frame->form->size;
    if (frame->diagonals.count && memcmp(a + size, b + size, code_size(frame) - size) != 0)
        return ORDER_UNRELATED;
    return signature_compare(frame->form, a, b);
}

#endif
