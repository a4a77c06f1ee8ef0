// A template as its author wrote and drew it: with its branch points, and one arc for all selected values. Only
// pictures read this. The processes of one template share it.
#ifndef ZONESTEP_MODEL_DRAWING_H
#define ZONESTEP_MODEL_DRAWING_H

#include "base/source.h"
#include "base/vector.h"

// The y axis points down.
struct spot {
    int32_t x, y;
    bool given;
};

typedef VECTOR(struct spot) spot_vector;

enum label_kind {
    LABEL_KIND_SELECT,
    LABEL_KIND_GUARD,
    LABEL_KIND_SYNC,
    LABEL_KIND_UPDATE,
    LABEL_KIND_WEIGHT,
    LABEL_KIND_COUNT
};

// A label's spot is its top left corner.
struct drawn_label {
    struct span text; // empty if there is no such label
    struct spot spot;
};

struct drawn_node {
    uint32_t location; // counted from the process's first; NONE for a branch point
    bool named;        // else the reader made its name up
    struct spot spot, name_spot;
    struct drawn_label invariant;
};

struct drawn_arc {
    uint32_t source, target; // nodes
    spot_vector nails;
    struct drawn_label labels[LABEL_KIND_COUNT];
    bool uncontrollable;
};

struct drawing {
    VECTOR(struct drawn_node) nodes;
    VECTOR(struct drawn_arc) arcs;
    uint32_t initial; // a node
};

#endif
