// What a search derives from a network as it goes: the ways to take each edge, the relations of moves, and the classes
// of states with one frame. It all holds for one width of the fields, and is thrown away when they widen.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_RULES_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_RULES_H

#include "engine/diagram/rules/execution.h"
#include "engine/task.h"

struct rules {
    struct pool *pool;
    struct dd_manager *manager;
    const struct network *network;
    struct encoding *encoding;
    struct execution *execution;
    const struct forgetting *forgetting; // may be NULL
    const struct liveness *liveness;     // may be NULL
    dd_vector kept;                      // all the diagrams that they hold
};

static inline dd_t rules_keep(struct rules *rules, dd_t diagram) {
    PUSH(rules->pool, &rules->kept, diagram);
    return diagram;
}

static inline struct workspace rules_space(const struct rules *rules) {
    return (struct workspace){rules->manager, rules->pool};
}

#endif
