// The sentences of an explanation: what was expected, what happened instead, as many steps as there is room for, and
// the way out.
#ifndef ZONESTEP_EXPLAIN_STORY_H
#define ZONESTEP_EXPLAIN_STORY_H

#include "explain/findings.h"
#include "explain/sentence.h"

struct story {
    sentence_vector sentences;
    bool *key;     // by step: told, or the origin of a value that decides the query
    bool *watched; // by cell: the query's truth rests on it
};

struct story story_write(struct findings *findings);

#endif
