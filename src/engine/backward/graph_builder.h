// Builds the backward engine's graph from discrete states: its arcs and its hulls.
#ifndef ZONESTEP_ENGINE_BACKWARD_GRAPH_BUILDER_H
#define ZONESTEP_ENGINE_BACKWARD_GRAPH_BUILDER_H

#include "engine/backward/graph.h"
#include "engine/lasso_path.h"

// A graph with the moves among some discrete states, which can answer `formula` and its parts. What some run does in
// it, some run of the network does; and the converse holds if the states include all that are reachable.
struct graph *graph_of_states(const struct task *task, const struct formula *formula, const state_vector *states);

// Likewise, with one vertex for each state of a path and moves only from each to the next.
struct graph *graph_of_path(const struct task *task, const struct formula *formula, const state_vector *path);
struct graph *graph_of_lasso(const struct task *task, const struct formula *formula, const struct lasso_path *lasso);

// For a graph whose vertices and arcs were put together by hand: fills in the incoming arcs and the ranks.
void graph_index(struct graph *graph);

#endif
