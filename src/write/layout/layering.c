#include "write/layout/layering.h"

enum { MOST_VERTICES = 20000 };

struct ranking {
    struct pool *pool;
    const struct diagram *diagram;
    index_vector *leaving; // by node: its arcs
    uint32_t *finish;      // by node: its place in `finished`, or NONE
    bool *seen;
    index_vector finished; // in the order in which a depth-first search leaves them
};

static void search_from(struct ranking *ranking, uint32_t node) {
    if (ranking->seen[node])
        return;
    ranking->seen[node] = true;
    FOR_EACH (arc, &ranking->leaving[node])
        search_from(ranking, ranking->diagram->arcs.items[*arc].target);
    ranking->finish[node] = ranking->finished.count;
    PUSH(ranking->pool, &ranking->finished, node);
}

// The longest path to each node, without the arcs that close a cycle.
static uint32_t *rank_nodes(struct pool *pool, const struct diagram *diagram) {
    const uint32_t count = diagram->nodes.count;
    struct ranking ranking = {pool, diagram, NEW_ARRAY(pool, index_vector, count), NEW_ARRAY(pool, uint32_t, count),
                              .seen = NEW_ARRAY(pool, bool, count)};
    uint32_t *ranks = NEW_ARRAY(pool, uint32_t, count);
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        PUSH(pool, &ranking.leaving[diagram->arcs.items[arc].source], arc);
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t node = 0; node < count; node++)
            if (pass > 0 || diagram->nodes.items[node].is_initial)
                search_from(&ranking, node);
    for (uint32_t i = ranking.finished.count; i-- > 0;) {
        const uint32_t node = ranking.finished.items[i];
        FOR_EACH (arc, &ranking.leaving[node]) {
            const uint32_t target = diagram->arcs.items[*arc].target;
            if (ranking.finish[target] < i)
                ranks[target] = (uint32_t)max64(ranks[target], ranks[node] + 1);
        }
    }
    return ranks;
}

// A node goes further down only to keep it out of the layer of an earlier neighbour.
static uint32_t *rank_by_distance(struct pool *pool, const struct diagram *diagram) {
    uint32_t *ranks = NEW_ARRAY(pool, uint32_t, diagram->nodes.count);
    for (uint32_t node = 0; node < diagram->nodes.count; node++) {
        FOR_EACH (arc, &diagram->arcs)
            if (arc->target == node && arc->source < node && ranks[node] == 0)
                ranks[node] = ranks[arc->source] + 1;
        for (bool collides = true; collides; ranks[node] += collides) {
            collides = false;
            FOR_EACH (arc, &diagram->arcs)
                collides |= max64(arc->source, arc->target) == node && arc->source != arc->target &&
                            ranks[arc->source] == ranks[arc->target];
        }
    }
    return ranks;
}

static uint32_t add_vertex(struct pool *pool, struct layering *layering, uint32_t layer) {
    while (layering->layers.count <= layer)
        PUSH(pool, &layering->layers, (index_vector){0});
    index_vector *members = &layering->layers.items[layer];
    PUSH(pool, &layering->vertices, (struct layer_vertex){.layer = layer, .place = members->count});
    PUSH(pool, members, layering->vertices.count - 1);
    return layering->vertices.count - 1;
}

static void link_vertices(struct pool *pool, struct layering *layering, uint32_t a, uint32_t b) {
    struct layer_vertex *vertices = layering->vertices.items;
    const bool descends = vertices[a].layer < vertices[b].layer;
    FOR_EACH (known, &vertices[a].neighbours[descends])
        if (*known == b)
            return;
    PUSH(pool, &vertices[a].neighbours[descends], b);
    PUSH(pool, &vertices[b].neighbours[!descends], a);
}

// `bundle` is the same for arcs that share their dummies, and `dummies` numbers those by bundle and layer.
static index_vector make_chain(struct pool *pool, struct layering *layering, const struct diagram_arc *arc,
                               uint32_t bundle, struct interner *dummies) {
    const uint32_t first = layering->vertices.items[arc->source].layer;
    const uint32_t last = layering->vertices.items[arc->target].layer;
    const uint32_t span = first < last ? last - first : first - last;
    const uint32_t node_count = layering->vertices.count - dummies->keys.count;
    index_vector chain = {0};
    if (span == 0 || (span > 2 && layering->vertices.count + span > MOST_VERTICES))
        return chain;
    PUSH(pool, &chain, arc->source);
    for (uint32_t step = 1; step <= span; step++) {
        const uint32_t key[] = {bundle, first < last ? first + step : first - step};
        const uint32_t vertex = step == span ? arc->target : node_count + interner_add(dummies, key, sizeof key);
        if (vertex == layering->vertices.count)
            add_vertex(pool, layering, key[1]);
        link_vertices(pool, layering, LAST(&chain), vertex);
        PUSH(pool, &chain, vertex);
    }
    return chain;
}

struct layering layering_create(struct pool *pool, const struct diagram *diagram, enum layering_kind kind) {
    struct layering layering = {
        .vertices = {NEW_ARRAY(pool, struct layer_vertex, diagram->nodes.count), 0, diagram->nodes.count},
        .chains = NEW_ARRAY(pool, index_vector, diagram->arcs.count),
        .chain_count = diagram->arcs.count};
    struct interner dummies = {.pool = pool};
    const uint32_t *ranks = (diagram->ranks_by_distance ? rank_by_distance : rank_nodes)(pool, diagram);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        add_vertex(pool, &layering, kind == LAYERING_LABELLED ? 2 * ranks[node] : ranks[node]);
    for (uint32_t i = 0; i < diagram->arcs.count; i++) {
        const struct diagram_arc *arc = &diagram->arcs.items[i];
        layering.chains[i] = make_chain(pool, &layering, arc, kind == LAYERING_BUNDLED ? arc->target : i, &dummies);
    }
    layering_reduce_crossings(pool, &layering);
    return layering;
}
