#include "analysis/warnings/review.h"

void tally_add(struct tally *tally, struct span place, uint32_t item, uint32_t facts) {
    const uintptr_t key[] = {(uintptr_t)place.source, place.offset};
    const uint32_t index = interner_add(&tally->places, key, sizeof key);
    if (index == tally->facts.count) {
        PUSH(tally->places.pool, &tally->facts, 0);
        PUSH(tally->places.pool, &tally->first, item);
    }
    tally->facts.items[index] |= facts;
}
