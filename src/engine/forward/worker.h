// One thread's share of a forward search. It expands nodes in batches, so that their waits for memory overlap.
#ifndef ZONESTEP_ENGINE_FORWARD_WORKER_H
#define ZONESTEP_ENGINE_FORWARD_WORKER_H

#include "engine/forward/expander.h"

enum { MOST_SOURCES = 32 };

struct worker {
    struct expander expander;
    uint32_t number; // in its crew
    struct source_node sources[MOST_SOURCES];
    struct zone *zones[MOST_SOURCES]; // room for theirs; NULL until it is needed
    uint32_t source_room;
    uint32_t faulty;  // or 0: the first node with a move that is an invalid evaluation
    uint32_t visited; // until the search takes it
};

// Allocates from the writer's pool.
struct worker *worker_create(const struct search_setup *setup, struct passed_list *passed, struct writer *writer);

// The frame must come from the worker's successors.
void worker_store(struct worker *worker, const state_word *state, const struct frame *frame, struct zone *zone);

// Raises if there is no initial state.
void worker_store_starts(struct worker *worker);

// Of a state that another rank has reached.
struct frame_parts worker_frame_parts(struct worker *worker, const state_word *state);

// Skips those that are covered. An invalid evaluation in a move only sets `faulty`, unless it is a slow one.
void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count);

// Expands such a node again, to raise its fault. That leaves the intake's `parent` and the successors at the move.
void worker_raise_fault(struct worker *worker, uint32_t node);

#endif
