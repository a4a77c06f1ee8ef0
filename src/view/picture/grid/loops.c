#include "view/picture/grid/loops.h"

#include <stdlib.h>

enum { WIDEST_LOOP = 12, HIGHEST_LOOP = 6, MOST_CELLS = 2 * (WIDEST_LOOP + HIGHEST_LOOP + 2) };

// A loop that takes the port at a node's side is in the way of the most direct arcs.
enum { SIDE_PORT_COST = 4, CROSSING_COST = 12 };

// One side of the rectangle lies in the middle row of the box.
struct loop {
    int32_t left, right, row;
};

struct outline {
    struct point cells[MOST_CELLS];
    uint32_t count;
};

// The cells from the box round to the box again.
static struct outline outline_of(struct rectangle box, struct loop loop) {
    const int32_t base = rectangle_centre(box).y;
    const int32_t inside = clamp32(loop.left, box.left, box.left + box.width - 1);
    const struct point corners[] = {
        {loop.left, base}, {loop.left, loop.row}, {loop.right, loop.row}, {loop.right, base}, {inside, base}};
    struct outline outline = {{{inside, base}}, 1};
    struct point at = outline.cells[0];
    for (const struct point *corner = corners; corner < corners + COUNT_OF(corners); corner++) {
        while (at.x != corner->x || at.y != corner->y) {
            at = point_step(at, heading_between(at, *corner));
            const bool is_inside = rectangle_holds(box, at);
            outline.count -= is_inside && outline.count == 1;
            outline.cells[outline.count++] = at;
            if (is_inside && outline.count > 1)
                return outline;
        }
    }
    return outline;
}

// INT32_MAX if the way is not free.
static int32_t cost_of_cells(const struct grid *grid, struct rectangle box, struct outline *outline) {
    const struct point *cells = outline->cells;
    const struct path path = {.cells = {outline->cells, outline->count, 0}};
    const uint32_t last = outline->count - 1;
    const enum heading out = heading_between(cells[0], cells[1]);
    const enum heading back = heading_between(cells[last], cells[last - 1]);
    int32_t cost = SIDE_PORT_COST * ((out % 2 == 0) + (back % 2 == 0));
    if (!is_port(box, cells[0], out) || !is_port(box, cells[last], back))
        return INT32_MAX;
    for (uint32_t i = 1; i < last; i++) {
        if (!rectangle_holds(grid_area(grid), cells[i]))
            return INT32_MAX;
        const struct grid_cell *cell = grid_at(grid, cells[i]);
        const uint8_t links = path_links(&path, i);
        const bool crosses = cell->use == CELL_LINE && i + 1 < last &&
                             cell->links + links == LINKS_HORIZONTAL + LINKS_VERTICAL &&
                             (links == LINKS_HORIZONTAL || links == LINKS_VERTICAL);
        if (cell->use != CELL_FREE && !crosses)
            return INT32_MAX;
        cost +=
            crosses ? CROSSING_COST : 2 * (cell->borders_node && !rectangle_holds(rectangle_grow(box, 1, 1), cells[i]));
    }
    return cost;
}

// The rectangle round the nails; without nails, a small one on the right of the box's top.
static struct loop wished_loop(struct rectangle box, const point_vector *nails) {
    const struct point centre = rectangle_centre(box);
    const int32_t right = box.left + box.width - 1 - (box.height > 1);
    if (nails->count == 0)
        return (struct loop){right - 2, right, box.top - 2};
    struct loop wish = {INT32_MAX, INT32_MIN, centre.y};
    FOR_EACH (nail, nails) {
        wish.left = min32(wish.left, nail->x);
        wish.right = max32(wish.right, nail->x);
        wish.row = abs(nail->y - centre.y) > abs(wish.row - centre.y) ? nail->y : wish.row;
    }
    return wish;
}

static int32_t unlikeness(struct rectangle box, struct loop loop, struct loop wish, bool is_drawn) {
    const int32_t base = rectangle_centre(box).y;
    const int32_t rows = is_drawn ? abs(loop.row - wish.row) : abs(abs(loop.row - base) - abs(wish.row - base));
    const bool is_flat = loop.row == box.top - 1 || loop.row == box.top + box.height;
    return abs(loop.left - wish.left) + abs(loop.right - wish.right) + 2 * rows + (loop.row > base) + 3 * is_flat;
}

void route_loop(struct pool *pool, struct grid *grid, uint32_t arc) {
    struct path *path = &grid->paths[arc];
    const struct rectangle box = grid->boxes[grid->diagram->arcs.items[arc].source];
    const struct loop wish = wished_loop(box, &path->nails);
    const int32_t base = rectangle_centre(box).y;
    const int32_t end = box.left + box.width;
    struct outline best = {.count = 0};
    int64_t least = INT32_MAX;
    for (int32_t row = base - HIGHEST_LOOP; row <= base + HIGHEST_LOOP; row++) {
        for (int32_t left = box.left - WIDEST_LOOP; left < end && abs(row - base) > box.height / 2; left++) {
            for (int32_t right = max32(left + 2, box.left); right <= left + WIDEST_LOOP; right++) {
                const struct loop loop = {left, right, row};
                const int64_t cost = unlikeness(box, loop, wish, path->nails.count > 0);
                if (cost >= least || (left < box.left && right >= end))
                    continue;
                struct outline outline = outline_of(box, loop);
                const int64_t total = cost + cost_of_cells(grid, box, &outline);
                best = total < least ? outline : best;
                least = min64(least, total);
            }
        }
    }
    for (uint32_t i = 0; i < best.count; i++)
        PUSH(pool, &path->cells, best.cells[i]);
    path->own_first = 1;
    path->own_end = best.count ? best.count - 1 : 0;
}
