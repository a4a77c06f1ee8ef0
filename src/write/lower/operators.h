// The operators that TChecker lacks, in terms of those that it has.
#ifndef ZONESTEP_WRITE_LOWER_OPERATORS_H
#define ZONESTEP_WRITE_LOWER_OPERATORS_H

#include "write/lower/variables.h"

// For a term from TERM_ADD to TERM_GREATER_EQUAL, and the values of its operands. Refuses ranges that are too wide.
const struct expression *lower_operator(const struct variables *variables, const struct term *term,
                                        const struct expression *a, const struct expression *b);

#endif
