// Loads and stores in a partial evaluation.
#ifndef ZONESTEP_WRITE_LOWER_MEMORY_H
#define ZONESTEP_WRITE_LOWER_MEMORY_H

#include "write/lower/addresses.h"
#include "write/lower/flow.h"

const struct expression *memory_load(struct flow *flow, struct address address);

// A value out of range is an error or disables the step, as in the model's own language.
void memory_store(struct flow *flow, struct address address, const struct expression *value);
void memory_set_clock(struct flow *flow, struct address clock, struct address source, const struct expression *offset);

// Assignments that happen at once: all are noted, with the values from before the step, and then made.
struct simultaneous {
    struct sequence assignments;
};

void simultaneous_store(struct flow *flow, struct simultaneous *all, uint32_t slot, const struct expression *value);
void simultaneous_set_clock(struct flow *flow, struct simultaneous *all, struct statement set, struct span span);
void simultaneous_finish(struct flow *flow, const struct simultaneous *all);

#endif
