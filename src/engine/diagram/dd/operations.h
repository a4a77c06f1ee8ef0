// Boolean operations on decision diagrams. A cube is a conjunction of variables, and stands for the set of them.
#ifndef ZONESTEP_ENGINE_DIAGRAM_DD_OPERATIONS_H
#define ZONESTEP_ENGINE_DIAGRAM_DD_OPERATIONS_H

#include "engine/diagram/dd/nodes.h"

dd_t dd_and(struct dd_manager *manager, dd_t f, dd_t g);
dd_t dd_if(struct dd_manager *manager, dd_t condition, dd_t then, dd_t otherwise);

static inline dd_t dd_or(struct dd_manager *manager, dd_t f, dd_t g) {
    return dd_not(dd_and(manager, dd_not(f), dd_not(g)));
}

static inline dd_t dd_except(struct dd_manager *manager, dd_t f, dd_t g) {
    return dd_and(manager, f, dd_not(g));
}

static inline dd_t dd_xor(struct dd_manager *manager, dd_t f, dd_t g) {
    return dd_if(manager, f, dd_not(g), g);
}

// Whether the conjunction can be true. It makes no node.
bool dd_meets(struct dd_manager *manager, dd_t f, dd_t g);

dd_t dd_exists(struct dd_manager *manager, dd_t f, dd_t cube);

// Quantifies all variables but those from level `first` to level `last`.
dd_t dd_project(struct dd_manager *manager, dd_t f, uint32_t first, uint32_t last);

// A set of states has its variables at even levels. A relation has the new value of a written variable one level
// later, and says nothing about the new values of the others, which stay.
struct dd_relation {
    dd_t pairs;
    dd_t written; // a cube, at the even levels
};

dd_t dd_image(struct dd_manager *manager, dd_t set, struct dd_relation relation);
dd_t dd_preimage(struct dd_manager *manager, dd_t set, struct dd_relation relation);

// `values` is by level.
bool dd_evaluate(const struct dd_manager *manager, dd_t f, const bool *values);

// Sets the variables on the least path to true, of a diagram that has one. The others may be anything.
void dd_pick(const struct dd_manager *manager, dd_t f, bool *values);

#endif
