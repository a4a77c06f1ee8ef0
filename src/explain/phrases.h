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
bool cell_is_variable(const struct network *network, uint32_t cell);

// The values of cells in a state, as in "v = 1 and P is in idle" or "a[0] and a[1] are 2"; "" for none. With
// `stresses_initial`, those that no step has changed are "still" so.
const char *phrase_values(const struct playback *playback, const index_vector *cells, uint32_t state,
                          bool stresses_initial);

// How much to say of a synchronisation.
enum detail {
    DETAIL_CHANNEL, // "sends go to Q"
    DETAIL_TARGET,  // "sends go to Q and goes to b"
};

// What the process that starts a transition does, from the state that the stepper is loaded with: "goes to b".
const char *phrase_action(struct stepper *stepper, const uint32_t *edges, uint32_t count, enum detail detail);

// A text between quotes, without outer parentheses, and cut short with "..." beyond about `most` characters.
const char *phrase_quote(struct pool *pool, const char *text, uint32_t most);

// A condition as written, between quotes; NULL if it is always true, or has no text of at most `most` characters.
const char *phrase_condition(struct pool *pool, const struct term *term, struct span span, uint32_t most);

// A bound on one clock as written, and in numbers unless the text has them: "'x > WAIT' (x > 2)". The clocks of
// `process` go by their own names.
const char *phrase_bound(struct pool *pool, const struct network *network, uint32_t process, struct bound_read bound);

#endif
