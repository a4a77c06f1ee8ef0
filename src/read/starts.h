// Finds the initial states of a language that describes them by a condition.
#ifndef ZONESTEP_READ_STARTS_H
#define ZONESTEP_READ_STARTS_H

#include "read/build.h"

enum { MOST_STARTS = 100000 };

// What becomes of a variable, location or clock that the condition does not mention.
enum open_values {
    OPEN_IS_FREE,    // any value
    OPEN_IS_INITIAL, // its slot's initial value, or 0 for a clock
};

// Adds a start for each solution. All processes must have their locations.
void starts_from_condition(struct builder *builder, const struct term *condition, enum open_values open);

#endif
