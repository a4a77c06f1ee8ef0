// From a network to a flat model with the same steps.
#ifndef ZONESTEP_WRITE_FLAT_FLATTEN_H
#define ZONESTEP_WRITE_FLAT_FLATTEN_H

#include "write/flat/flat.h"

// Refuses what a flat model cannot have, such as priorities.
struct flat *flatten(struct pool *pool, const struct network *network, const struct copy_request *request,
                     struct copy *copy);

#endif
