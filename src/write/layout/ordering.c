// Orders the layers by the barycentres of neighbours and by swaps, from several starts, and keeps the best order.
#include "base/random.h"
#include "write/layout/layering.h"

#include <stdlib.h>

// A small graph gets more starts: as many as keep starts times vertices within the effort.
enum { SWEEPS = 8, MOST_STARTS = 16, EFFORT = 1500 };

struct keyed_vertex {
    double key;
    uint32_t place, vertex;
};

struct ordering {
    struct layering *layering;
    struct layer_vertex *vertices;
    struct keyed_vertex *keyed;
    uint32_t *tree; // a Fenwick tree over the places of a layer
    uint32_t *best; // by vertex: its place
    uint64_t fewest;
};

static int compare_keys(const void *a, const void *b) {
    const struct keyed_vertex *first = a;
    const struct keyed_vertex *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return (first->place > second->place) - (first->place < second->place);
}

static void sort_layer(struct ordering *ordering, index_vector *layer) {
    qsort(ordering->keyed, layer->count, sizeof *ordering->keyed, compare_keys);
    for (uint32_t place = 0; place < layer->count; place++) {
        layer->items[place] = ordering->keyed[place].vertex;
        ordering->vertices[layer->items[place]].place = place;
    }
}

static void sort_by_barycentre(struct ordering *ordering, index_vector *layer, enum side side) {
    for (uint32_t place = 0; place < layer->count; place++) {
        const index_vector *neighbours = &ordering->vertices[layer->items[place]].neighbours[side];
        double sum = 0;
        FOR_EACH (neighbour, neighbours)
            sum += ordering->vertices[*neighbour].place;
        ordering->keyed[place] =
            (struct keyed_vertex){neighbours->count ? sum / neighbours->count : place, place, layer->items[place]};
    }
    sort_layer(ordering, layer);
}

// How many crossings fewer there are once two adjacent vertices are swapped.
static int64_t gain_of_swap(const struct layer_vertex *vertices, uint32_t first, uint32_t second) {
    int64_t gain = 0;
    for (uint32_t side = 0; side < 2; side++)
        FOR_EACH (a, &vertices[first].neighbours[side])
            FOR_EACH (b, &vertices[second].neighbours[side])
                gain += (vertices[*a].place > vertices[*b].place) - (vertices[*a].place < vertices[*b].place);
    return gain;
}

static void swap_adjacent(struct ordering *ordering, index_vector *layer) {
    for (uint32_t place = 0; place + 1 < layer->count; place++) {
        const uint32_t first = layer->items[place];
        const uint32_t second = layer->items[place + 1];
        if (gain_of_swap(ordering->vertices, first, second) <= 0)
            continue;
        layer->items[ordering->vertices[second].place = place] = second;
        layer->items[ordering->vertices[first].place = place + 1] = first;
    }
}

static uint64_t crossings_after(struct ordering *ordering, const index_vector *layer) {
    const uint32_t width = layer[1].count;
    uint64_t crossings = 0;
    for (uint32_t i = 0; i <= width; i++)
        ordering->tree[i] = 0;
    FOR_EACH (vertex, layer) {
        const index_vector *neighbours = &ordering->vertices[*vertex].neighbours[SIDE_AFTER];
        FOR_EACH (neighbour, neighbours)
            for (uint32_t i = width - ordering->vertices[*neighbour].place - 1; i > 0; i &= i - 1)
                crossings += ordering->tree[i];
        FOR_EACH (neighbour, neighbours)
            for (uint32_t i = width - ordering->vertices[*neighbour].place; i <= width; i += i & -i)
                ordering->tree[i]++;
    }
    return crossings;
}

static void keep_if_best(struct ordering *ordering) {
    const struct layering *layering = ordering->layering;
    uint64_t crossings = 0;
    for (uint32_t layer = 0; layer + 1 < layering->layers.count; layer++)
        crossings += crossings_after(ordering, &layering->layers.items[layer]);
    if (crossings >= ordering->fewest)
        return;
    ordering->fewest = crossings;
    for (uint32_t vertex = 0; vertex < layering->vertices.count; vertex++)
        ordering->best[vertex] = ordering->vertices[vertex].place;
}

static void sweep(struct ordering *ordering, enum side side) {
    const uint32_t count = ordering->layering->layers.count;
    for (uint32_t i = 1; i < count; i++)
        sort_by_barycentre(ordering, &ordering->layering->layers.items[side == SIDE_BEFORE ? i : count - 1 - i], side);
    FOR_EACH (layer, &ordering->layering->layers)
        swap_adjacent(ordering, layer);
    keep_if_best(ordering);
}

static void shuffle(struct ordering *ordering, struct random *random) {
    FOR_EACH (layer, &ordering->layering->layers) {
        for (uint32_t place = 0; place < layer->count; place++)
            ordering->keyed[place] =
                (struct keyed_vertex){(double)random_below(random, UINT16_MAX), place, layer->items[place]};
        sort_layer(ordering, layer);
    }
}

void layering_reduce_crossings(struct pool *pool, struct layering *layering) {
    const uint32_t count = layering->vertices.count;
    struct ordering ordering = {layering,
                                layering->vertices.items,
                                NEW_ARRAY(pool, struct keyed_vertex, count),
                                NEW_ARRAY(pool, uint32_t, count + 1),
                                NEW_ARRAY(pool, uint32_t, count),
                                UINT64_MAX};
    struct random random = {1};
    keep_if_best(&ordering);
    for (uint32_t start = 0; start < MOST_STARTS && start * count < EFFORT && ordering.fewest; start++) {
        for (uint32_t i = 0; i < SWEEPS; i++)
            sweep(&ordering, (i + start) % 2 ? SIDE_AFTER : SIDE_BEFORE);
        shuffle(&ordering, &random);
    }
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        ordering.vertices[vertex].place = ordering.best[vertex];
        layering->layers.items[ordering.vertices[vertex].layer].items[ordering.best[vertex]] = vertex;
    }
}
