// A diagram on the cells of a terminal: a box for each node, and a path of horizontal and vertical steps for each arc.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_GRID_H
#define ZONESTEP_VIEW_PICTURE_GRID_GRID_H

#include "write/layout/diagram.h"

enum heading { HEADING_RIGHT, HEADING_DOWN, HEADING_LEFT, HEADING_UP, HEADING_COUNT };

// Sets of headings.
enum {
    LINKS_HORIZONTAL = 1 << HEADING_RIGHT | 1 << HEADING_LEFT,
    LINKS_VERTICAL = 1 << HEADING_DOWN | 1 << HEADING_UP
};

enum node_form {
    NODE_FORM_FRAMED, // three rows
    NODE_FORM_PLAIN,  // one row
    NODE_FORM_SHORT,  // with a long name shortened
    NODE_FORM_DOT,    // the name is a label beside it
};

struct rectangle {
    int32_t left, top, width, height;
};

enum cell_use { CELL_FREE, CELL_LINE, CELL_ARROWHEAD, CELL_NODE };

struct grid_cell {
    uint8_t use, links;
    bool borders_node;
    uint16_t owner; // the node, or the first arc
};

// Arcs from one node may share their first cells, and arcs to one node their last.
struct path {
    point_vector cells;          // from inside the source to inside the target; empty if there was no way
    uint32_t own_first, own_end; // the cells that it shares with no other
    point_vector nails;
    struct spot label_spot; // the middle of the author's labels
};

struct grid {
    const struct diagram *diagram;
    enum node_form form;
    int32_t width, height;
    struct grid_cell *cells;
    struct rectangle *boxes; // by node
    struct path *paths;      // by arc
    uint32_t crossings, omitted;
};

static inline enum heading heading_opposite(enum heading heading) {
    return (enum heading)((heading + 2) % HEADING_COUNT);
}

static inline struct point point_step(struct point point, enum heading heading) {
    return (struct point){point.x + (heading == HEADING_RIGHT) - (heading == HEADING_LEFT),
                          point.y + (heading == HEADING_DOWN) - (heading == HEADING_UP)};
}

static inline enum heading heading_between(struct point from, struct point to) {
    return to.x > from.x ? HEADING_RIGHT : to.x < from.x ? HEADING_LEFT : to.y > from.y ? HEADING_DOWN : HEADING_UP;
}

// Those of a cell other than the first and the last.
static inline uint8_t path_links(const struct path *path, uint32_t index) {
    const struct point *cell = &path->cells.items[index];
    return (uint8_t)(1 << heading_between(*cell, cell[-1]) | 1 << heading_between(*cell, cell[1]));
}

static inline bool rectangle_holds(struct rectangle rectangle, struct point point) {
    return point.x >= rectangle.left && point.x < rectangle.left + rectangle.width && point.y >= rectangle.top &&
           point.y < rectangle.top + rectangle.height;
}

static inline struct rectangle rectangle_grow(struct rectangle rectangle, int32_t columns, int32_t rows) {
    return (struct rectangle){rectangle.left - columns, rectangle.top - rows, rectangle.width + 2 * columns,
                              rectangle.height + 2 * rows};
}

static inline struct point rectangle_centre(struct rectangle rectangle) {
    return (struct point){rectangle.left + rectangle.width / 2, rectangle.top + rectangle.height / 2};
}

static inline struct rectangle grid_area(const struct grid *grid) {
    return (struct rectangle){0, 0, grid->width, grid->height};
}

static inline struct grid_cell *grid_at(const struct grid *grid, struct point point) {
    return &grid->cells[point.y * grid->width + point.x];
}

// Whether a line may leave a box from this cell of it. A frame's corners stay clear.
static inline bool is_port(struct rectangle box, struct point cell, enum heading heading) {
    const struct rectangle edge =
        heading % 2 ? rectangle_grow(box, -(box.height > 1), 0) : rectangle_grow(box, 0, -(box.height > 1));
    return rectangle_holds(edge, cell) && !rectangle_holds(box, point_step(cell, heading));
}

#endif
