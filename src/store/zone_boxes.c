#include "store/zone_boxes.h"

enum { SPAN_STEP = 2, SAMPLED_ZONES = 16 };

// A box of span s holds 2^s zones. They lie by span, the narrowest first, and each has its low corner first.
static size_t boxes_below(uint32_t order, uint32_t span) {
    size_t count = 0;
    for (uint32_t narrower = BOX_ORDER; narrower < span; narrower += SPAN_STEP)
        count += (size_t)1 << (order - narrower);
    return count;
}

static uint8_t *box_at(struct zone_boxes boxes, uint32_t span, uint32_t index) {
    return boxes.bytes + (boxes_below(boxes.order, span) + (index >> span)) * 2 * boxes.form->size;
}

size_t zone_boxes_size(const struct signature_form *form, uint32_t order) {
    return boxes_below(order, order + 1) * 2 * form->size;
}

static void enclose(const struct signature_form *form, const uint8_t *signature, uint8_t *low, bool is_first) {
    if (is_first) {
        memcpy(low, signature, form->size);
        memcpy(low + form->size, signature, form->size);
    } else {
        signature_enclose(form, signature, low, low + form->size);
    }
}

void zone_boxes_note(struct zone_boxes boxes, uint32_t index, const uint8_t *signature, bool appended) {
    for (uint32_t span = BOX_ORDER; span <= boxes.order; span += SPAN_STEP)
        enclose(boxes.form, signature, box_at(boxes, span, index), appended && index % (1U << span) == 0);
}

static bool rules_out(struct zone_boxes boxes, uint32_t span, uint32_t index, const uint8_t *signature) {
    const uint8_t *low = box_at(boxes, span, index);
    return !(signature_compare(boxes.form, signature, low + boxes.form->size) & ORDER_BELOW) &&
           !(signature_compare(boxes.form, signature, low) & ORDER_ABOVE);
}

// Tries the boxes that end at `start`, the widest first. At the end of the list, all do.
uint32_t zone_boxes_skip(struct zone_boxes boxes, uint32_t count, uint32_t start, const uint8_t *signature) {
    while (start) {
        const uint32_t order = start == count ? boxes.order : (uint32_t)__builtin_ctz(start);
        uint32_t span = order - (order - BOX_ORDER) % SPAN_STEP;
        for (; !rules_out(boxes, span, start - 1, signature); span -= SPAN_STEP)
            if (span == BOX_ORDER)
                return start;
        start = (start - 1) >> span << span;
    }
    return 0;
}

static size_t widest_entry(const struct signature_form *form, const struct boxed_zone *zones, uint32_t count,
                           uint8_t *corners) {
    size_t widest = 0;
    uint64_t width = 0;
    for (uint32_t i = 0; i < SAMPLED_ZONES; i++)
        enclose(form, zones[(size_t)i * (count - 1) / (SAMPLED_ZONES - 1)].signature, corners, i == 0);
    for (size_t entry = 0; entry < (size_t)form->row_count * form->column_count; entry++) {
        const uint64_t own = (uint64_t)signature_entry(form, corners + form->size, entry) -
                             (uint64_t)signature_entry(form, corners, entry);
        widest = own > width ? entry : widest;
        width = own > width ? own : width;
    }
    return widest;
}

// Hoare's selection: leaves the smaller half of the keys in front.
static void split_at_median(struct boxed_zone *zones, uint32_t count) {
    const int64_t middle = count / 2;
    for (int64_t first = 0, last = count - 1; first < last;) {
        const int64_t pivot = zones[middle].key;
        int64_t low = first;
        int64_t high = last;
        while (low <= high) {
            while (zones[low].key < pivot)
                low++;
            while (zones[high].key > pivot)
                high--;
            if (low > high)
                break;
            const struct boxed_zone swapped = zones[low];
            zones[low++] = zones[high];
            zones[high--] = swapped;
        }
        first = high < middle ? low : first;
        last = middle < low ? high : last;
    }
}

// As in a k-d tree.
void zone_boxes_arrange(const struct signature_form *form, struct boxed_zone *zones, uint32_t count, uint8_t *corners) {
    if (count <= ZONES_IN_A_BOX)
        return;
    const size_t entry = widest_entry(form, zones, count, corners);
    for (uint32_t i = 0; i < count; i++)
        zones[i].key = signature_entry(form, zones[i].signature, entry);
    split_at_median(zones, count);
    zone_boxes_arrange(form, zones, count / 2, corners);
    zone_boxes_arrange(form, zones + count / 2, count / 2, corners);
}
