// The numbers by which UPPAAL's files refer to the edges, variables and clocks of a network.
#ifndef ZONESTEP_TRACE_XTR_NUMBERING_H
#define ZONESTEP_TRACE_XTR_NUMBERING_H

#include "model/network.h"

typedef VECTOR(int32_t) number_vector;

// An edge as its author wrote it. An edge of the network has several if it passes a branch point.
struct xtr_edge {
    int32_t process, number; // both from 0
    number_vector selected;
};

typedef VECTOR(struct xtr_edge) xtr_edge_vector;

// Appends those of an edge of the network, the last on its way first.
void xtr_number_edge(struct pool *pool, const struct network *network, uint32_t edge, xtr_edge_vector *edges);

// The slots of the variables, in the order of a state's values: as declared, but with the meta variables last.
index_vector xtr_variables(struct pool *pool, const struct network *network);

// Version 5 puts a clock for the time since the start before those of the model. This gives the place of its clock
// `number` in a zone of trace/symbolic.h.
static inline uint32_t xtr_clock_place(const struct network *network, uint32_t number) {
    return number == 1 ? network->clocks.count : number - (number > 1);
}

const char *xtr_clock_name(const struct network *network, uint32_t number);

#endif
