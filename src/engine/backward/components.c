// Tarjan's algorithm, with a stack of its own.
#include "engine/backward/components.h"

struct visit {
    uint32_t vertex, next_arc, number;
};

struct tarjan {
    struct pool *pool;
    const struct graph *graph;
    const bool *included;
    struct components found;
    uint32_t *lowest; // 0 until visited
    uint32_t visited, finished, placed;
    VECTOR(struct visit) path;
    index_vector open;
};

static void enter(struct tarjan *tarjan, uint32_t vertex) {
    tarjan->lowest[vertex] = ++tarjan->visited;
    PUSH(tarjan->pool, &tarjan->path, (struct visit){vertex, 0, tarjan->visited});
    PUSH(tarjan->pool, &tarjan->open, vertex);
}

static void close_component(struct tarjan *tarjan, uint32_t root) {
    struct components *found = &tarjan->found;
    uint32_t member = NONE;
    while (member != root) {
        member = tarjan->open.items[--tarjan->open.count];
        found->of[member] = found->count;
        found->members[tarjan->placed++] = member;
    }
    found->first[++found->count] = tarjan->placed;
}

static void advance(struct tarjan *tarjan) {
    struct visit *visit = &LAST(&tarjan->path);
    const struct vertex *vertex = &tarjan->graph->vertices.items[visit->vertex];
    if (visit->next_arc == vertex->arc_count) {
        if (tarjan->lowest[visit->vertex] == visit->number)
            close_component(tarjan, visit->vertex);
        tarjan->found.finish[visit->vertex] = tarjan->finished++;
        tarjan->path.count--;
        return;
    }
    const uint32_t target = tarjan->graph->arcs.items[vertex->first_arc + visit->next_arc].target;
    const bool included = !tarjan->included || tarjan->included[target];
    if (included && !tarjan->lowest[target]) { // the arc is looked at again on the way back
        enter(tarjan, target);
        return;
    }
    if (included && tarjan->found.of[target] == NONE && tarjan->lowest[target] < tarjan->lowest[visit->vertex])
        tarjan->lowest[visit->vertex] = tarjan->lowest[target];
    visit->next_arc++;
}

struct components components_find(struct pool *pool, const struct graph *graph, const bool *included) {
    const uint32_t count = graph->vertices.count;
    struct tarjan tarjan = {.pool = pool_child(pool), .graph = graph, .included = included};
    tarjan.lowest = NEW_ARRAY(tarjan.pool, uint32_t, count);
    tarjan.found = (struct components){0, NEW_ARRAY(pool, uint32_t, count), NEW_ARRAY(pool, uint32_t, count),
                                       NEW_ARRAY(pool, uint32_t, count + 1), NEW_ARRAY(pool, uint32_t, count)};
    memset(tarjan.found.of, 0xFF, count * sizeof *tarjan.found.of);
    for (uint32_t root = 0; root < count; root++) {
        if (!tarjan.lowest[root] && (!included || included[root]))
            enter(&tarjan, root);
        while (tarjan.path.count)
            advance(&tarjan);
    }
    pool_destroy(tarjan.pool);
    return tarjan.found;
}

bool component_is_cyclic(const struct components *components, const struct graph *graph, uint32_t component) {
    const uint32_t member = components->members[components->first[component]];
    const struct vertex *vertex = &graph->vertices.items[member];
    for (uint32_t i = 0; i < vertex->arc_count; i++)
        if (components->of[graph->arcs.items[vertex->first_arc + i].target] == component)
            return true;
    return false;
}
