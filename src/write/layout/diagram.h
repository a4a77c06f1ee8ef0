// A graph with the texts to be drawn on it: the automaton of a process, in any language, or a zone graph. Coordinates
// are in pixels, and the y axis points down.
#ifndef ZONESTEP_WRITE_LAYOUT_DIAGRAM_H
#define ZONESTEP_WRITE_LAYOUT_DIAGRAM_H

#include "base/interner.h"
#include "model/drawing.h"
#include "model/network.h"

// The size of a character.
enum { COLUMN_PIXELS = 8, ROW_PIXELS = 16 };

struct point {
    int32_t x, y;
};

typedef VECTOR(struct point) point_vector;

struct caption {
    name_vector lines; // printable, and none is empty
    struct spot spot;  // the top left corner
};

struct diagram_node {
    const char *name;      // empty if the author gave none
    const char *tooltip;   // the name that the reader made up instead, or NULL
    struct caption detail; // the invariant
    struct spot spot, name_spot;
    enum urgency urgency;
    bool is_initial, is_branch_point;
};

struct diagram_arc {
    uint32_t source, target;
    point_vector nails;
    struct caption labels[LABEL_KIND_COUNT];
    bool is_dashed;
};

struct diagram {
    VECTOR(struct diagram_node) nodes;
    VECTOR(struct diagram_arc) arcs;
    bool is_placed; // all nodes have spots, which lie apart and are of moderate size; else no coordinate counts

    // The nodes are numbered breadth first, and each goes below the one that it was reached from.
    bool ranks_by_distance;

    // Of an automaton.
    index_vector location_nodes; // by location, counted from the process's first
    struct interner written;     // without a drawing: numbers the edges as their arcs
};

struct diagram *diagram_of_process(struct pool *pool, const struct network *network, uint32_t process);

// Appends the arcs that an edge follows. The diagram may be that of any process of the edge's template.
void diagram_route(struct pool *pool, const struct diagram *diagram, const struct network *network, uint32_t edge,
                   index_vector *arcs);

// Appends the text as lines of at most `width` columns, unless a word is longer. It breaks between clauses if it can.
void wrap_text(struct pool *pool, const char *text, uint32_t width, name_vector *lines);

uint32_t widest_line(const name_vector *lines);

static inline int32_t clamp32(int32_t value, int32_t low, int32_t high) {
    return max32(low, min32(value, high));
}

#endif
