// Looks in an outline for members: equal rows of atoms, of which any two can be exchanged without changing it.
//
// Colour refinement only proposes the rows. They are then proved by renaming the whole outline with two permutations
// that generate all others.
#ifndef ZONESTEP_ANALYSIS_SYMBOLIC_MEMBERS_H
#define ZONESTEP_ANALYSIS_SYMBOLIC_MEMBERS_H

#include "analysis/symbolic/outline.h"

enum { FEWEST_MEMBERS = 3 };

// The permutations: exchange members 0 and 1; move each member to the next, and the last to the first.
enum generator { GENERATOR_SWAP, GENERATOR_ROTATE, GENERATOR_COUNT };

struct members {
    uint32_t count, width;
    index_vector atoms;                // `width` for each member
    uint32_t *images[GENERATOR_COUNT]; // by form
};

// The count is 0 if there are none.
struct members members_find(const struct outline *outline);

#endif
