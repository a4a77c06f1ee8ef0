// TChecker's models.
#ifndef ZONESTEP_READ_TCHECKER_TCHECKER_H
#define ZONESTEP_READ_TCHECKER_TCHECKER_H

#include "read/build.h"

void tchecker_read(struct builder *builder);

#endif
