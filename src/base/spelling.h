// Finds the name that a misspelt word most likely meant. Start from {.word = word} and offer each candidate.
#ifndef ZONESTEP_BASE_SPELLING_H
#define ZONESTEP_BASE_SPELLING_H

#include "base/pool.h"

struct spelling {
    const char *word;
    const char *best; // NULL while nothing is close enough
    uint32_t distance;
};

void spelling_offer(struct spelling *spelling, const char *candidate);

// "did you mean 'best'?", or `otherwise`.
const char *spelling_hint(struct pool *pool, const struct spelling *spelling, const char *otherwise);

#endif
