// A valid trace as the XML document that verifyta's -X writes.
#ifndef ZONESTEP_CLI_VERIFYTA_XML_TRACE_H
#define ZONESTEP_CLI_VERIFYTA_XML_TRACE_H

#include "trace/trace.h"

const char *xml_trace_text(struct pool *pool, const struct trace *trace);

#endif
