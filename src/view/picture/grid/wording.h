// The ways to write the labels of a diagram in little room.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_WORDING_H
#define ZONESTEP_VIEW_PICTURE_GRID_WORDING_H

#include "write/layout/diagram.h"

struct worded_line {
    const char *text;
    bool is_sync;
};

// One that leaves something out ends in an ellipsis.
struct wording {
    VECTOR(struct worded_line) lines;
    int32_t width;
    int32_t worth; // the percentage of the information that it gives
};

// From the most wanted to the least; empty if there is nothing to say.
typedef VECTOR(struct wording) wording_vector;

struct wordings {
    wording_vector *arcs, *invariants, *names;
};

struct wordings wordings_of(struct pool *pool, const struct diagram *diagram);
struct wording wording_of_line(struct pool *pool, const char *text);

#endif
