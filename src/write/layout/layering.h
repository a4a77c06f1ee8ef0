// A layered layout after Sugiyama. Nodes go into layers so that most arcs lead to a later one, a longer arc gets a
// dummy vertex in each layer that it passes, and each layer is ordered for few crossings.
#ifndef ZONESTEP_WRITE_LAYOUT_LAYERING_H
#define ZONESTEP_WRITE_LAYOUT_LAYERING_H

#include "write/layout/diagram.h"

enum layering_kind {
    LAYERING_BUNDLED,  // arcs to one node share their dummies
    LAYERING_LABELLED, // nodes are in every second layer, so that each arc has a dummy to carry its labels
};

enum side { SIDE_BEFORE, SIDE_AFTER };

struct layer_vertex {
    uint32_t layer, place;
    index_vector neighbours[2]; // by side: in the layer before, and in the one after
    int32_t reach[2];           // by side: the room that it needs along its layer
    int32_t position;           // along its layer
};

struct layering {
    VECTOR(struct layer_vertex) vertices; // the diagram's nodes, and then the dummies
    VECTOR(index_vector) layers;

    // By arc: its vertices from source to target. Empty for a loop, and for a long arc once there are very many
    // dummies.
    index_vector *chains;
    uint32_t chain_count;
};

// layering.c
struct layering layering_create(struct pool *pool, const struct diagram *diagram, enum layering_kind kind);

// ordering.c: reorders the layers.
void layering_reduce_crossings(struct pool *pool, struct layering *layering);

// alignment.c: finds positions for the reaches that the caller has set. Earlier arcs are the first to be straight.
void layering_align(struct pool *pool, struct layering *layering);

#endif
