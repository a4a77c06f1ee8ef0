// Exact clock values in the zones of a game. A point is an array of rationals by place.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_POINTS_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_POINTS_H

#include "engine/backward/game/arena.h"
#include "trace/valuation.h"

// The delays after which a point is in a zone. `stopped` is by place, or NULL.
struct window point_window(struct pool *pool, const struct rational *point, const struct zone *zone,
                           const bool *stopped);

// Gives the places that are not `fixed` the least and simplest values that put the point in the zone. False if none do.
bool point_complete(struct pool *pool, struct rational *point, const bool *fixed, const struct zone *zone);

// The point that a turn leads to. A timer that is set gets the value 0.
struct rational *point_after(struct pool *pool, struct arena *arena, const struct position *source,
                             const struct turn *turn, const struct rational *point);

// Initial values for all the clocks of a network, by clock. The active ones get those of `active`, by place.
const struct rational *point_of_entrance(struct pool *pool, const struct graph *graph, const struct entrance *entrance,
                                         const struct rational *active);

#endif
