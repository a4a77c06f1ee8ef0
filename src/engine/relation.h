// What a comparison of two networks asks. docs/compare.md defines the relations.
#ifndef ZONESTEP_ENGINE_RELATION_H
#define ZONESTEP_ENGINE_RELATION_H

#include "base/vector.h"

struct relation {
    bool is_mutual; // a bisimulation: either side may move first
    bool is_weak;   // steps without events need no answer, and may be part of any
    name_vector hidden;
};

#endif
