#include "trace/enclosure.h"

#include <inttypes.h>

// Differences round outwards to whole numbers, which leaves every bound tight.
struct zone *zone_around(struct pool *pool, const struct rational *clocks, uint32_t count) {
    struct zone *zone = zone_create(pool, count);
    for (uint32_t i = 0; i < count; i++) {
        if (rational_floor(clocks[i]) >= LARGEST_CLOCK_VALUE)
            pool_fail(pool, FAULT_OVERFLOW, "a clock has passed the limit of %" PRId64, LARGEST_CLOCK_VALUE);
        for (uint32_t j = 0; j < count; j++) {
            const struct rational difference = rational_subtract(pool, clocks[i], clocks[j]);
            const bool strict = difference.denominator != 1;
            zone_put(zone, i, j, bound_make(rational_floor(difference) + strict, strict));
        }
    }
    return zone;
}
