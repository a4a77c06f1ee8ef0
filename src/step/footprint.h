// The bits of a discrete state that decide which moves a process can start from a location, and what they do.
#ifndef ZONESTEP_STEP_FOOTPRINT_H
#define ZONESTEP_STEP_FOOTPRINT_H

#include "model/network.h"

enum { FOOTPRINT_WORDS = 4 };

// An unused mask is 0.
struct footprint {
    uint32_t words[FOOTPRINT_WORDS];
    state_word masks[FOOTPRINT_WORDS];
};

// False if the bits do not fit, or if the moves could be many when no zone rules any out.
bool footprint_find(const struct network *network, uint32_t location, struct footprint *footprint);

#endif
