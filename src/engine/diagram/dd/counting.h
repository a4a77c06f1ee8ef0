// How many assignments of a cube's variables make a diagram true. It must test no others.
#ifndef ZONESTEP_ENGINE_DIAGRAM_DD_COUNTING_H
#define ZONESTEP_ENGINE_DIAGRAM_DD_COUNTING_H

#include "engine/diagram/dd/nodes.h"

// Exactly, in decimal digits, which live in `keeper`.
const char *dd_count(struct dd_manager *manager, dd_t f, dd_t cube, struct pool *keeper);

// Roughly, and summed over several diagrams. It may be infinite.
double dd_estimate(struct dd_manager *manager, const dd_vector *diagrams, dd_t cube);

#endif
