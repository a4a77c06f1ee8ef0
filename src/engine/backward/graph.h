// The graph that the backward engine works on: discrete states and the moves between them. Each vertex has a hull, a
// zone that holds all its reachable clock values. Sets of states are cut down to the hulls, which changes nothing for
// reachable states, since their successors are reachable too.
//
// Under a symmetry the vertices are representatives, and an action includes the renaming that leads to one.
//
// A formula's own clocks can have any value in a hull. So can one more, the progress clock, which measures whether time
// diverges.
#ifndef ZONESTEP_ENGINE_BACKWARD_GRAPH_H
#define ZONESTEP_ENGINE_BACKWARD_GRAPH_H

#include "engine/task.h"
#include "step/successors.h"

struct vertex {
    const state_word *state;
    const struct frame *frame;
    struct zone *hull; // NULL if the vertex cannot be reached within the graph
    uint32_t first_arc, arc_count;
    uint32_t first_incoming, incoming_count;
    uint32_t rank;   // no arc leads to a higher one
    uint32_t finish; // in a depth-first search: only an arc that closes a cycle leads to a later one
};

// What a move does, shared by all the arcs that do the same.
struct action {
    const uint32_t *edges;
    struct constraints guard;
    const struct clock_update *updates;
    uint32_t edge_count, update_count;
    const uint32_t *order; // the permutation that makes the target a representative, or NULL for none
};

struct arc {
    uint32_t source, target;
    const struct action *action;
};

typedef VECTOR(struct arc) arc_vector;

struct entrance {
    const struct start *start;
    uint32_t vertex;
    struct federation zones;
};

struct graph {
    struct pool *pool;
    const struct task *task;
    const struct ceilings *ceilings;
    uint32_t progress_clock; // or 0
    bool is_lasso;           // each vertex leads to one other
    uint32_t stem_length;    // so many vertices come first, each of which leads only to the next
    VECTOR(struct vertex) vertices;
    arc_vector arcs;    // by source
    uint32_t *incoming; // arcs by target
    VECTOR(struct entrance) entrances;
    struct successors successors;
};

// The points of the source's hull from which the arc leads into `zone`, or NULL.
struct zone *graph_predecessors(struct graph *graph, const struct arc *arc, const struct zone *zone);

// Grows a hull, or makes one, so that it holds `zone`, which is spoilt. Returns false if it held that already. A hull
// that keeps growing around a cycle first loses the bounds that move, and after `most_growths` all, so the caller must
// cut it down to its invariant again.
bool hull_grow(struct zone **hull, struct zone *zone, bool closes_cycle, uint8_t *growths, uint8_t most_growths);

bool arc_involves(const struct graph *graph, const struct arc *arc, uint32_t process); // true of all, for NONE

#endif
