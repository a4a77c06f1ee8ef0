#include "view/picture/grid/path_search.h"

#include <math.h>
#include <stdlib.h>

// A row is twice as high as a column is wide.
enum {
    COLUMN_COST = 2,
    ROW_COST = 4,
    BEND_COST = 12,
    CROSSING_COST = 24,
    BESIDE_NODE_COST = 3,
    BESIDE_LINE_COST = 6,
    TURNED_ARROW_COST = 28,
    JOIN_COST = 8,
    SHARING_COST = 70, // for a fork, and for a join that the author did not draw or that few arcs make
    PARALLEL_COST = 300,
};

enum { FEWEST_TO_JOIN = 3, FARTHEST_FROM_NAILS = 8, MOST_NAILS = 16 };

// States that one arc, and all arcs, may expand. In a large diagram the search is greedy.
enum { EFFORT_FOR_ARC = 60000, EFFORT = 1500000, MANY_ARCS = 80 };

// A state is a cell and the heading in which it is entered.
struct visit {
    uint32_t cost;
    uint16_t arc;    // plus one; the rest is of no use to another
    uint8_t earlier; // the heading in the cell before, or HEADING_COUNT at the start
    bool is_expanded : 1, has_forked : 1;
};

struct path_search {
    struct pool *pool;
    struct grid *grid;
    struct visit *visits;
    VECTOR(uint64_t) heap; // of an estimate and then a state
    uint32_t effort;

    uint32_t arc;
    const struct diagram_arc *ends;
    point_vector guide; // the author's line, if it has nails
    uint32_t join_cost;
    bool has_forked;            // the path that is being extended started on another
    uint32_t least, last_state; // of the best complete path
    struct point beyond;        // the cell of the target or of another path that it ends in
};

struct path_search *path_search_create(struct pool *pool, struct grid *grid) {
    struct path_search *search = NEW(pool, struct path_search);
    *search = (struct path_search){
        pool, grid, NEW_ARRAY(pool, struct visit, HEADING_COUNT * grid->width * grid->height), .effort = EFFORT};
    return search;
}

static void heap_push(struct path_search *search, uint64_t entry) {
    PUSH(search->pool, &search->heap, entry);
    uint64_t *items = search->heap.items;
    uint32_t at = search->heap.count - 1;
    for (; at > 0 && items[(at - 1) / 2] > entry; at = (at - 1) / 2)
        items[at] = items[(at - 1) / 2];
    items[at] = entry;
}

static uint64_t heap_pop(struct path_search *search) {
    uint64_t *items = search->heap.items;
    const uint64_t least = items[0];
    const uint32_t count = --search->heap.count;
    uint32_t at = 0;
    for (uint32_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && items[child + 1] < items[child];
        if (items[child] >= items[count])
            break;
        items[at] = items[child];
    }
    items[at] = items[count];
    return least;
}

static uint32_t state_of(const struct grid *grid, struct point cell, enum heading heading) {
    return (uint32_t)(cell.y * grid->width + cell.x) * HEADING_COUNT + heading;
}

static struct point cell_of(const struct grid *grid, uint32_t state) {
    const int32_t index = (int32_t)(state / HEADING_COUNT);
    return (struct point){index % grid->width, index / grid->width};
}

static uint32_t distance_to_target(const struct path_search *search, struct point cell) {
    const struct rectangle box = rectangle_grow(search->grid->boxes[search->ends->target], 1, 1);
    return (uint32_t)(COLUMN_COST * abs(cell.x - clamp32(cell.x, box.left, box.left + box.width - 1)) +
                      ROW_COST * abs(cell.y - clamp32(cell.y, box.top, box.top + box.height - 1)));
}

static uint32_t distance_to_guide(const struct path_search *search, struct point cell) {
    double least = search->guide.count ? FARTHEST_FROM_NAILS * FARTHEST_FROM_NAILS : 0;
    for (uint32_t i = 1; i < search->guide.count; i++) {
        const struct point from = search->guide.items[i - 1];
        const double dx = search->guide.items[i].x - from.x;
        const double dy = 2 * (search->guide.items[i].y - from.y);
        const double x = cell.x - from.x;
        const double y = 2 * (cell.y - from.y);
        const double projected = dx || dy ? (x * dx + y * dy) / (dx * dx + dy * dy) : 0;
        const double part = projected < 0 ? 0 : projected > 1 ? 1 : projected;
        const double square = (x - part * dx) * (x - part * dx) + (y - part * dy) * (y - part * dy);
        least = square < least ? square : least;
    }
    return (uint32_t)sqrt(least);
}

static uint32_t step_cost(const struct path_search *search, struct point cell, enum heading heading) {
    const struct grid *grid = search->grid;
    const struct grid_cell *entered = grid_at(grid, cell);
    uint32_t cost = (heading % 2 ? ROW_COST : COLUMN_COST) + (heading % 2 + 1) * distance_to_guide(search, cell);
    if (entered->use != CELL_FREE)
        return cost + CROSSING_COST;
    if (heading % 2)
        cost += BESIDE_LINE_COST *
                (uint32_t)((cell.x > 0 && entered[-1].links) + (cell.x + 1 < grid->width && entered[1].links));
    return cost + (entered->borders_node ? (heading % 2 + 1) * BESIDE_NODE_COST : 0);
}

