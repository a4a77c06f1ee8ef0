// A diagram in pixels, with a place for every label.
#ifndef ZONESTEP_WRITE_LAYOUT_FIGURE_H
#define ZONESTEP_WRITE_LAYOUT_FIGURE_H

#include "write/layout/diagram.h"

struct text_block {
    name_vector lines;
    struct point corner; // the top left
};

// In an author's drawing a node is a circle with its texts beside it, and otherwise a box around them.
struct figure_node {
    struct point centre, radius;
    struct text_block name, detail;
};

struct figure_arc {
    point_vector curve; // a cubic Bézier spline from the source's outline to the target's: 3n + 1 points
    struct text_block labels[LABEL_KIND_COUNT];
};

struct figure {
    const struct diagram *diagram;
    struct figure_node *nodes;
    struct figure_arc *arcs;
    struct point origin, size; // of a rectangle that holds everything
    bool is_laid_out;          // else it has only the texts
};

// figure.c
struct figure figure_of(struct pool *pool, const struct diagram *diagram);
struct figure figure_without_layout(struct pool *pool, const struct diagram *diagram);

// drawn_figure.c and layered_figure.c: these fill in the nodes and arcs.
void place_as_drawn(struct pool *pool, struct figure *figure);
void place_in_layers(struct pool *pool, struct figure *figure);

// blocks.c
struct point block_size(const struct text_block *block);
struct point labels_size(const struct figure_arc *arc);
void stack_labels(struct figure_arc *arc, struct point corner);

#endif
