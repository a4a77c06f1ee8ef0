#include "store/zone_encoding.h"

static void add_code(struct encoder *encoder, const struct frame *frame, const struct zone *zone) {
    RESERVE(encoder->pool, &encoder->codes, code_size(frame) + SIGNATURE_SLACK);
    uint8_t *code = encoder->codes.items + encoder->codes.count;
    signature_encode(frame->form, zone, code);
    if (frame->diagonals.count)
        memcpy(code + frame->form->size, encoder->cell.items, code_size(frame) - frame->form->size);
    encoder->codes.count += code_size(frame);
}

// Cell i of a diagonal lies beyond cut i - 1 and within cut i.
static bool constrain_to_cell(const struct frame *frame, const struct diagonal *diagonal, uint32_t cell,
                              struct zone *zone) {
    const uint32_t left = frame->places[diagonal->left];
    const uint32_t right = frame->places[diagonal->right];
    const bound_t *cuts = diagonal->cuts.items;
    return (cell == 0 || zone_constrain(zone, constraint_negate(constraint_make(left, right, cuts[cell - 1])))) &&
           (cell == diagonal->cuts.count || zone_constrain(zone, constraint_make(left, right, cuts[cell])));
}

static void split(struct encoder *encoder, const struct frame *frame, const struct zone *zone, uint32_t next) {
    if (next == frame->diagonals.count) {
        add_code(encoder, frame, zone);
        return;
    }
    pool_poll(encoder->pool);
    const struct diagonal *diagonal = frame->diagonals.items[next];
    struct zone *part = zone_clone(zone);
    for (uint32_t cell = 0; cell <= diagonal->cuts.count; cell++) {
        const bound_t cut = cell < diagonal->cuts.count ? diagonal->cuts.items[cell] : BOUND_INFINITY;
        const struct constraint within = frame_place(frame, constraint_make(diagonal->left, diagonal->right, cut));
        if (cut != BOUND_INFINITY && !zone_admits(zone, within))
            continue;
        zone_assign(part, zone);
        encoder->cell.items[next] = (uint16_t)cell;
        if (constrain_to_cell(frame, diagonal, cell, part))
            split(encoder, frame, part, next + 1);
        if (zone_implies(zone, within))
            break;
    }
    zone_drop(part);
}

void encoder_run(struct encoder *encoder, const struct frame *frame, const struct zone *zone) {
    encoder->codes.count = 0;
    if (frame->diagonals.count == 0) {
        add_code(encoder, frame, zone);
        return;
    }
    RESERVE(encoder->pool, &encoder->cell, frame->diagonals.count);
    split(encoder, frame, zone, 0);
}

void code_decode(const struct frame *frame, const uint8_t *code, struct zone *zone) {
    signature_decode(frame->form, code, zone);
    for (uint32_t i = 0; i < frame->diagonals.count; i++) {
        uint16_t cell = 0;
        memcpy(&cell, code + frame->form->size + i * sizeof cell, sizeof cell);
        constrain_to_cell(frame, frame->diagonals.items[i], cell, zone);
    }
}
