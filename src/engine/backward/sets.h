// Sets of states: a federation for each vertex of a graph, within its hull.
#ifndef ZONESTEP_ENGINE_BACKWARD_SETS_H
#define ZONESTEP_ENGINE_BACKWARD_SETS_H

#include "engine/backward/graph.h"

typedef struct federation *state_set_t;

state_set_t set_empty(const struct graph *graph);
state_set_t set_everything(const struct graph *graph);
state_set_t set_copy(const struct graph *graph, const struct federation *set);
state_set_t set_complement(const struct graph *graph, const struct federation *set);
void set_destroy(const struct graph *graph, state_set_t set);

void set_intersect(const struct graph *graph, state_set_t set, const struct federation *other);
void set_unite(const struct graph *graph, state_set_t set, const struct federation *other);

// Whether the set holds every initial state of the graph, or some.
bool set_holds_all_starts(const struct graph *graph, const struct federation *set);
bool set_holds_some_start(const struct graph *graph, const struct federation *set);

bool set_is_everything(const struct graph *graph, const struct federation *set);

// The points of a vertex's hull outside a federation.
struct federation vertex_complement(const struct vertex *vertex, const struct federation *points);

// The points of a vertex's hull from which waiting leads into a federation.
struct federation vertex_past(const struct vertex *vertex, const struct federation *points);

#endif
