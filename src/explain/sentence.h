// One statement of an explanation.
#ifndef ZONESTEP_EXPLAIN_SENTENCE_H
#define ZONESTEP_EXPLAIN_SENTENCE_H

#include "base/vector.h"

enum sentence_kind {
    SENTENCE_EXPECTED,
    SENTENCE_OUTCOME, // what happened instead, with the values that prove it
    SENTENCE_BLOCKAGE,
    SENTENCE_STEP,
    SENTENCE_TURN,
    SENTENCE_GOOD_RUN,
    SENTENCE_SLICE,
};

struct sentence {
    enum sentence_kind kind;
    uint32_t step; // the one that it is about, or NONE
    const char *text;
};

typedef VECTOR(struct sentence) sentence_vector;

// Whether it is one of a list, and is shown indented.
static inline bool sentence_is_detail(const struct sentence *sentence) {
    return sentence->kind == SENTENCE_STEP || sentence->kind == SENTENCE_BLOCKAGE;
}

#endif
