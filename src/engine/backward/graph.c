#include "engine/backward/graph.h"

struct zone *graph_predecessors(struct graph *graph, const struct arc *arc, const struct zone *zone) {
    const struct vertex *source = &graph->vertices.items[arc->source];
    const struct action *action = arc->action;
    const struct clock_map *map =
        frame_map_set(&graph->successors.map, source->frame, graph->vertices.items[arc->target].frame, action->updates,
                      action->update_count);
    struct zone *before = zone_clone(source->hull);
    if (frame_constrain(source->frame, before, action->guard) && zone_intersect_preimage(before, zone, map))
        return before;
    zone_drop(before);
    return NULL;
}

// Keeps the bounds of a hull that it has had before.
static void widen(struct zone *hull, const struct zone *old) {
    for (uint32_t i = 0; i < hull->dimension; i++)
        for (uint32_t j = 0; j < hull->dimension; j++)
            if (zone_at(hull, i, j) != zone_at(old, i, j))
                zone_put(hull, i, j, i == 0 ? BOUND_ZERO : BOUND_INFINITY);
    zone_close(hull);
}

bool hull_grow(struct zone **hull, struct zone *zone, bool closes_cycle, uint8_t *growths, uint8_t most_growths) {
    enum { EXACT_GROWTHS = 4 };
    if (!*hull) {
        *hull = zone_clone(zone);
        return true;
    }
    if (zone_includes(*hull, zone))
        return false;
    zone_hull(zone, *hull);
    *growths = (uint8_t)(*growths + closes_cycle);
    if (*growths > most_growths)
        zone_set_all(zone, zone->dimension);
    else if (*growths > EXACT_GROWTHS)
        widen(zone, *hull);
    zone_assign(*hull, zone);
    return true;
}

bool arc_involves(const struct graph *graph, const struct arc *arc, uint32_t process) {
    for (uint32_t i = 0; i < arc->action->edge_count; i++)
        if (process == NONE || graph->task->network->edges.items[arc->action->edges[i]].process == process)
            return true;
    return false;
}
