// Traces as files, in JSON or in UPPAAL's XTR; docs/traces.md describes both. Failures raise FAULT_INPUT.
#ifndef ZONESTEP_TRACE_TRACE_FILE_H
#define ZONESTEP_TRACE_TRACE_FILE_H

#include "trace/trace.h"

#define TRACE_FORMAT "zonestep-trace"
enum { TRACE_VERSION = 1 };

bool trace_path_is_xtr(const char *path);

// Both validate the trace. Saving follows the rules of io/output.h, and the path's extension picks the format. Loading
// tells that from the content.
void trace_save(struct pool *pool, const struct trace *trace, const char *path);
struct trace *trace_load(struct pool *pool, const struct network *network, const char *path);

// Appends, as NAME=VALUE, the constants that were overridden when the trace was made.
void trace_load_overrides(struct pool *pool, const char *path, name_vector *overrides);

#endif
