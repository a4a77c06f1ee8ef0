#include "write/layout/spots.h"

#include <stdlib.h>

// In pixels.
enum { LARGEST_DRAWING = 50000, FARTHEST_LABEL = 2000, NEIGHBOUR_DISTANCE = 100 };

struct extent {
    int64_t left, top, right, bottom;
};

static void include(struct extent *extent, int64_t x, int64_t y) {
    *extent = (struct extent){min64(extent->left, x), min64(extent->top, y), max64(extent->right, x),
                              max64(extent->bottom, y)};
}

static struct extent extent_of(const struct diagram *diagram) {
    struct extent extent = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    FOR_EACH (node, &diagram->nodes)
        if (node->spot.given)
            include(&extent, node->spot.x, node->spot.y);
    FOR_EACH (arc, &diagram->arcs)
        FOR_EACH (nail, &arc->nails)
            include(&extent, nail->x, nail->y);
    return extent;
}

// Programs that write models often put all locations at one point.
static uint32_t count_distinct_spots(struct pool *pool, const struct diagram *diagram) {
    struct interner spots = {.pool = pool};
    FOR_EACH (node, &diagram->nodes)
        if (node->spot.given)
            interner_add(&spots, &(struct point){node->spot.x, node->spot.y}, sizeof(struct point));
    return spots.keys.count;
}

static void shift(struct spot *spot, const struct extent *extent) {
    const bool is_near = spot->given && spot->x > extent->left - FARTHEST_LABEL &&
                         spot->x < extent->right + FARTHEST_LABEL && spot->y > extent->top - FARTHEST_LABEL &&
                         spot->y < extent->bottom + FARTHEST_LABEL;
    *spot = is_near ? (struct spot){(int32_t)(spot->x - extent->left), (int32_t)(spot->y - extent->top), true}
                    : (struct spot){0};
}

static void shift_all(struct diagram *diagram, const struct extent *extent) {
    FOR_EACH (node, &diagram->nodes) {
        shift(&node->spot, extent);
        shift(&node->name_spot, extent);
        shift(&node->detail.spot, extent);
    }
    FOR_EACH (arc, &diagram->arcs) {
        FOR_EACH (nail, &arc->nails)
            *nail = (struct point){(int32_t)(nail->x - extent->left), (int32_t)(nail->y - extent->top)};
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            shift(&arc->labels[kind].spot, extent);
    }
}

static struct spot below_neighbours(const struct diagram *diagram, uint32_t node) {
    int64_t x = 0;
    int64_t y = 0;
    int64_t count = 0;
    FOR_EACH (arc, &diagram->arcs) {
        const struct spot other = diagram->nodes.items[arc->source == node ? arc->target : arc->source].spot;
        if ((arc->source == node || arc->target == node) && other.given) {
            x += other.x;
            y += other.y;
            count++;
        }
    }
    count = max64(count, 1);
    return (struct spot){(int32_t)(x / count), (int32_t)(y / count) + NEIGHBOUR_DISTANCE, true};
}

// Moves a node to the right until it is `distance` away from the first `count` nodes that have spots.
static void move_clear(struct diagram *diagram, struct diagram_node *node, uint32_t count, int32_t distance) {
    for (bool moved = true; moved;) {
        moved = false;
        for (const struct diagram_node *other = diagram->nodes.items; other < diagram->nodes.items + count; other++) {
            if (other != node && other->spot.given && abs(other->spot.x - node->spot.x) < distance &&
                abs(other->spot.y - node->spot.y) < distance) {
                node->spot.x = other->spot.x + distance;
                moved = true;
            }
        }
    }
}

void spots_complete(struct pool *pool, struct diagram *diagram) {
    const struct extent extent = extent_of(diagram);
    diagram->is_placed = 2 * count_distinct_spots(pool, diagram) > diagram->nodes.count &&
                         extent.right - extent.left <= LARGEST_DRAWING && extent.bottom - extent.top <= LARGEST_DRAWING;
    if (!diagram->is_placed)
        return;
    shift_all(diagram, &extent);
    for (uint32_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.items[i].spot.given)
            move_clear(diagram, &diagram->nodes.items[i], i, NODE_DISTANCE);
    for (uint32_t i = 0; i < diagram->nodes.count; i++) {
        struct diagram_node *node = &diagram->nodes.items[i];
        if (node->spot.given)
            continue;
        node->spot = below_neighbours(diagram, i);
        node->name_spot.given = node->detail.spot.given = false;
        move_clear(diagram, node, diagram->nodes.count, NEIGHBOUR_DISTANCE);
    }
}
