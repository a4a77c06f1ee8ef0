// Figures side by side on one page, each under a title.
#ifndef ZONESTEP_VIEW_PICTURE_EXPORT_POSTER_H
#define ZONESTEP_VIEW_PICTURE_EXPORT_POSTER_H

#include "base/text.h"
#include "view/picture/lighting.h"
#include "write/layout/figure.h"

enum { PANEL_PADDING = 24, TITLE_HEIGHT = 30 };

enum emphasis { EMPHASIS_NONE, EMPHASIS_CURRENT, EMPHASIS_PARTLY_STUCK, EMPHASIS_STUCK };

struct panel {
    const char *title;
    struct figure figure;
    enum emphasis *emphases;    // by node
    const struct lit_arc *arcs; // may be NULL

    // Once arranged.
    struct point corner, size;
    struct point shift; // from the figure's coordinates to the poster's
};

struct poster {
    VECTOR(struct panel) panels;
    struct point size;
};

// poster.c: puts the panels in rows.
void poster_arrange(struct poster *poster);

// svg.c
const char *poster_svg(struct pool *pool, const struct poster *poster);

// dot.c: Graphviz's `dot` lays this out afresh, `neato -n` keeps the nodes in place, and `neato -n2` everything.
const char *poster_dot(struct pool *pool, const struct poster *poster);

#endif
