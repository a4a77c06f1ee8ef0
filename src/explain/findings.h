// All that is known about a trace, from which its explanation is written.
#ifndef ZONESTEP_EXPLAIN_FINDINGS_H
#define ZONESTEP_EXPLAIN_FINDINGS_H

#include "explain/slice.h"
#include "explain/turning_point.h"

struct findings {
    struct playback playback;
    struct observer observer;
    struct claim claim;
    struct slice slice;
    struct turning_point turning;
};

#endif
