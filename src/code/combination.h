// Counts through all combinations of values.
#ifndef ZONESTEP_CODE_COMBINATION_H
#define ZONESTEP_CODE_COMBINATION_H

#include "code/program.h"

// Steps `values` to the next combination within `ranges`, the last fastest. False after the last one.
static inline bool next_combination(int32_t *values, const struct range *ranges, uint32_t count) {
    for (uint32_t i = count; i-- > 0;) {
        if (values[i] < ranges[i].high) {
            values[i]++;
            return true;
        }
        values[i] = ranges[i].low;
    }
    return false;
}

#endif
