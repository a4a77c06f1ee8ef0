// Whether the order of an update and an expression matters.
#ifndef ZONESTEP_READ_INTERFERENCE_H
#define ZONESTEP_READ_INTERFERENCE_H

#include "code/program.h"

// False only if `update` writes no variable or clock that `reader` reads. Either may be NULL.
bool update_may_change(const struct program *program, const struct term *update, const struct term *reader);

#endif
