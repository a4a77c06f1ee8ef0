// Rabbit's models, Cottbus timed automata, also in CPAchecker's dialect.
#ifndef ZONESTEP_READ_RABBIT_RABBIT_H
#define ZONESTEP_READ_RABBIT_RABBIT_H

#include "read/build.h"

void rabbit_read(struct builder *builder);

#endif
