// Finds the positions of a game that can be reached, with their turns and hulls.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_ARENA_BUILDER_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_ARENA_BUILDER_H

#include "engine/backward/game/arena.h"

struct arena *arena_create(struct pool *pool, struct graph *const graphs[2], const struct relation *relation);

#endif
