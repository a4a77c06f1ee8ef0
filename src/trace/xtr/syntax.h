// The numbers of an XTR file, before they are matched with a model.
#ifndef ZONESTEP_TRACE_XTR_SYNTAX_H
#define ZONESTEP_TRACE_XTR_SYNTAX_H

#include "trace/xtr/numbering.h"

struct xtr_list {
    number_vector numbers;
    struct span span; // of its first word
};

struct xtr_state {
    struct xtr_list locations, values;
    constraint_vector zone; // with the file's numbers of clocks
    xtr_edge_vector edges;  // that lead here
    struct span zone_span, edges_span;
};

struct xtr_file {
    VECTOR(struct xtr_state) states; // at least one
    uint32_t clock_count;            // as far as the zones show, with clock 0
    bool is_old;                     // its edges end with their lines, and may lack their selected values
};

// Raises FAULT_INPUT for a text of another form.
struct xtr_file xtr_parse(struct pool *pool, const struct source *source);

#endif
