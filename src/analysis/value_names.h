// Finds the variables that a model uses like enumerations, so that a value can be shown as COMMIT instead of 2. Such a
// variable is only ever assigned, or tested for equality with, constants and other such variables, and the named
// constants among those have different values. A value that no assignment or test names, such as the first, gets
// its name from an initialiser, or from a constant that is declared in a row with the named ones.
#ifndef ZONESTEP_ANALYSIS_VALUE_NAMES_H
#define ZONESTEP_ANALYSIS_VALUE_NAMES_H

#include "model/network.h"

void value_names_infer(struct network *network);

#endif
