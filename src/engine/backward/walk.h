// Builds a trace by walking one concrete state through a graph, steered by sets of states.
#ifndef ZONESTEP_ENGINE_BACKWARD_WALK_H
#define ZONESTEP_ENGINE_BACKWARD_WALK_H

#include "engine/backward/until.h"
#include "trace/region.h"
#include "trace/valuation.h"

enum { LONGEST_TRACE = 1000000 };

struct walk {
    struct pool *pool;
    struct graph *graph;
    struct trace *trace; // in the result's pool
    uint32_t vertex;
    struct rational *clocks; // the formula's own and the progress clock included
    uint32_t *places;        // under a symmetry: by real member, its place in the vertex and the clocks; else NULL
    struct rational now;
    struct rational waited;         // since the last step of the trace
    void (*on_move)(void *context); // called after each transition; may be NULL
    void *context;
};

// Starts in an initial state that is in `set`. False if there is none.
bool walk_begin(struct walk *walk, struct graph *graph, const struct federation *set);

bool walk_is_in(const struct walk *walk, const struct federation *set);

// The delays after which the state is in a zone of its vertex.
struct window walk_window(const struct walk *walk, const struct zone *zone);

void walk_wait(struct walk *walk, struct rational delay);

// Takes a move of the process, or of any for NONE, that leads into `set` at once.
void walk_move_into(struct walk *walk, uint32_t process, const struct federation *set);

// Appends the key of the region that the run is in.
void walk_describe_region(struct walk *walk, region_key *key);

// Makes the present state one of the trace's, and returns its number.
uint32_t walk_pause(struct walk *walk);

// The states that reach a goal through allowed states, by the least number of transitions. It grows as it is used.
struct layer {
    struct federation zones;
    uint32_t distance;
};

typedef VECTOR(struct layer) layer_vector;

struct distances {
    struct until until;
    const struct federation *goal;
    layer_vector *layers; // by vertex
    state_set_t top;
    index_vector top_vertices;
    uint32_t distance, first; // the second: of the vertices that the walk can still meet
};

void distances_init(struct distances *distances, const struct walk *walk, const struct federation *allowed,
                    const struct federation *goal);

// Goes to the goal with the fewest transitions, each as early as it can be.
void walk_approach(struct walk *walk, struct distances *distances);
void walk_until(struct walk *walk, const struct federation *allowed, const struct federation *goal);

#endif
