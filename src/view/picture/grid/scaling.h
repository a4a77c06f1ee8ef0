// Scales a sketch to cells. Each axis keeps the order of all coordinates, so what was in line stays in line, and it is
// stretched only where nodes would run into each other.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_SCALING_H
#define ZONESTEP_VIEW_PICTURE_GRID_SCALING_H

#include "view/picture/grid/grid.h"
#include "view/picture/grid/sketch.h"

struct scaling {
    struct point room; // in cells
    enum node_form form;
    int32_t spacing;  // the fewest rows between two nodes
    int32_t zoom;     // below 0, an axis that does not fit is as short as can be
    bool has_margins; // it leaves columns at both sides to labels, even if that crowds the nodes
    bool keeps_nails; // those of a layered sketch guide its arcs, as an author's always do
};

// A grid with boxes and nails but without cells, at least as large as the room.
struct grid scale_sketch(struct pool *pool, const struct diagram *diagram, const struct sketch *sketch,
                         struct scaling scaling);

// The columns of a node's name that its box shows.
int32_t shown_name_width(const struct diagram_node *node, enum node_form form);

#endif
