#include "view/picture/grid/routing.h"

#include "view/picture/grid/loops.h"
#include "view/picture/grid/path_search.h"

#include <stdlib.h>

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

// Short and straight arcs go first, since a detour would harm them most. Loops come before the other arcs.
static uint32_t priority_of(const struct grid *grid, uint32_t index) {
    const struct diagram_arc *arc = &grid->diagram->arcs.items[index];
    const struct point from = rectangle_centre(grid->boxes[arc->source]);
    const struct point to = rectangle_centre(grid->boxes[arc->target]);
    const int32_t length = abs(from.x - to.x) + 3 * abs(from.y - to.y);
    const bool is_straight = (from.x == to.x || from.y == to.y) && grid->paths[index].nails.count == 0;
    return (uint32_t)min32(is_straight ? length : 2 * length, UINT16_MAX);
}

void route_arcs(struct pool *pool, struct grid *grid) {
    const struct diagram *diagram = grid->diagram;
    struct pool *scratch = pool_child(pool);
    uint32_t *order = NEW_ARRAY(scratch, uint32_t, diagram->arcs.count);
    grid->cells = NEW_ARRAY(pool, struct grid_cell, grid->width * grid->height);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        mark_box(grid, node);
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        order[arc] = priority_of(grid, arc) << 16 | arc;
    sort_indices(order, diagram->arcs.count);
    struct path_search *search = path_search_create(scratch, grid);
    for (uint32_t i = 0; i < diagram->arcs.count; i++) {
        const uint32_t arc = order[i] & UINT16_MAX;
        if (diagram->arcs.items[arc].source == diagram->arcs.items[arc].target)
            route_loop(pool, grid, arc);
        else
            path_search_route(search, pool, arc);
        mark_path(grid, arc);
    }
    pool_destroy(scratch);
}
