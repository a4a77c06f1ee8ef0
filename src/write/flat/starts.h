// A copy has one initial state, with all clocks at 0. For any other start a helper takes a first step, before time can
// pass, which leads to one of the model's initial states. Until then each process waits in its last location.
#ifndef ZONESTEP_WRITE_FLAT_STARTS_H
#define ZONESTEP_WRITE_FLAT_STARTS_H

#include "write/flat/flat.h"

enum { STARTER_CHOOSING, STARTER_DONE }; // the helper's locations

bool starts_need_helper(const struct network *network);
void starts_add_helper(struct flat *flat);

#endif
