#include "engine/backward/sets.h"

state_set_t set_empty(const struct graph *graph) {
    return NEW_ARRAY(graph->pool, struct federation, graph->vertices.count);
}

state_set_t set_everything(const struct graph *graph) {
    state_set_t set = set_empty(graph);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        if (graph->vertices.items[vertex].hull)
            federation_add(&set[vertex], graph->vertices.items[vertex].hull);
    return set;
}

state_set_t set_copy(const struct graph *graph, const struct federation *set) {
    state_set_t copy = set_empty(graph);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        copy[vertex] = federation_copy(&set[vertex]);
    return copy;
}

struct federation vertex_complement(const struct vertex *vertex, const struct federation *points) {
    return vertex->hull ? federation_complement(points, vertex->hull) : (struct federation){0};
}

struct federation vertex_past(const struct vertex *vertex, const struct federation *points) {
    if (!vertex->frame->delays)
        return federation_copy(points);
    struct federation past = {0};
    FOR_EACH (zone, points)
        federation_add_past(&past, *zone, &(struct federation){0}, vertex->hull);
    return past;
}

state_set_t set_complement(const struct graph *graph, const struct federation *set) {
    state_set_t complement = set_empty(graph);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        complement[vertex] = vertex_complement(&graph->vertices.items[vertex], &set[vertex]);
    return complement;
}

void set_destroy(const struct graph *graph, state_set_t set) {
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        federation_clear(&set[vertex]);
    pool_release(graph->pool, set, graph->vertices.count * sizeof *set);
}

void set_intersect(const struct graph *graph, state_set_t set, const struct federation *other) {
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        federation_intersect(&set[vertex], &other[vertex]);
        federation_merge(&set[vertex]);
    }
}

void set_unite(const struct graph *graph, state_set_t set, const struct federation *other) {
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        federation_unite(&set[vertex], &other[vertex]);
        if (other[vertex].count)
            federation_merge(&set[vertex]);
    }
}

bool set_holds_all_starts(const struct graph *graph, const struct federation *set) {
    FOR_EACH (entrance, &graph->entrances)
        if (!federation_covers(&set[entrance->vertex], &entrance->zones))
            return false;
    return true;
}

bool set_holds_some_start(const struct graph *graph, const struct federation *set) {
    bool found = false;
    FOR_EACH (entrance, &graph->entrances) {
        struct federation common = federation_copy(&entrance->zones);
        federation_intersect(&common, &set[entrance->vertex]);
        found |= common.count > 0;
        federation_clear(&common);
    }
    return found;
}

bool set_is_everything(const struct graph *graph, const struct federation *set) {
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        if (graph->vertices.items[vertex].hull &&
            !federation_covers_zone(&set[vertex], graph->vertices.items[vertex].hull))
            return false;
    return true;
}
