#include "view/lifelines.h"

struct selection {
    const struct network *network;
    bool *chosen; // by process
    uint32_t count;
};

// Takes all the processes of a step, unless that makes more than `room`.
static bool choose_movers(struct selection *selection, const struct moment *moment, uint32_t room) {
    const struct edge *edges = selection->network->edges.items;
    uint32_t count = selection->count;
    for (uint32_t i = 0; i < moment->edge_count; i++)
        count += !selection->chosen[edges[moment->edges[i]].process];
    for (uint32_t i = 0; count <= room && i < moment->edge_count; i++)
        selection->chosen[edges[moment->edges[i]].process] = true;
    selection->count = count <= room ? count : selection->count;
    return count <= room;
}

struct lifelines lifelines_choose(struct pool *pool, const struct network *network, const struct run *run,
                                  uint32_t room, uint32_t most) {
    const uint32_t count = network->processes.count;
    struct lifelines lifelines = {.places = NEW_ARRAY(pool, uint32_t, count)};
    struct selection selection = {network, NEW_ARRAY(pool, bool, count), 0};
    for (uint32_t distance = 0; distance < run->steps.count; distance++) {
        const uint32_t steps[] = {run->cursor - distance, run->cursor + distance}; // the first may wrap round
        for (uint32_t i = 0; i < COUNT_OF(steps); i++)
            if (steps[i] < run->steps.count && run_shows(run, steps[i]))
                lifelines.partial |= !choose_movers(&selection, run_moment(run, steps[i]), most);
    }
    for (uint32_t process = 0; process < count; process++) {
        const bool shown = count <= room || selection.chosen[process] || (!selection.count && process < max64(room, 1));
        lifelines.places[process] = shown ? lifelines.processes.count : NONE;
        if (shown)
            PUSH(pool, &lifelines.processes, process);
    }
    return lifelines;
}
