// Between runs and traces.
#ifndef ZONESTEP_SIM_CONVERT_H
#define ZONESTEP_SIM_CONVERT_H

#include "sim/run.h"

struct trace *run_to_trace(struct pool *pool, const struct world *world, const struct run *run);
struct run run_from_trace(struct world *world, const struct trace *trace);

// Appends a trace that starts in the zone at the end of a run. The run keeps its times if they allow that.
void run_append_trace(struct world *world, struct run *run, const struct trace *trace);

// The longest beginning of a run that can be repeated, edge by edge, in another version of the model.
struct run run_transplant(struct world *world, const struct world *old_world, const struct run *old);

#endif
