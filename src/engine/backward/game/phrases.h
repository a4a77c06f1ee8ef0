// The parts of a game in words.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_PHRASES_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_PHRASES_H

#include "engine/backward/game/arena.h"

// That of its file or its part of one, unless the other side has the same.
const char *phrase_name(struct pool *pool, const struct arena *arena, uint32_t side);

const char *phrase_label(const struct arena *arena, uint32_t label);

// As in "a (P: s -> t)".
const char *phrase_step(struct pool *pool, const struct arena *arena, const struct turn *turn);

// With `only_timed`, just the locations that have an invariant on clocks or stop time, if there are such.
const char *phrase_locations(struct pool *pool, const struct network *network, const state_word *state,
                             bool only_timed);

// Its locations, the variables in which it differs from the first initial state, and the clocks that are not 0.
const char *phrase_start(struct pool *pool, const struct trace *trace);

#endif
