// The passed and waiting lists of a search. A cell is a frame and a zone, with the set of discrete states that have
// been reached with them. States are not expanded if a cell whose zone covers theirs has them.
#ifndef ZONESTEP_ENGINE_DIAGRAM_CELLS_H
#define ZONESTEP_ENGINE_DIAGRAM_CELLS_H

#include "engine/diagram/rules/encoding.h"
#include "store/state_cache.h"
#include "store/zone_encoding.h"

struct cell {
    const struct frame *frame;
    const uint8_t *code;
    uint32_t shelf;
    dd_t seen, waiting;
    struct cell *next; // in the queue
    bool is_queued, is_shelved;
    index_vector arrivals;  // in the history
    uint32_t first_waiting; // of those, the first that is not expanded
};

// States that are being expanded. They came with the cell's arrivals from `first_arrival` on.
struct frontier {
    struct cell *cell; // NULL before the initial states
    uint32_t first_arrival;
    dd_t states;
};

// States that were new in a cell, and the step that led to them.
struct arrival_record {
    dd_t states;
    struct dd_relation relation;
    uint32_t first_arrival;
    const struct cell *source;
};

typedef VECTOR(struct cell *) cell_vector;

struct cells {
    struct pool *pool;
    struct encoding *encoding;
    struct encoder encoder;
    struct interner frames, keys;
    VECTOR(cell_vector) shelves; // by frame
    cell_vector all;             // by key: the frame and the code
    VECTOR(uint8_t) key;
    index_vector covered;      // used within one call
    struct cell *first, *last; // of the queue
    bool keeps_history;
    VECTOR(struct arrival_record) history;
};

void cells_init(struct cells *cells, struct encoding *encoding, bool keeps_history);
void cells_mark(const struct cells *cells);

// Adds states with a zone, which a relation has led to from a frontier.
void cells_add(struct cells *cells, dd_t states, const struct frame *frame, const struct zone *zone,
               const struct frontier *source, struct dd_relation relation);

// Takes all the waiting states of the next cell that has any. False if there is none.
bool cells_take(struct cells *cells, struct frontier *frontier);
void cells_put_back(struct cells *cells, const struct frontier *frontier);

// All the discrete states; and about how many pairs of a state and a zone there are.
dd_t cells_states(const struct cells *cells);
double cells_estimate(const struct cells *cells);

// The discrete states from an initial one to one of `states`, which are among a frontier's. It needs the history.
state_vector cells_path(const struct cells *cells, const struct frontier *frontier, dd_t states);

#endif
