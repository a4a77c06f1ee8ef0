// The strongly connected components of a graph, numbered so that no arc leads to a higher one.
#ifndef ZONESTEP_ENGINE_BACKWARD_COMPONENTS_H
#define ZONESTEP_ENGINE_BACKWARD_COMPONENTS_H

#include "engine/backward/graph.h"

struct components {
    uint32_t count;
    uint32_t *of;      // by vertex; NONE for one that was left out
    uint32_t *members; // component i has members[first[i]] to members[first[i + 1] - 1]
    uint32_t *first;
    uint32_t *finish; // by vertex: when the depth-first search left it
};

// `included` says by vertex which to consider, or is NULL for all.
struct components components_find(struct pool *pool, const struct graph *graph, const bool *included);

// Whether a run can stay in the component while taking arcs.
bool component_is_cyclic(const struct components *components, const struct graph *graph, uint32_t component);

#endif
