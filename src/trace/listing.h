// A trace as plain text: one line for each step, with the marks in between.
#ifndef ZONESTEP_TRACE_LISTING_H
#define ZONESTEP_TRACE_LISTING_H

#include "trace/trace.h"

const char *trace_listing(struct pool *pool, const struct trace *trace);

#endif