static void reach(struct path_search *search, struct point cell, enum heading heading, uint32_t cost, uint8_t earlier) {
    if (!rectangle_holds(grid_area(search->grid), cell))
        return;
    const struct grid_cell *entered = grid_at(search->grid, cell);
    const bool crosses = entered->use == CELL_LINE && earlier != HEADING_COUNT &&
                         entered->links == (heading % 2 ? LINKS_HORIZONTAL : LINKS_VERTICAL);
    const uint32_t state = state_of(search->grid, cell, heading);
    struct visit *visit = &search->visits[state];
    const bool is_known = visit->arc == search->arc + 1;
    if ((entered->use != CELL_FREE && !crosses) || (is_known && (visit->is_expanded || visit->cost <= cost)))
        return;
    cost += step_cost(search, cell, heading);
    if (is_known && visit->cost <= cost)
        return;
    const uint32_t greed = search->grid->diagram->arcs.count > MANY_ARCS ? 3 : 1;
    *visit = (struct visit){cost, (uint16_t)(search->arc + 1), earlier, false, search->has_forked};
    heap_push(search, (uint64_t)(cost + greed * distance_to_target(search, cell)) << 32 | state);
}

static uint32_t port_cost(struct rectangle box, struct point port, enum heading heading) {
    const bool is_at_end = box.width > 3 && (port.x == box.left || port.x == box.left + box.width - 1);
    return heading % 2 ? (uint32_t)abs(port.x - rectangle_centre(box).x) * 3 / 2 + COLUMN_COST * is_at_end : 0;
}

static void start_at_ports(struct path_search *search) {
    const struct rectangle box = search->grid->boxes[search->ends->source];
    for (struct point port = {box.left, box.top}; port.y < box.top + box.height; port.y++)
        for (port.x = box.left; port.x < box.left + box.width; port.x++)
            for (enum heading heading = 0; heading < HEADING_COUNT; heading++)
                if (is_port(box, port, heading))
                    reach(search, point_step(port, heading), heading, port_cost(box, port, heading), HEADING_COUNT);
}

// Whether a cell is on one line only, and so can take a third link.
static bool can_branch(const struct grid_cell *cell) {
    return cell->use == CELL_LINE && __builtin_popcount(cell->links) == 2;
}

static void start_on_path(struct path_search *search, uint32_t arc) {
    const struct path *path = &search->grid->paths[arc];
    const uint32_t cost =
        search->grid->diagram->arcs.items[arc].target == search->ends->target ? PARALLEL_COST : SHARING_COST;
    if (path->own_end + 1 < path->cells.count)
        return;
    for (uint32_t i = path->own_first; i + 1 < path->own_end; i++)
        for (enum heading heading = 0; heading < HEADING_COUNT; heading++)
            if (can_branch(grid_at(search->grid, path->cells.items[i])))
                reach(search, point_step(path->cells.items[i], heading), heading, cost + ROW_COST * i, HEADING_COUNT);
}

static uint32_t index_on_path(const struct path *path, struct point cell) {
    uint32_t index = 0;
    while (path->cells.items[index].x != cell.x || path->cells.items[index].y != cell.y)
        index++;
    return index;
}

// The cost of ending by a step into a cell of the target, or of a path to it; NONE if that is not possible.
static uint32_t ending_cost(const struct path_search *search, struct point cell, enum heading heading, bool turns) {
    const struct grid *grid = search->grid;
    const struct rectangle box = grid->boxes[search->ends->target];
    if (is_port(box, cell, heading_opposite(heading)))
        return port_cost(box, cell, heading) + (turns ? TURNED_ARROW_COST : 0);
    if (!rectangle_holds(grid_area(grid), cell) || !can_branch(grid_at(grid, cell)) ||
        grid_at(grid, cell)->links & 1 << heading_opposite(heading))
        return NONE;
    const struct diagram_arc *other = &grid->diagram->arcs.items[grid_at(grid, cell)->owner];
    const struct path *path = &grid->paths[grid_at(grid, cell)->owner];
    if (other->target != search->ends->target || other->source == other->target || search->has_forked ||
        path->own_first > 1 || index_on_path(path, cell) <= path->own_first)
        return NONE;
    return (other->source == search->ends->source ? PARALLEL_COST : search->join_cost) + (turns ? BEND_COST : 0) +
           (grid->diagram->is_placed ? 3 : 1) * distance_to_target(search, cell);
}

