// States, transitions and constraints in words.
#ifndef ZONESTEP_STEP_DESCRIBE_H
#define ZONESTEP_STEP_DESCRIBE_H

#include "base/text.h"
#include "step/stepper.h"

// "P.idle".
const char *describe_location(struct pool *pool, const struct network *network, uint32_t location);

// "P: idle -> busy", followed by "#2" for the second such edge; describe_edge() adds the selected values.
const char *describe_written_edge(struct pool *pool, const struct network *network, uint32_t edge);
const char *describe_edge(struct pool *pool, const struct network *network, uint32_t edge);

// The edges of a transition, between commas.
const char *describe_edges(struct pool *pool, const struct network *network, const uint32_t *edges, uint32_t count);

// The channel or event of a transition from the stepper's loaded state, or "".
const char *describe_label(struct stepper *stepper, const uint32_t *edges, uint32_t count);

// Appends the texts of a conjunction. Opposite constraints become one: "x == 5", "1 < x - y <= 3".
void describe_conjunction(struct pool *pool, const struct network *network, struct constraints constraints,
                          name_vector *texts);

// "v = 1", or for the slot of a process, "P is in idle".
const char *describe_assignment(struct pool *pool, const struct network *network, uint32_t slot, int32_t value);

// "v = 1, w[2] = true", for the variables that differ.
const char *describe_changes(struct pool *pool, const struct network *network, const state_word *before,
                             const state_word *after);

#endif
