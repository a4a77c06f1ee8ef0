// The whole zone graph of a small network, breadth first. A node's zone is exact for the first path to it, on the
// clocks that still matter there. A step to a zone that an earlier node covers leads to that node.
#ifndef ZONESTEP_VIEW_PICTURE_EXPORT_ZONE_GRAPH_H
#define ZONESTEP_VIEW_PICTURE_EXPORT_ZONE_GRAPH_H

#include "step/frame.h"

enum { MOST_ZONE_NODES = 200, MOST_ZONE_ARCS = 1000 };

struct zone_node {
    const state_word *state;
    const struct frame *frame;
    struct zone *zone;
    const uint8_t *signature; // NULL if only a zone that is included counts as covered
    bool is_initial;
    struct federation stuck; // the points from which no step can be taken, now or later
};

struct zone_arc {
    uint32_t source, target;
    const char *label; // the channel, or else the edge
    bool is_exact;     // it leads to just the target's zone
};

struct zone_graph {
    VECTOR(struct zone_node) nodes;
    VECTOR(struct zone_arc) arcs;
};

// Raises past the limits, for stopwatches, and at an invalid evaluation.
struct zone_graph zone_graph_explore(struct pool *pool, const struct network *network);

#endif
