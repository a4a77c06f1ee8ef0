// What the pictures of automata show.
#ifndef ZONESTEP_SIM_VIEWPORT_H
#define ZONESTEP_SIM_VIEWPORT_H

#include "base/vector.h"

enum { WHOLE_STEP = 100, LEAST_ZOOM = -2, MOST_ZOOM = 4 };

// Start from all zero, and again for each new version of the model.
struct viewport {
    index_vector processes; // side by side; empty to follow the run
    int32_t zoom;           // steps in from the scale at which a picture fits its pane
    int32_t pan_x, pan_y;   // steps to the right and down from where it would be
    uint32_t to_go;         // the part of WHOLE_STEP that is left of the last step, while a replay animates it
};

#endif
