// The last pass before a flat model is printed.
#ifndef ZONESTEP_WRITE_FLAT_FINISHING_H
#define ZONESTEP_WRITE_FLAT_FINISHING_H

#include "write/flat/flat.h"

// Finds the copy's own variables that anything reads, and has each edge that moves keep that of its location true.
void flat_finish(struct flat *flat);

#endif
