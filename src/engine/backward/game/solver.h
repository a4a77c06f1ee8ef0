// Solves a game in rounds. After n of them, the safe points are those from which the defender lasts n attacks. They
// only shrink, but within one round those of the defender's own positions are a least fixpoint, since an answer must
// end.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_SOLVER_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_SOLVER_H

#include "engine/backward/game/arena.h"

// A piece of a strategy, for whoever moves in a position: wait until `goal`, and take the turn.
struct tactic {
    struct zone *goal;
    const struct turn *turn; // NULL if the attacker has then waited longer than the defender can
    struct zone *outcome;    // with a turn that sets the timer: where that must lead; else NULL
    uint32_t attacker;       // without a turn
    uint32_t replaced;       // the round in which an answer was worked out anew; else NONE
};

struct standing {
    struct federation safe;
    VECTOR(struct tactic) tactics; // in the order found, so that earlier ones lead to the end sooner
    bool is_queued;
};

struct solver {
    struct arena *arena;
    struct standing *standings; // by position
    uint32_t round;

    // If the attacker wins: an initial state that nothing answers, and some of its clock values.
    uint32_t attacker, entrance;
    struct federation unanswered;
};

// Returns whether the defender wins.
bool solver_run(struct solver *solver, struct arena *arena);

#endif
