// The bits of a discrete state that decide which moves a process can start from a location, and what they do.
#ifndef ZONESTEP_STEP_TABLES_FOOTPRINT_H
#define ZONESTEP_STEP_TABLES_FOOTPRINT_H

#include "model/network.h"

enum { FOOTPRINT_WORDS = 4 };

// An unused mask is 0.
struct footprint {
    uint32_t words[FOOTPRINT_WORDS];
    state_word masks[FOOTPRINT_WORDS];
};

// What can be told of a location's moves from the network alone.
struct location_survey {
    struct footprint footprint;
    bool fits;             // the footprint has all the bits
    bool few_moves;        // even when no zone rules any out
    bool broadcasts;       // one of the moves may
    bool serves_committed; // one of them may leave a committed location, of any process
};

struct location_survey survey_location(const struct network *network, uint32_t location);

#endif
