// The layouts of a network's templates. Each is made when it is first needed, and kept with the session's world.
#ifndef ZONESTEP_VIEW_PICTURE_ATLAS_H
#define ZONESTEP_VIEW_PICTURE_ATLAS_H

#include "sim/session.h"
#include "view/picture/grid/fitting.h"

// A larger template has no picture.
enum { MOST_DRAWN_NODES = 1000, MOST_DRAWN_ARCS = 4000 };

static inline bool can_be_drawn(const struct diagram *diagram) {
    return diagram->nodes.count <= MOST_DRAWN_NODES && diagram->arcs.count <= MOST_DRAWN_ARCS;
}

struct atlas *atlas_of(const struct session *session);

// Processes with the same locations and edges, as written, have the same number. Numbers are below that of processes.
uint32_t atlas_template(struct atlas *atlas, uint32_t process);

const struct diagram *atlas_diagram(struct atlas *atlas, uint32_t process);

// These return NULL for a template that is too large. A grid lasts until the next is asked for.
const struct draft *atlas_draft(struct atlas *atlas, uint32_t process);
const struct grid *atlas_grid(struct atlas *atlas, uint32_t process, struct point room, int32_t zoom);

// visible_share(), or 0.
int32_t atlas_visible_share(struct atlas *atlas, uint32_t process, struct point room);

// The least and the greatest pan that made a difference when the pictures were last drawn.
struct pan_limits {
    struct point low, high;
};

struct pan_limits *atlas_pan_limits(struct atlas *atlas);

#endif
