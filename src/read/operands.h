// How the two models of a comparison are named, and get their constants.
#ifndef ZONESTEP_READ_OPERANDS_H
#define ZONESTEP_READ_OPERANDS_H

#include "model/comparison.h"

// From a file, a bundled model, or FILE:MODULE. Raises if there is no such file.
struct operand operand_named(struct pool *pool, const char *name);

// Those of its origin, and then its own.
name_vector operands_overrides(struct pool *pool, const struct comparison_query *comparison);

// Raises unless one of the networks has the constant of each override.
void operands_check_overrides(struct pool *pool, const struct network *const networks[2], name_vector overrides);

#endif
