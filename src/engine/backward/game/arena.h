// The game that decides a simulation. In each round the attacker takes a step or waits in one network, and the defender
// must do alike in the other. A position is a vertex of each network's graph, and how far the round has come. Its zones
// have the active clocks of the first network and then those of the second.
//
// A weak answer to a delay is played with one more clock, the timer. The attacker sets it, and the delay is over when
// it reaches `longest_delay`. A longer delay is just several rounds.
//
// As in a graph, each position has a hull around its reachable points, and sets are right only at those.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_ARENA_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_ARENA_H

#include "engine/backward/game/labels.h"

enum phase {
    PHASE_ATTACK,
    PHASE_ANSWER, // the defender owes a step with `label`; or, if that is NONE, may still take internal ones
    PHASE_DELAY,  // the timer runs
};

// Without padding, and with 0 in the fields that its phase does not use.
struct position_key {
    uint32_t vertices[2];
    uint32_t phase, defender, label;
};

enum turn_kind {
    TURN_STEP,
    TURN_SET_TIMER,
    TURN_END_ANSWER, // once the timer, if there is one, has run out
};

struct turn {
    enum turn_kind kind;
    uint32_t side; // that takes it
    uint32_t arc;  // in that side's graph, for a step
    uint32_t target;
};

struct position {
    struct position_key key;
    uint32_t dimension;
    bool lets_time_pass; // for both networks alike, before a turn
    struct zone *hull;   // NULL until it is reached
    VECTOR(struct turn) turns;
    index_vector sources; // the positions with a turn to it
};

struct side {
    struct graph *graph;
    const uint32_t *labels;   // by arc
    const bool *has_internal; // by vertex: an arc that a weak answer may add
    index_vector *openings;   // by entrance
};

// One initial state of each network, with all their initial clock values.
struct opening_position {
    uint32_t entrances[2], position;
    struct federation zones;
};

struct arena {
    struct pool *pool;
    struct side sides[2];
    const struct relation *relation;
    uint32_t attacker_count; // the sides from 0 on that may attack
    int64_t longest_delay;
    struct interner label_names, keys;
    VECTOR(struct position *) positions;
    VECTOR(struct opening_position) openings;

    struct clock_map map; // scratch
    int32_t *offsets;
};

static inline const struct network *side_network(const struct arena *arena, uint32_t side) {
    return arena->sides[side].graph->task->network;
}

static inline const struct vertex *position_vertex(const struct arena *arena, const struct position *position,
                                                   uint32_t side) {
    return &arena->sides[side].graph->vertices.items[position->key.vertices[side]];
}

static inline const struct frame *position_frame(const struct arena *arena, const struct position *position,
                                                 uint32_t side) {
    return position_vertex(arena, position, side)->frame;
}

// Where the clock at a place of one side's frame is in the position's zones.
static inline uint32_t position_place(const struct arena *arena, const struct position *position, uint32_t side,
                                      uint32_t place) {
    return side && place ? position_frame(arena, position, 0)->dimension - 1 + place : place;
}

static inline struct constraint position_constraint(const struct arena *arena, const struct position *position,
                                                    uint32_t side, struct constraint by_place) {
    return constraint_make(position_place(arena, position, side, by_place.left),
                           position_place(arena, position, side, by_place.right), by_place.bound);
}

// Whether the defender can answer a delay of this side in no other way than by waiting too.
static inline bool delays_plainly(const struct arena *arena, const struct position *position, uint32_t attacker) {
    return position_frame(arena, position, attacker)->delays &&
           !arena->sides[!attacker].has_internal[position->key.vertices[!attacker]];
}

#endif
