// What the turns of a game do to clock values. The zones that these return are the caller's; NULL is none.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_TURNS_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_TURNS_H

#include "engine/backward/game/arena.h"

// Keeps the points whose clocks of one side are in a zone of that side's frame.
bool position_restrict(const struct arena *arena, const struct position *position, uint32_t side, struct zone *zone,
                       const struct zone *own);

// Valid until the next call. A timer that is set gets the value 0.
const struct clock_map *turn_map(struct arena *arena, const struct position *source, const struct turn *turn,
                                 const struct position *target);

// The points that a turn leads to from the hull of its source, whatever the target's invariants.
struct zone *turn_image(struct arena *arena, const struct position *source, const struct turn *turn,
                        const struct position *target);

// The points of the source's hull from which the turn can lead into `zone` at once.
struct zone *turn_preimage(struct arena *arena, const struct position *source, const struct turn *turn,
                           const struct zone *zone);

// Keeps the points of a position with a timer from which the attacker's invariant holds until that runs out.
bool keep_allowed_timers(const struct arena *arena, const struct position *delay, struct zone *zone);

#endif
