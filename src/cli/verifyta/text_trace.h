// A valid trace in the words of verifyta: states, with delays and transitions between them.
#ifndef ZONESTEP_CLI_VERIFYTA_TEXT_TRACE_H
#define ZONESTEP_CLI_VERIFYTA_TEXT_TRACE_H

#include "trace/trace.h"

// With clock values and delays, and with zones.
const char *concrete_trace_text(struct pool *pool, const struct trace *trace);
const char *symbolic_trace_text(struct pool *pool, const struct trace *trace);

#endif
