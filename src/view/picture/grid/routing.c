#include "view/picture/grid/routing.h"

#include "view/picture/grid/loops.h"
#include "view/picture/grid/path_search.h"

#include <stdlib.h>

enum { MOST_RETRIED = 8 };

static void mark_box(struct grid *grid, uint32_t node) {
    const struct rectangle box = grid->boxes[node];
    for (int32_t y = box.top - 1; y <= box.top + box.height; y++) {
        for (int32_t x = box.left - 1; x <= box.left + box.width; x++) {
            const struct point point = {x, y};
            if (rectangle_holds(box, point))
                *grid_at(grid, point) = (struct grid_cell){.use = CELL_NODE, .owner = (uint16_t)node};
            else if (rectangle_holds(grid_area(grid), point))
                grid_at(grid, point)->borders_node = true;
        }
    }
}

static void mark_path(struct grid *grid, uint32_t arc) {
    const struct path *path = &grid->paths[arc];
    grid->omitted += path->cells.count == 0;
    for (uint32_t i = 1; i + 1 < path->cells.count; i++) {
        struct grid_cell *cell = grid_at(grid, path->cells.items[i]);
        grid->crossings += cell->use != CELL_FREE && i >= path->own_first && i < path->own_end;
        cell->owner = cell->use == CELL_FREE ? (uint16_t)arc : cell->owner;
        cell->use = i + 2 == path->cells.count ? CELL_ARROWHEAD : CELL_LINE;
        cell->links |= path_links(path, i);
    }
}

static bool is_in_line(const struct grid *grid, uint32_t arc) {
    const struct diagram_arc *ends = &grid->diagram->arcs.items[arc];
    const struct point to = rectangle_centre(grid->boxes[ends->target]);
    struct point at = rectangle_centre(grid->boxes[ends->source]);
    if ((at.x != to.x && at.y != to.y) || (grid->diagram->is_placed && grid->paths[arc].nails.count))
        return false;
    for (; at.x != to.x || at.y != to.y; at = point_step(at, heading_between(at, to))) {
        const struct grid_cell *cell = grid_at(grid, at);
        if (cell->use == CELL_NODE && cell->owner != ends->source && cell->owner != ends->target)
            return false;
    }
    return true;
}

// Arcs that can be straight go first, since a detour would harm them most, and then loops.
static uint32_t priority_of(const struct grid *grid, uint32_t index, enum routing_order order) {
    enum { STRAIGHT = 1, LOOP, OTHER, LONGEST = UINT16_MAX - OTHER };
    const struct diagram_arc *arc = &grid->diagram->arcs.items[index];
    const struct point from = rectangle_centre(grid->boxes[arc->source]);
    const struct point to = rectangle_centre(grid->boxes[arc->target]);
    const uint32_t length = (uint32_t)min32(abs(from.x - to.x) + 3 * abs(from.y - to.y), LONGEST);
    if (arc->source == arc->target)
        return order == ROUTING_ORDER_WRITTEN ? OTHER : LOOP;
    if (is_in_line(grid, index))
        return STRAIGHT;
    return OTHER + (order == ROUTING_ORDER_SHORT_FIRST  ? length
                    : order == ROUTING_ORDER_LONG_FIRST ? LONGEST - length
                                                        : 0);
}

static void route_in_turn(struct pool *pool, struct grid *grid, const uint32_t *queue) {
    const struct diagram *diagram = grid->diagram;
    struct pool *scratch = pool_child(pool);
    struct path_search *search = path_search_create(scratch, grid);
    for (uint32_t i = 0; i < diagram->arcs.count; i++) {
        const uint32_t arc = queue[i] & UINT16_MAX;
        if (diagram->arcs.items[arc].source == diagram->arcs.items[arc].target)
            route_loop(pool, grid, arc);
        else
            path_search_route(search, pool, arc);
        mark_path(grid, arc);
    }
    pool_destroy(scratch);
}

// A copy of a scaled grid with cells for its boxes, and no lines yet.
static struct grid blank_copy(struct pool *pool, struct grid grid) {
    grid.cells = NEW_ARRAY(pool, struct grid_cell, grid.width * grid.height);
    grid.paths = COPY_ARRAY(pool, grid.paths, grid.diagram->arcs.count);
    for (uint32_t node = 0; node < grid.diagram->nodes.count; node++)
        mark_box(&grid, node);
    return grid;
}

// An entry of the queue is a priority and then an arc, in 16 bits each. If a few arcs find their ports taken, they go
// first in a second attempt.
void route_arcs(struct pool *pool, struct grid *grid, enum routing_order order) {
    const uint32_t count = grid->diagram->arcs.count;
    const struct grid scaled = *grid;
    uint32_t *queue = NEW_ARRAY(pool, uint32_t, count);
    *grid = blank_copy(pool, scaled);
    for (uint32_t arc = 0; arc < count; arc++)
        queue[arc] = priority_of(grid, arc, order) << 16 | arc;
    sort_indices(queue, count);
    route_in_turn(pool, grid, queue);
    if (grid->omitted == 0 || grid->omitted > MOST_RETRIED)
        return;
    for (uint32_t i = 0; i < count; i++)
        if (grid->paths[queue[i] & UINT16_MAX].cells.count == 0)
            queue[i] &= UINT16_MAX;
    sort_indices(queue, count);
    struct grid second = blank_copy(pool, scaled);
    route_in_turn(pool, &second, queue);
    *grid = second.omitted < grid->omitted ? second : *grid;
}
