// An index over a long list of zones. For each group of neighbours in the list, each four such groups, and so on, a box
// has the least and the greatest value of every entry of their signatures. No zone in a box can cover one that exceeds
// the box somewhere, or be covered by one that falls short of it. That rules out much where neighbours are alike.
#ifndef ZONESTEP_STORE_ZONE_BOXES_H
#define ZONESTEP_STORE_ZONE_BOXES_H

#include "zone/signature.h"

enum { BOX_ORDER = 6, ZONES_IN_A_BOX = 1 << BOX_ORDER };

// A view of memory that belongs to the list.
struct zone_boxes {
    const struct signature_form *form;
    uint8_t *bytes;
    uint32_t order; // the logarithm of the list's capacity
};

size_t zone_boxes_size(const struct signature_form *form, uint32_t order);

// A signature has been put at this index, which is the last one if `appended`.
void zone_boxes_note(struct zone_boxes boxes, uint32_t index, const uint8_t *signature, bool appended);

// Of a list of `count` zones. Returns the least `end` such that those from there up to `start` are known to be
// unrelated to the signature.
uint32_t zone_boxes_skip(struct zone_boxes boxes, uint32_t count, uint32_t start, const uint8_t *signature);

struct boxed_zone {
    const uint8_t *signature;
    int64_t key; // for its own use
    uint32_t index;
};

// Puts a power of two of zones in an order that makes their boxes small. `corners` has room for one box.
void zone_boxes_arrange(const struct signature_form *form, struct boxed_zone *zones, uint32_t count, uint8_t *corners);

#endif
