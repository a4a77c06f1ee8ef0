// RED's models.
#ifndef ZONESTEP_READ_RED_RED_H
#define ZONESTEP_READ_RED_RED_H

#include "read/build.h"

void red_read(struct builder *builder);

#endif
