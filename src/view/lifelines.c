#include "view/lifelines.h"

struct lifelines lifelines_choose(struct pool *pool, const struct network *network, const struct run *run,
                                  uint32_t room) {
    const uint32_t count = network->processes.count;
    struct lifelines lifelines = {.places = NEW_ARRAY(pool, uint32_t, count)};
    bool *moves = NEW_ARRAY(pool, bool, count);
    bool any_moves = false;
    FOR_EACH (step, &run->steps) {
        for (uint32_t i = 0; i < step->moment->edge_count; i++)
            moves[network->edges.items[step->moment->edges[i]].process] = true;
        any_moves |= step->moment->edge_count > 0;
    }
    for (uint32_t process = 0; process < count; process++) {
        lifelines.places[process] = lifelines.processes.count;
        if (count <= room || moves[process] || (!any_moves && process < max64(room, 1)))
            PUSH(pool, &lifelines.processes, process);
    }
    return lifelines;
}
