// Joins vertices of successive layers into straight blocks that do not cross, packs the blocks, and then moves each
// towards the median of its neighbours.
#include "write/layout/layering.h"

enum { RELAXATIONS = 12 };

struct alignment {
    struct pool *pool;
    const struct layering *layering;
    struct layer_vertex *vertices;
    uint32_t *next;      // by vertex: the one after it in its block, or NONE
    uint32_t *head;      // by vertex: the first of its block
    index_vector packed; // the heads, each after those that lie before it in some layer
};

static void join_unless_crossing(struct alignment *alignment, uint32_t upper, uint32_t lower) {
    const struct layer_vertex *vertices = alignment->vertices;
    if (alignment->next[upper] != NONE)
        return;
    FOR_EACH (other, &alignment->layering->layers.items[vertices[upper].layer]) {
        const uint32_t next = alignment->next[*other];
        if (next != NONE && (next == lower || (vertices[*other].place < vertices[upper].place) !=
                                                  (vertices[next].place < vertices[lower].place)))
            return;
    }
    alignment->next[upper] = lower;
}

static void join_along(struct alignment *alignment, const index_vector *chain, bool descending) {
    for (uint32_t i = 1; i < chain->count; i++) {
        const uint32_t from = chain->items[i - 1];
        const uint32_t to = chain->items[i];
        if ((alignment->vertices[from].layer < alignment->vertices[to].layer) == descending)
            join_unless_crossing(alignment, descending ? from : to, descending ? to : from);
    }
}

static void form_blocks(struct alignment *alignment) {
    const struct layering *layering = alignment->layering;
    for (uint32_t vertex = 0; vertex < layering->vertices.count; vertex++) {
        alignment->next[vertex] = NONE;
        alignment->head[vertex] = vertex;
    }
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t arc = 0; arc < layering->chain_count; arc++)
            join_along(alignment, &layering->chains[arc], pass == 0);
    FOR_EACH (layer, &layering->layers)
        FOR_EACH (vertex, layer)
            if (alignment->next[*vertex] != NONE)
                alignment->head[alignment->next[*vertex]] = alignment->head[*vertex];
}

// The adjacent vertex in the same layer, or NONE.
static uint32_t beside(const struct alignment *alignment, uint32_t vertex, enum side side) {
    const index_vector *layer = &alignment->layering->layers.items[alignment->vertices[vertex].layer];
    const uint32_t place = alignment->vertices[vertex].place + (side == SIDE_AFTER ? 1 : NONE);
    return place < layer->count ? layer->items[place] : NONE;
}

// How far a block can move to one side, if no further than `limit`.
static int32_t limit_of(const struct alignment *alignment, uint32_t head, enum side side, int32_t limit) {
    for (uint32_t vertex = head; vertex != NONE; vertex = alignment->next[vertex]) {
        const uint32_t other = beside(alignment, vertex, side);
        if (other == NONE)
            continue;
        const int32_t position = alignment->vertices[other].position;
        const int32_t distance = alignment->vertices[other].reach[!side] + alignment->vertices[vertex].reach[side];
        limit = side == SIDE_AFTER ? min32(limit, position - distance) : max32(limit, position + distance);
    }
    return limit;
}

static void move_block(struct alignment *alignment, uint32_t head, int32_t position) {
    for (uint32_t vertex = head; vertex != NONE; vertex = alignment->next[vertex])
        alignment->vertices[vertex].position = position;
}

static void pack_blocks(struct alignment *alignment) {
    const uint32_t count = alignment->layering->vertices.count;
    uint32_t *awaited = NEW_ARRAY(alignment->pool, uint32_t, count);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        awaited[alignment->head[vertex]] += alignment->vertices[vertex].place > 0;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (alignment->head[vertex] == vertex && !awaited[vertex])
            PUSH(alignment->pool, &alignment->packed, vertex);
    for (uint32_t i = 0; i < alignment->packed.count; i++) {
        const uint32_t head = alignment->packed.items[i];
        move_block(alignment, head, limit_of(alignment, head, SIDE_BEFORE, 0));
        for (uint32_t vertex = head; vertex != NONE; vertex = alignment->next[vertex]) {
            const uint32_t other = beside(alignment, vertex, SIDE_AFTER);
            if (other != NONE && --awaited[alignment->head[other]] == 0)
                PUSH(alignment->pool, &alignment->packed, alignment->head[other]);
        }
    }
}

static void relax_block(struct alignment *alignment, uint32_t head, index_vector *positions) {
    positions->count = 0;
    for (uint32_t vertex = head; vertex != NONE; vertex = alignment->next[vertex])
        for (uint32_t side = 0; side < 2; side++)
            FOR_EACH (other, &alignment->vertices[vertex].neighbours[side])
                if (alignment->head[*other] != head)
                    PUSH(alignment->pool, positions, (uint32_t)alignment->vertices[*other].position);
    if (positions->count == 0)
        return;
    sort_indices(positions->items, positions->count);
    const int32_t median = (int32_t)positions->items[positions->count / 2];
    const enum side side = median > alignment->vertices[head].position ? SIDE_AFTER : SIDE_BEFORE;
    move_block(alignment, head, limit_of(alignment, head, side, median));
}

void layering_align(struct pool *pool, struct layering *layering) {
    const uint32_t count = layering->vertices.count;
    struct alignment alignment = {pool, layering, layering->vertices.items, NEW_ARRAY(pool, uint32_t, count),
                                  .head = NEW_ARRAY(pool, uint32_t, count)};
    index_vector positions = {0};
    form_blocks(&alignment);
    pack_blocks(&alignment);
    for (uint32_t round = 0; round < RELAXATIONS; round++)
        for (uint32_t i = 0; i < alignment.packed.count; i++)
            relax_block(&alignment, alignment.packed.items[round % 2 ? i : alignment.packed.count - 1 - i], &positions);
}