static void expand(struct path_search *search, uint32_t state) {
    const struct point cell = cell_of(search->grid, state);
    const enum heading entered = state % HEADING_COUNT;
    const uint32_t cost = search->visits[state].cost;
    const bool is_free = grid_at(search->grid, cell)->use == CELL_FREE;
    search->visits[state].is_expanded = true;
    search->has_forked = search->visits[state].has_forked;
    for (enum heading heading = 0; heading < HEADING_COUNT; heading++) {
        const bool turns = heading != entered;
        if (heading == heading_opposite(entered) || (turns && !is_free))
            continue;
        const struct point next = point_step(cell, heading);
        const bool has_room_for_arrow = is_free || !rectangle_holds(search->grid->boxes[search->ends->target], next);
        const uint32_t ending = has_room_for_arrow ? ending_cost(search, next, heading, turns) : NONE;
        if (ending != NONE && cost + ending < search->least) {
            search->least = cost + ending;
            search->last_state = state;
            search->beyond = next;
        }
        reach(search, next, heading, cost + (turns ? BEND_COST : 0), (uint8_t)entered);
    }
}

static void set_guide(struct path_search *search) {
    const point_vector *nails = &search->grid->paths[search->arc].nails;
    search->guide.count = 0;
    if (nails->count == 0)
        return;
    PUSH(search->pool, &search->guide, rectangle_centre(search->grid->boxes[search->ends->source]));
    for (uint32_t i = 0; i < nails->count; i += 1 + nails->count / MOST_NAILS)
        PUSH(search->pool, &search->guide, nails->items[i]);
    PUSH(search->pool, &search->guide, rectangle_centre(search->grid->boxes[search->ends->target]));
}

static void begin(struct path_search *search, uint32_t arc) {
    const struct diagram *diagram = search->grid->diagram;
    const struct diagram_arc *ends = &diagram->arcs.items[arc];
    uint32_t entering = 0;
    uint32_t leaving = 0;
    FOR_EACH (other, &diagram->arcs) {
        entering += other->target == ends->target && other->source != other->target;
        leaving += other->source == ends->target;
    }
    search->arc = arc;
    search->ends = ends;
    search->join_cost = diagram->is_placed || entering < FEWEST_TO_JOIN + (leaving > 0) ? SHARING_COST : JOIN_COST;
    search->least = NONE;
    search->heap.count = 0;
    set_guide(search);
    search->has_forked = false;
    start_at_ports(search);
    search->has_forked = true;
    for (uint32_t i = 0; i < diagram->arcs.count; i++)
        if (diagram->arcs.items[i].source == ends->source && diagram->arcs.items[i].target != ends->source)
            start_on_path(search, i);
}

// The cells that the search found, from the last to the one that the first was entered from.
static point_vector trace_back(const struct path_search *search) {
    point_vector cells = {0};
    struct point cell = cell_of(search->grid, search->last_state);
    for (uint8_t heading = search->last_state % HEADING_COUNT; heading != HEADING_COUNT;) {
        const uint8_t earlier = search->visits[state_of(search->grid, cell, heading)].earlier;
        PUSH(search->pool, &cells, cell);
        cell = point_step(cell, heading_opposite(heading));
        heading = earlier;
    }
    PUSH(search->pool, &cells, cell);
    return cells;
}

static struct path *path_through(const struct grid *grid, struct point cell) {
    return grid_at(grid, cell)->use == CELL_NODE ? NULL : &grid->paths[grid_at(grid, cell)->owner];
}

static void build_path(const struct path_search *search, struct pool *pool) {
    struct path *path = &search->grid->paths[search->arc];
    const point_vector found = trace_back(search);
    struct path *left = path_through(search->grid, LAST(&found));
    struct path *joined = path_through(search->grid, search->beyond);
    if (left) {
        left->own_first = index_on_path(left, LAST(&found)) + 1;
        for (uint32_t i = 0; i + 1 < left->own_first; i++)
            PUSH(pool, &path->cells, left->cells.items[i]);
    }
    path->own_first = path->cells.count + 1;
    for (uint32_t i = found.count; i-- > 0;)
        PUSH(pool, &path->cells, found.items[i]);
    path->own_end = path->cells.count;
    PUSH(pool, &path->cells, search->beyond);
    if (joined) {
        const uint32_t junction = index_on_path(joined, search->beyond);
        joined->own_end = (uint32_t)min64(joined->own_end, junction);
        for (uint32_t i = junction + 1; i < joined->cells.count; i++)
            PUSH(pool, &path->cells, joined->cells.items[i]);
    }
}

void path_search_route(struct path_search *search, struct pool *pool, uint32_t arc) {
    if (search->effort == 0)
        return;
    begin(search, arc);
    for (uint32_t spent = 0; search->heap.count && search->effort && spent < EFFORT_FOR_ARC;) {
        const uint64_t entry = heap_pop(search);
        if (entry >> 32 >= search->least)
            break;
        if (search->visits[(uint32_t)entry].is_expanded)
            continue;
        expand(search, (uint32_t)entry);
        search->effort--;
        spent++;
    }
    if (search->least != NONE)
        build_path(search, pool);
}
