// Finds out whether local-time zones pay in a search. Each costs several ordinary ones, and they help only if they are
// used from the start. So a second search repeats the first few levels with them, and the numbers of zones decide.
#ifndef ZONESTEP_ENGINE_FORWARD_LOCAL_TIME_PROBE_H
#define ZONESTEP_ENGINE_FORWARD_LOCAL_TIME_PROBE_H

#include "engine/forward/search.h"

// As search_run_spread(), but it may start again with `timelines` set, or cleared. Then the visitor sees some states
// twice.
bool search_run_with_probe(struct search *search);

#endif
