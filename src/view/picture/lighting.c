#include "view/picture/lighting.h"

bool shows_last_step(const struct session *session) {
    const bool is_sampled = run_is_stochastic(&session->run) && session->run.saved;
    return (session->run.query || is_sampled || session->viewport.to_go) && session->scene->moment->edge_count;
}

static void list_arcs(struct pool *pool, const struct session *session, const struct diagram *diagram, uint32_t process,
                      const uint32_t *edges, uint32_t count, index_vector *arcs) {
    arcs->count = 0;
    for (uint32_t i = 0; i < count; i++)
        if (session->network->edges.items[edges[i]].process == process)
            diagram_route(pool, diagram, session->network, edges[i], arcs);
}

struct lighting lighting_of(struct pool *pool, const struct session *session, const struct diagram *diagram,
                            uint32_t process) {
    const struct scene *scene = session->scene;
    const uint32_t location = state_location(session->network, scene->moment->state, process) -
                              session->network->processes.items[process].first_location;
    struct lighting lighting = {diagram->location_nodes.items[location],
                                NEW_ARRAY(pool, struct lit_arc, diagram->arcs.count),
                                .to_go = (uint32_t)min64(session->viewport.to_go, WHOLE_STEP)};
    index_vector arcs = {0};
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        lighting.arcs[arc].transition = NONE;
    for (uint32_t i = scene->transitions.count; i-- > 0;) {
        const struct transition *transition = &scene->transitions.items[i];
        list_arcs(pool, session, diagram, process, transition->edges, transition->edge_count, &arcs);
        FOR_EACH (arc, &arcs)
            if (lighting.arcs[*arc].light != LIGHT_SELECTED)
                lighting.arcs[*arc] = (struct lit_arc){i == session->selected ? LIGHT_SELECTED : LIGHT_ENABLED, i};
    }
    if (shows_last_step(session))
        list_arcs(pool, session, diagram, process, scene->moment->edges, scene->moment->edge_count, &lighting.taken);
    FOR_EACH (arc, &lighting.taken)
        if (lighting.arcs[*arc].light != LIGHT_SELECTED)
            lighting.arcs[*arc].light = LIGHT_TAKEN;
    return lighting;
}
