// The zone graph as a poster. A node gives its locations, the variables that are not the same in all, and its zone.
#include "step/describe.h"
#include "view/picture/export/export.h"
#include "view/picture/export/poster.h"
#include "view/picture/export/zone_graph.h"

struct describer {
    struct pool *pool;
    const struct network *network;
    struct zone_graph graph;
    index_vector variables;
};

static void list_changing_variables(struct describer *describer) {
    const struct network *network = describer->network;
    FOR_EACH (slot, &network->variables) {
        const int32_t first = state_value(network, describer->graph.nodes.items[0].state, *slot);
        bool changes = false;
        FOR_EACH (node, &describer->graph.nodes)
            changes |= state_value(network, node->state, *slot) != first;
        if (changes)
            PUSH(describer->pool, &describer->variables, *slot);
    }
}

// The constraints of `zone` that `whole` does not imply; all of them if that is NULL.
static const char *zone_text(const struct describer *describer, const struct frame *frame, const struct zone *zone,
                             const struct zone *whole) {
    constraint_vector placed = {0};
    constraint_vector constraints = {0};
    name_vector texts = {0};
    zone_minimal_constraints(zone, describer->pool, &placed);
    FOR_EACH (constraint, &placed)
        if (!whole || !zone_implies(whole, *constraint))
            PUSH(describer->pool, &constraints,
                 constraint_make(frame->clocks[constraint->left], frame->clocks[constraint->right], constraint->bound));
    describe_conjunction(describer->pool, describer->network,
                         (struct constraints){constraints.items, constraints.count}, &texts);
    return string_join(describer->pool, &texts, " && ");
}

static enum emphasis emphasis_of(const struct zone_node *node) {
    return node->stuck.count == 0                             ? EMPHASIS_NONE
           : federation_covers_zone(&node->stuck, node->zone) ? EMPHASIS_STUCK
                                                              : EMPHASIS_PARTLY_STUCK;
}

static void add_stuck_lines(const struct describer *describer, const struct zone_node *node, name_vector *lines) {
    if (emphasis_of(node) == EMPHASIS_STUCK) {
        PUSH(describer->pool, lines, "DEADLOCK");
        return;
    }
    for (uint32_t i = 0; i < node->stuck.count; i++)
        PUSH(describer->pool, lines,
             string_format(describer->pool, "%s if %s", i ? "or" : "DEADLOCK",
                           zone_text(describer, node->frame, node->stuck.items[i], node->zone)));
}

static struct diagram_node describe_node(const struct describer *describer, const struct zone_node *node) {
    struct pool *pool = describer->pool;
    const struct network *network = describer->network;
    name_vector locations = {0};
    name_vector values = {0};
    for (uint32_t process = 0; process < network->processes.count; process++)
        PUSH(pool, &locations, network->locations.items[state_location(network, node->state, process)].name);
    FOR_EACH (slot, &describer->variables)
        PUSH(pool, &values, describe_assignment(pool, network, *slot, state_value(network, node->state, *slot)));
    struct diagram_node drawn = {string_join(pool, &locations, ", "), .is_initial = node->is_initial};
    const char *zone = zone_text(describer, node->frame, node->zone, NULL);
    if (values.count)
        PUSH(pool, &drawn.detail.lines, string_join(pool, &values, ", "));
    PUSH(pool, &drawn.detail.lines, zone[0] ? zone : "true");
    add_stuck_lines(describer, node, &drawn.detail.lines);
    return drawn;
}

static const char *title_of(const struct describer *describer) {
    name_vector names = {0};
    uint32_t stuck = 0;
    FOR_EACH (process, &describer->network->processes)
        PUSH(describer->pool, &names, process->name);
    FOR_EACH (node, &describer->graph.nodes)
        stuck += node->stuck.count > 0;
    return string_format(describer->pool, "Zone graph of %s: %u node%s, %u with a deadlock",
                         string_join(describer->pool, &names, ", "), describer->graph.nodes.count,
                         describer->graph.nodes.count > 1 ? "s" : "", stuck);
}

static const struct poster *poster_of(struct pool *pool, const struct network *network) {
    struct describer describer = {pool, network, .graph = zone_graph_explore(pool, network)};
    struct diagram *diagram = NEW(pool, struct diagram);
    struct poster *poster = NEW(pool, struct poster);
    enum emphasis *emphases = NEW_ARRAY(pool, enum emphasis, describer.graph.nodes.count);
    list_changing_variables(&describer);
    FOR_EACH (node, &describer.graph.nodes) {
        emphases[diagram->nodes.count] = emphasis_of(node);
        PUSH(pool, &diagram->nodes, describe_node(&describer, node));
    }
    FOR_EACH (arc, &describer.graph.arcs) {
        PUSH(pool, &diagram->arcs, (struct diagram_arc){arc->source, arc->target, .is_dashed = !arc->is_exact});
        PUSH(pool, &LAST(&diagram->arcs).labels[LABEL_KIND_SYNC].lines, arc->label);
    }
    diagram->ranks_by_distance = true;
    PUSH(pool, &poster->panels, (struct panel){title_of(&describer), figure_of(pool, diagram), .emphases = emphases});
    poster_arrange(poster);
    return poster;
}

const char *export_zones_svg(struct pool *pool, const struct session *session) {
    return poster_svg(pool, poster_of(pool, session->network));
}

const char *export_zones_dot(struct pool *pool, const struct session *session) {
    return poster_dot(pool, poster_of(pool, session->network));
}
