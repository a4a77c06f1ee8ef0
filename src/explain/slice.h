// The causal slice of a trace: the steps that its claim depends on, through what each step read and changed.
#ifndef ZONESTEP_EXPLAIN_SLICE_H
#define ZONESTEP_EXPLAIN_SLICE_H

#include "explain/claim.h"

struct slice {
    bool *causes; // by step
    bool *kept;   // the causes, and the steps that invariants, urgency, broadcasts or a loop force in between
    uint32_t kept_count, transition_count;

    // The kept steps alone, each at its old time. It was replayed, and shows the claim. NULL if no step could be
    // left out.
    const struct trace *trace;
};

struct slice slice_find(struct observer *observer, const struct claim *claim);

// The cells that a step reads, with those of the invariants that it leaves.
index_vector step_reads(struct observer *observer, uint32_t step);

// Those that its guards read.
index_vector step_guard_reads(struct observer *observer, uint32_t step);

#endif
