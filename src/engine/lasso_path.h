// A path of discrete states that may end in a loop, as one engine hands it to another.
#ifndef ZONESTEP_ENGINE_LASSO_PATH_H
#define ZONESTEP_ENGINE_LASSO_PATH_H

#include "store/state_cache.h"

struct lasso_path {
    state_vector states;
    index_vector initiators; // by state: the first edge of the move that leaves it, or NONE for any
    uint32_t loop_start;     // the state that follows the last, or NONE
};

#endif
