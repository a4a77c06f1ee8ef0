// Traces in UPPAAL's XTR format, which gives zones instead of delays; docs/traces.md describes it.
#ifndef ZONESTEP_TRACE_XTR_XTR_H
#define ZONESTEP_TRACE_XTR_XTR_H

#include "trace/trace.h"

// The earliest run through the zones of the text, validated. Raises FAULT_INPUT if there is none.
struct trace *xtr_read(struct pool *pool, const struct network *network, const struct source *source);

// For a valid trace, as UPPAAL 5 writes it.
const char *xtr_text(struct pool *pool, const struct trace *trace);

#endif
