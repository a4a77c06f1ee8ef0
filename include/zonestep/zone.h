// Zones: convex sets of clock values, as a simulator gives them.
#ifndef ZONESTEP_ZONE_H
#define ZONESTEP_ZONE_H

#include <zonestep/run.h>

#ifdef __cplusplus
extern "C" {
#endif

// A zone is not empty, never changes, and needs only its model. Clocks are numbered as in the model.
typedef struct zonestep_zone zonestep_zone;

void zonestep_zone_free(zonestep_zone *zone);

struct zonestep_bound {
    int64_t value;
    bool is_strict; // < rather than <=
};

// The tightest upper bound on clock `left` minus clock `right`; with clock 0, on one clock. False if there is none.
bool zonestep_zone_bound(const zonestep_zone *zone, size_t left, size_t right, struct zonestep_bound *bound);

// Its fewest constraints, as in "x <= 5 and 1 < x - y"; "true" if it has none. The text belongs to the zone.
const char *zonestep_zone_text(const zonestep_zone *zone);

// Both are false for zones of different models.
bool zonestep_zone_includes(const zonestep_zone *outer, const zonestep_zone *inner);
bool zonestep_zone_equals(const zonestep_zone *one, const zonestep_zone *other);

#ifdef __cplusplus
}
#endif

#endif
