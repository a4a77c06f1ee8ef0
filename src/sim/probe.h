// The values of expressions in a scene.
#ifndef ZONESTEP_SIM_PROBE_H
#define ZONESTEP_SIM_PROBE_H

#include "sim/scene.h"

// `probe` is from read_probe(). Gives "3", "true", "[0, 5)" or, for an array, each element with its name.
const char *probe_text(struct pool *pool, const struct query *probe, const struct scene *scene, enum mode mode);

// Whether a probe that is a condition or an integer holds at some point of a zone.
bool probe_meets(struct pool *pool, const struct query *probe, const struct moment *moment, const struct zone *zone);

// The values of clock `left` minus clock `right` in a zone, as in "[0, 5)".
const char *interval_text(struct pool *pool, const struct zone *zone, uint32_t left, uint32_t right);
const char *window_text(struct pool *pool, const struct window *window);

#endif
