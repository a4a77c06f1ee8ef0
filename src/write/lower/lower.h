// From terms to the expressions and statements of a copy: functions are inlined, and loops unrolled as far as their
// tests are known. What has no such form is refused at its place in the model.
#ifndef ZONESTEP_WRITE_LOWER_LOWER_H
#define ZONESTEP_WRITE_LOWER_LOWER_H

#include "write/lower/variables.h"

// A term without effects on the state, which may have clock constraints. `program` is the network's or a query's.
const struct expression *lower_condition(struct variables *variables, const struct program *program,
                                         const struct term *term);

// The term may be NULL.
struct update *lower_update(struct variables *variables, const struct term *term);

#endif
