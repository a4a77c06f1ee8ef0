// A figure with the author's coordinates.
#include "write/layout/figure.h"

#include <math.h>

enum { LOCATION_RADIUS = 13, BRANCH_POINT_RADIUS = 5, CORNER_RADIUS = 10, BOW = 28, LOOP_SIZE = 44, GAP = 4 };

static struct point corner_or(struct spot spot, struct point otherwise) {
    return spot.given ? (struct point){spot.x, spot.y} : otherwise;
}

static void place_node(struct figure_node *node, const struct diagram_node *drawn) {
    const int32_t radius = drawn->is_branch_point ? BRANCH_POINT_RADIUS : LOCATION_RADIUS;
    const struct point centre = node->centre = (struct point){drawn->spot.x, drawn->spot.y};
    node->radius = (struct point){radius, radius};
    node->name.corner = corner_or(drawn->name_spot, (struct point){centre.x - block_size(&node->name).x / 2,
                                                                   centre.y - radius - ROW_PIXELS - GAP});
    node->detail.corner = corner_or(
        drawn->detail.spot, (struct point){centre.x - block_size(&node->detail).x / 2, centre.y + radius + GAP});
}

// The point at that distance on the way, but no further than half of it.
static struct point towards(struct point from, struct point to, double distance) {
    const double part = fmin(0.5, distance / fmax(1, hypot(to.x - from.x, to.y - from.y)));
    return (struct point){from.x + (int32_t)lround(part * (to.x - from.x)),
                          from.y + (int32_t)lround(part * (to.y - from.y))};
}

// Arcs without nails between the same nodes would lie on each other, so all but the first get some. `earlier` counts
// those before this one.
static void invent_nails(struct pool *pool, struct point from, struct point to, int32_t earlier, point_vector *line) {
    const double length = hypot(to.x - from.x, to.y - from.y);
    if (length < 1) {
        const int32_t size = LOOP_SIZE + earlier * BOW;
        PUSH(pool, line, (struct point){from.x + size, from.y - size / 2});
        PUSH(pool, line, (struct point){from.x + size, from.y + size / 2});
    } else if (earlier > 0) {
        const bool ascends = from.x != to.x ? from.x < to.x : from.y < to.y;
        const int32_t distance = BOW * ((earlier + 1) / 2);
        const double bow = (ascends == (earlier % 2 == 1) ? distance : -distance) / length;
        PUSH(pool, line,
             (struct point){(from.x + to.x) / 2 - (int32_t)(bow * (to.y - from.y)),
                            (from.y + to.y) / 2 + (int32_t)(bow * (to.x - from.x))});
    }
}

static int32_t count_earlier_without_nails(const struct diagram *diagram, const struct diagram_arc *arc) {
    int32_t count = 0;
    for (const struct diagram_arc *other = diagram->arcs.items; other < arc; other++)
        count += other->nails.count == 0 && ((other->source == arc->source && other->target == arc->target) ||
                                             (other->source == arc->target && other->target == arc->source));
    return count;
}

static void add_segment(struct pool *pool, point_vector *curve, struct point first, struct point second,
                        struct point end) {
    PUSH(pool, curve, first);
    PUSH(pool, curve, second);
    PUSH(pool, curve, end);
}

static point_vector round_corners(struct pool *pool, const point_vector *line) {
    point_vector curve = {0};
    PUSH(pool, &curve, line->items[0]);
    for (const struct point *corner = line->items + 1; corner < &LAST(line); corner++) {
        const struct point before = towards(*corner, corner[-1], CORNER_RADIUS);
        add_segment(pool, &curve, LAST(&curve), before, before);
        add_segment(pool, &curve, *corner, *corner, towards(*corner, corner[1], CORNER_RADIUS));
    }
    add_segment(pool, &curve, LAST(&curve), LAST(&curve), LAST(line));
    return curve;
}

static void place_arc(struct pool *pool, struct figure *figure, uint32_t index) {
    const struct diagram_arc *drawn = &figure->diagram->arcs.items[index];
    const struct figure_node *source = &figure->nodes[drawn->source];
    const struct figure_node *target = &figure->nodes[drawn->target];
    struct figure_arc *arc = &figure->arcs[index];
    point_vector line = {0};
    PUSH(pool, &line, source->centre);
    FOR_EACH (nail, &drawn->nails)
        PUSH(pool, &line, *nail);
    if (drawn->nails.count == 0)
        invent_nails(pool, source->centre, target->centre, count_earlier_without_nails(figure->diagram, drawn), &line);
    PUSH(pool, &line, target->centre);
    const struct point a = line.items[(line.count - 1) / 2];
    const struct point b = line.items[line.count / 2];
    line.items[0] = towards(source->centre, line.items[1], source->radius.x);
    LAST(&line) = towards(target->centre, line.items[line.count - 2], target->radius.x + 1);
    arc->curve = round_corners(pool, &line);
    stack_labels(arc, (struct point){(a.x + b.x) / 2 + GAP, (a.y + b.y) / 2 + GAP});
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
        arc->labels[kind].corner = corner_or(drawn->labels[kind].spot, arc->labels[kind].corner);
}

void place_as_drawn(struct pool *pool, struct figure *figure) {
    for (uint32_t i = 0; i < figure->diagram->nodes.count; i++)
        place_node(&figure->nodes[i], &figure->diagram->nodes.items[i]);
    for (uint32_t i = 0; i < figure->diagram->arcs.count; i++)
        place_arc(pool, figure, i);
}
