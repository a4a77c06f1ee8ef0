// What the state at the cursor means for the diagram of one process.
#ifndef ZONESTEP_VIEW_PICTURE_LIGHTING_H
#define ZONESTEP_VIEW_PICTURE_LIGHTING_H

#include "sim/session.h"
#include "write/layout/diagram.h"

// In rising order of precedence.
enum light { LIGHT_NONE, LIGHT_ENABLED, LIGHT_TAKEN, LIGHT_SELECTED, LIGHT_COUNT };

struct lit_arc {
    enum light light;
    uint32_t transition; // the selected one if that takes the arc, else the first that does, or NONE
};

struct lighting {
    uint32_t current; // a node
    struct lit_arc *arcs;
    index_vector taken; // in a replay: the arcs of the step that led here, in order
    uint32_t to_go;     // as in the viewport
};

struct lighting lighting_of(struct pool *pool, const struct session *session, const struct diagram *diagram,
                            uint32_t process);

// Whether the pictures show the step that led to the cursor, rather than the selected transition.
bool shows_last_step(const struct session *session);

#endif
