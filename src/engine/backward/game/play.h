// One play against the attacker's winning strategy, with exact clock values. The attacker takes the quickest way that
// the solver has found, whatever the answers. The caller gives those.
//
//     struct play *play = play_begin(pool, solver);
//     while (play_question(play))
//         play_answer(play, index, delay);
//
// The pool must be in the tree of the solver's. These raise FAULT_INTERNAL on it if the strategy does not win.
#ifndef ZONESTEP_ENGINE_BACKWARD_GAME_PLAY_H
#define ZONESTEP_ENGINE_BACKWARD_GAME_PLAY_H

#include "engine/backward/game/solver.h"

struct play_line {
    struct rational time;
    uint32_t side;
    const char *text;  // as in "waits 3"
    uint32_t steps[2]; // of each side's trace, after it
};

// With neither a turn nor an opening, the defender gives up.
struct answer {
    const char *text;
    struct window delays;  // after which it can be given
    struct rational delay; // the one to suggest
    const struct turn *turn;
    const struct opening_position *opening;
    struct rational *point; // in the opening
};

// A choice that the defender has. One without a step or an alternative is made for it.
struct question {
    uint32_t line_count; // so far; no two questions have the same
    uint32_t defender;
    const char *duty; // as in "must answer a"
    VECTOR(struct answer) answers;
    uint32_t best;         // lasts longest
    uint32_t given;        // or NONE
    struct rational delay; // before the one given
};

struct play {
    const char *names[2];
    struct trace traces[2]; // a delay is a step of its own
    VECTOR(struct play_line) lines;
    VECTOR(struct question) questions;

    const struct solver *solver;
    struct arena *arena;
    struct pool *pool;
    uint32_t position;
    struct rational *point;
    struct rational now, times[2]; // an attacker that waits is ahead
};

struct play *play_begin(struct pool *pool, const struct solver *solver);

// The one that is open; NULL once the defender has lost.
static inline const struct question *play_question(const struct play *play) {
    return play->questions.count && LAST(&play->questions).given == NONE ? &LAST(&play->questions) : NULL;
}

// The delay must be one of the answer's.
void play_answer(struct play *play, uint32_t index, struct rational delay);

// Gives the best answers until the end.
void play_out(struct play *play);

#endif
