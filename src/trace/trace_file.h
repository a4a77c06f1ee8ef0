// Traces as JSON files; docs/traces.md describes the format. Failures raise FAULT_INPUT.
#ifndef ZONESTEP_TRACE_TRACE_FILE_H
#define ZONESTEP_TRACE_TRACE_FILE_H

#include "trace/trace.h"

#define TRACE_FORMAT "zonestep-trace"
enum { TRACE_VERSION = 1 };

// Both validate the trace. Saving follows the rules of io/output.h.
void trace_save(struct pool *pool, const struct trace *trace, const char *path);
struct trace *trace_load(struct pool *pool, const struct network *network, const char *path);

// Appends, as NAME=VALUE, the constants that were overridden when the trace was made.
void trace_load_overrides(struct pool *pool, const char *path, name_vector *overrides);

#endif
