// What an observer sees of a step: the set of its events, less the hidden ones. Equal sets have one number, in
// whichever network they occur.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_LABELS_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_LABELS_H

#include "engine/backward/graph.h"
#include "model/comparison.h"

enum { EMPTY_LABEL = 0 };

// Raises if a hidden event is in neither network.
void labels_check(struct pool *pool, const struct network *const networks[2], const struct relation *relation);

// Returns the label of each arc. `names` numbers them, and starts empty.
const uint32_t *labels_of_arcs(struct interner *names, struct graph *graph, const struct relation *relation);

// Its events between commas.
const char *label_text(const struct interner *names, uint32_t label);

#endif
