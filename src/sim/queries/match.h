// A game that the user plays against the winning strategy of a violated comparison. Like a run it has a cursor, and an
// answer that is given at an earlier point replaces what followed. A change happens whole, or raises on the session's
// pool and changes nothing.
#ifndef ZONESTEP_SIM_QUERIES_MATCH_H
#define ZONESTEP_SIM_QUERIES_MATCH_H

#include "engine/backward/game/play.h"
#include "sim/session.h"

struct match {
    struct pool *pool;
    const struct property *property;
    const struct play *play; // in a pool of its own, in the tree of the property's result
    uint32_t cursor;         // so many of its lines have happened
    uint32_t selected;       // among the answers at the cursor
    struct session sides[2]; // each has just a network, a run and a scene, which is enough for the views
};

// Makes the game of a property the session's, with the cursor at the first question.
void match_open(struct session *session, const struct property *property);

// The question at the cursor, or NULL.
const struct question *match_question(const struct match *match);

void match_jump(struct match *match, uint32_t cursor);

// Answers the question at the cursor, and goes on to the next.
void match_answer(struct match *match, uint32_t index, struct rational delay);

// Gives the best answer to each question that is still open, and goes to the end.
void match_finish(struct match *match);

// Keeps so many answers, and goes to the question after them.
void match_take_back(struct match *match, uint32_t kept);

uint32_t match_answers_before_cursor(const struct match *match);

#endif
