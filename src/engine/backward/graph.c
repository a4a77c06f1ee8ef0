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

void hull_widen(struct zone *hull, const struct zone *old) {
    for (uint32_t i = 0; i < hull->dimension; i++)
        for (uint32_t j = 0; j < hull->dimension; j++)
            if (zone_at(hull, i, j) != zone_at(old, i, j))
                zone_put(hull, i, j, i == 0 ? BOUND_ZERO : BOUND_INFINITY);
    zone_close(hull);
}

bool arc_involves(const struct graph *graph, const struct arc *arc, uint32_t process) {
    for (uint32_t i = 0; i < arc->action->edge_count; i++)
        if (process == NONE || graph->task->network->edges.items[arc->action->edges[i]].process == process)
            return true;
    return false;
}
