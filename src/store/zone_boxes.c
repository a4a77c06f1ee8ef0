#include "store/zone_boxes.h"

// A box of span s holds 2^s zones. They lie by span, the narrowest first, and each has its low corner first.
static size_t boxes_below(uint32_t order, uint32_t span) {
    size_t count = 0;
    for (uint32_t narrower = BOX_ORDER; narrower < span; narrower += BOX_ORDER)
        count += (size_t)1 << (order - narrower);
    return count;
}

static uint8_t *box_at(struct zone_boxes boxes, uint32_t span, uint32_t index) {
    return boxes.bytes + (boxes_below(boxes.order, span) + (index >> span)) * 2 * boxes.form->size;
}

size_t zone_boxes_size(const struct signature_form *form, uint32_t order) {
    return boxes_below(order, order + 1) * 2 * form->size;
}

void zone_boxes_note(struct zone_boxes boxes, uint32_t index, const uint8_t *signature, bool appended) {
    const size_t size = boxes.form->size;
    for (uint32_t span = BOX_ORDER; span <= boxes.order; span += BOX_ORDER) {
        uint8_t *low = box_at(boxes, span, index);
        if (appended && index % (1U << span) == 0) {
            memcpy(low, signature, size);
            memcpy(low + size, signature, size);
        } else {
            signature_enclose(boxes.form, signature, low, low + size);
        }
    }
}

static bool rules_out(struct zone_boxes boxes, uint32_t span, uint32_t index, const uint8_t *signature) {
    const uint8_t *low = box_at(boxes, span, index);
    return !(signature_compare(boxes.form, signature, low + boxes.form->size) & ORDER_BELOW) &&
           !(signature_compare(boxes.form, signature, low) & ORDER_ABOVE);
}

// A wider box is tried only where a narrower one has served, and is then skipped to its start.
uint32_t zone_boxes_skip(struct zone_boxes boxes, uint32_t count, const uint8_t *signature) {
    uint32_t open = NONE; // the latest box of the second span that rules nothing out
    while (count && rules_out(boxes, BOX_ORDER, count - 1, signature)) {
        const uint32_t last = count - 1;
        uint32_t span = BOX_ORDER;
        while (last >> 2 * BOX_ORDER != open && span + BOX_ORDER <= boxes.order &&
               rules_out(boxes, span + BOX_ORDER, last, signature))
            span += BOX_ORDER;
        open = span == BOX_ORDER ? last >> 2 * BOX_ORDER : open;
        count = last >> span << span;
    }
    return count;
}
