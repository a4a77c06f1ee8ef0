// Finds room for labels in the visible part of a grid. A label touches its node, or a part of its arc that no other
// shares, and covers nothing but a straight stretch of that arc.
#ifndef ZONESTEP_VIEW_PICTURE_GRID_LABELLING_H
#define ZONESTEP_VIEW_PICTURE_GRID_LABELLING_H

#include "view/picture/grid/grid.h"
#include "view/picture/grid/wording.h"

enum label_role { LABEL_ROLE_NUMBER, LABEL_ROLE_NAME, LABEL_ROLE_ARC, LABEL_ROLE_INVARIANT };

struct label {
    enum label_role role;
    uint32_t owner; // an arc or a node
    wording_vector wordings;
    bool is_favoured; // it gets all the room that it wants before the others get any

    const struct wording *chosen; // NULL if there is no room
    struct rectangle place;
};

typedef VECTOR(struct label) label_vector;

// Appends the names that are not in their boxes, the labels of arcs, and the invariants.
void list_labels(struct pool *pool, const struct grid *grid, const struct wordings *wordings, label_vector *labels);

// Earlier labels have precedence.
void place_labels(struct pool *pool, const struct grid *grid, struct rectangle window, label_vector *labels);

#endif
