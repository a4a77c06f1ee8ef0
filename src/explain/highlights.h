// Ranks the steps that are worth telling: where the decisive values were set, the turning point, what those steps read,
// and the longest waits.
#ifndef ZONESTEP_EXPLAIN_HIGHLIGHTS_H
#define ZONESTEP_EXPLAIN_HIGHLIGHTS_H

#include "explain/parting.h"

struct highlight {
    uint32_t step;
    bool is_choice;   // what its process could have done instead is worth telling
    uint32_t process; // for a delay alone: the one whose staying matters
};

typedef VECTOR(struct highlight) highlight_vector;

// The cells whose values in a state an explanation is to account for.
struct evidence {
    index_vector cells;
    uint32_t state;
};

// The most important come first.
highlight_vector highlights_find(struct findings *findings, const struct evidence *evidence,
                                 const struct parting *parting);

#endif
