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

bool arc_involves(const struct graph *graph, const struct arc *arc, uint32_t process) {
    for (uint32_t i = 0; i < arc->action->edge_count; i++)
        if (process == NONE || graph->task->network->edges.items[arc->action->edges[i]].process == process)
            return true;
    return false;
}
