// The values and steps of a playback in words.
#ifndef ZONESTEP_EXPLAIN_PHRASES_H
#define ZONESTEP_EXPLAIN_PHRASES_H

#include "base/text.h"
#include "explain/playback.h"

// "a, b and c", or beyond `most` items "a, b and 3 more".
const char *phrase_list(struct pool *pool, const name_vector *items, uint32_t most);

// Appends a text unless the list has it, or it is NULL.
void phrase_add_once(struct pool *pool, name_vector *items, const char *text);

// "step 4 (t=7/2)", or "the start".
const char *phrase_moment(const struct playback *playback, uint32_t state);

// The process whose location a cell holds, or NONE.
uint32_t cell_process(const struct network *network, uint32_t cell);

// "v = 1", "x = 7/2" or "P is in idle"; NULL for a cell that cannot be shown.
const char *phrase_value(struct pool *pool, const struct network *network, uint32_t cell, const state_word *state,
                         const struct rational *clocks);

// How much to say about where a value comes from.
enum provenance {
    PROVENANCE_NONE,
    PROVENANCE_STEP,     // "v = 1 (step 4)"
    PROVENANCE_PREVIOUS, // "v = 1 (step 4; 0 before)"
};

// The values of cells in a state, once a delay has passed in it; "" for none.
const char *phrase_values(struct playback *playback, const index_vector *cells, uint32_t state, struct rational delay,
                          enum provenance provenance);

// "P sends go to Q and goes from a to b", for a transition from the state that the stepper is loaded with.
const char *phrase_transition(struct stepper *stepper, const uint32_t *edges, uint32_t count);

// A guard or invariant as written, between quotes; NULL if it is always true, or has no text of a readable length.
const char *phrase_condition(struct pool *pool, const struct condition *condition, struct span span);

#endif
