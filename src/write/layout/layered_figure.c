// A figure in layers from top to bottom. An arc runs straight down through a layer and bends only between two, so it
// meets no node and no label. Its labels are on its right, and loops are on the right of their node.
#include "write/layout/figure.h"
#include "write/layout/layering.h"

#include <stdlib.h>

enum {
    PADDING = 7,
    NODE_GAP = 14,
    LINE_GAP = 9,
    LABEL_GAP = 6,
    LOOP_WIDTH = 34,
    PORT_PITCH = 14,
    LEAST_BEND = 18,
    MOST_BEND = 70
};

struct band {
    int32_t centre, radius;
};

struct placer {
    struct pool *pool;
    struct figure *figure;
    struct layering layering;
    struct band *bands;  // by layer
    index_vector *loops; // by node: its arcs that have no chain, which are drawn from its side
};

static void need_height(struct placer *placer, uint32_t vertex, int32_t height) {
    struct band *band = &placer->bands[placer->layering.vertices.items[vertex].layer];
    band->radius = max32(band->radius, height / 2);
}

// The dummy beside which an arc's labels go: the first, which lies between two layers of nodes.
static uint32_t carrier_of(const index_vector *chain) {
    return chain->items[1];
}

static void size_arc(struct placer *placer, uint32_t index) {
    const struct diagram_arc *written = &placer->figure->diagram->arcs.items[index];
    const index_vector *chain = &placer->layering.chains[index];
    struct figure_arc *arc = &placer->figure->arcs[index];
    if (chain->count == 0) {
        PUSH(placer->pool, &placer->loops[written->source], index);
        return;
    }
    placer->layering.vertices.items[carrier_of(chain)].reach[SIDE_AFTER] += labels_size(arc).x + LABEL_GAP;
    need_height(placer, carrier_of(chain), labels_size(arc).y);
}

static int32_t loop_height(const struct figure_arc *arc) {
    return max32(labels_size(arc).y, ROW_PIXELS) + 2 * LABEL_GAP;
}

static struct point loops_size(const struct placer *placer, uint32_t node) {
    struct point size = {0, 0};
    FOR_EACH (loop, &placer->loops[node]) {
        const struct figure_arc *arc = &placer->figure->arcs[*loop];
        size = (struct point){max32(size.x, LOOP_WIDTH + LABEL_GAP + labels_size(arc).x), size.y + loop_height(arc)};
    }
    return size;
}

static void size_node(struct placer *placer, uint32_t index) {
    const struct diagram_node *written = &placer->figure->diagram->nodes.items[index];
    struct figure_node *node = &placer->figure->nodes[index];
    struct layer_vertex *vertex = &placer->layering.vertices.items[index];
    const struct point name = block_size(&node->name);
    const struct point detail = block_size(&node->detail);
    const struct point loops = loops_size(placer, index);
    const int32_t ports = (int32_t)max64(vertex->neighbours[SIDE_BEFORE].count, vertex->neighbours[SIDE_AFTER].count);
    node->radius =
        (struct point){max32(max32(name.x, detail.x) / 2 + 2 * PADDING, min32(ports, 12) * PORT_PITCH / 2 + PADDING),
                       max32(name.y + detail.y, ROW_PIXELS) / 2 + PADDING};
    if (written->is_branch_point)
        node->radius = (struct point){PADDING, PADDING};
    vertex->reach[SIDE_BEFORE] = node->radius.x + NODE_GAP;
    vertex->reach[SIDE_AFTER] = node->radius.x + loops.x + NODE_GAP;
    need_height(placer, index, max32(2 * node->radius.y, loops.y));
}

// Arcs that move far sideways get more height to do that in.
static void stack_bands(struct placer *placer) {
    const struct layer_vertex *vertices = placer->layering.vertices.items;
    for (uint32_t layer = 1; layer < placer->layering.layers.count; layer++) {
        int32_t shift = 0;
        FOR_EACH (vertex, &placer->layering.layers.items[layer])
            FOR_EACH (above, &vertices[*vertex].neighbours[SIDE_BEFORE])
                shift = max32(shift, abs(vertices[*vertex].position - vertices[*above].position));
        struct band *band = &placer->bands[layer];
        band->centre = band[-1].centre + band[-1].radius + clamp32(shift / 6, LEAST_BEND, MOST_BEND) + band->radius;
    }
}

static void place_node(struct placer *placer, uint32_t index) {
    const struct layer_vertex *vertex = &placer->layering.vertices.items[index];
    struct figure_node *node = &placer->figure->nodes[index];
    const struct point name = block_size(&node->name);
    const struct point detail = block_size(&node->detail);
    node->centre = (struct point){vertex->position, placer->bands[vertex->layer].centre};
    node->name.corner = (struct point){node->centre.x - name.x / 2, node->centre.y - (name.y + detail.y) / 2};
    node->detail.corner = (struct point){node->centre.x - detail.x / 2, node->name.corner.y + name.y};
}

// Where the line to an adjacent dummy meets a node. Ports are in the order of the dummies.
static struct point port_of(const struct placer *placer, uint32_t index, uint32_t dummy) {
    const struct layer_vertex *vertices = placer->layering.vertices.items;
    const struct figure_node *node = &placer->figure->nodes[index];
    const bool is_below = vertices[dummy].layer > vertices[index].layer;
    const index_vector *neighbours = &vertices[index].neighbours[is_below];
    int32_t steps = 0;
    FOR_EACH (other, neighbours) {
        const int32_t position = vertices[*other].position;
        steps += (position > node->centre.x && position <= vertices[dummy].position) -
                 (position < node->centre.x && position >= vertices[dummy].position);
    }
    const int32_t room = max32(0, node->radius.x - PADDING);
    const int32_t pitch = min32(PORT_PITCH, room / max32(1, (int32_t)neighbours->count - 1));
    return (struct point){node->centre.x + clamp32(steps * pitch, -room, room),
                          node->centre.y + (is_below ? node->radius.y : -node->radius.y)};
}

// Leaves and arrives upright.
static void curve_to(struct pool *pool, point_vector *curve, struct point end) {
    const struct point start = LAST(curve);
    if (start.x == end.x && start.y == end.y)
        return;
    PUSH(pool, curve, (struct point){start.x, (start.y + end.y) / 2});
    PUSH(pool, curve, (struct point){end.x, (start.y + end.y) / 2});
    PUSH(pool, curve, end);
}

static void place_chain(struct placer *placer, struct figure_arc *arc, const index_vector *chain) {
    const struct layer_vertex *vertices = placer->layering.vertices.items;
    const uint32_t last = chain->count - 1;
    const struct point start = port_of(placer, chain->items[0], chain->items[1]);
    const struct point end = port_of(placer, chain->items[last], chain->items[last - 1]);
    const int32_t direction = end.y > start.y ? 1 : -1;
    PUSH(placer->pool, &arc->curve, start);
    for (uint32_t i = 0; i <= last; i++) {
        const struct layer_vertex *vertex = &vertices[chain->items[i]];
        const struct band band = placer->bands[vertex->layer];
        const int32_t x = i == 0 ? start.x : i == last ? end.x : vertex->position;
        if (i > 0)
            curve_to(placer->pool, &arc->curve,
                     (struct point){x, band.centre - direction * (band.radius + (i == last) * PADDING)});
        curve_to(placer->pool, &arc->curve, i == last ? end : (struct point){x, band.centre + direction * band.radius});
    }
    const struct layer_vertex *carrier = &vertices[carrier_of(chain)];
    stack_labels(arc, (struct point){carrier->position + LABEL_GAP,
                                     placer->bands[carrier->layer].centre - labels_size(arc).y / 2});
}

static void place_loops(struct placer *placer, uint32_t index) {
    const struct figure_node *node = &placer->figure->nodes[index];
    const int32_t side = node->centre.x + node->radius.x;
    const int32_t total = max32(1, loops_size(placer, index).y);
    int32_t top = -total / 2;
    FOR_EACH (loop, &placer->loops[index]) {
        struct figure_arc *arc = &placer->figure->arcs[*loop];
        const struct figure_node *target = &placer->figure->nodes[placer->figure->diagram->arcs.items[*loop].target];
        const int32_t bottom = top + loop_height(arc);
        const int32_t middle = node->centre.y + (top + bottom) / 2;
        const int32_t spread = min32(2 * node->radius.y - PADDING, total);
        const struct point points[] = {{side, node->centre.y + (int32_t)((int64_t)(top + LABEL_GAP) * spread / total)},
                                       {side + LOOP_WIDTH * 4 / 3, middle - ROW_PIXELS - LABEL_GAP},
                                       {side + LOOP_WIDTH * 4 / 3, middle + ROW_PIXELS + LABEL_GAP},
                                       {target->centre.x + target->radius.x,
                                        target->centre.y + (int32_t)((int64_t)(bottom - LABEL_GAP) * spread / total)}};
        for (uint32_t i = 0; i < COUNT_OF(points); i++)
            PUSH(placer->pool, &arc->curve, points[i]);
        stack_labels(arc, (struct point){side + LOOP_WIDTH + LABEL_GAP, middle - labels_size(arc).y / 2});
        top = bottom;
    }
}

void place_in_layers(struct pool *pool, struct figure *figure) {
    const struct diagram *diagram = figure->diagram;
    struct placer placer = {pool, figure, layering_create(pool, diagram, LAYERING_LABELLED),
                            .loops = NEW_ARRAY(pool, index_vector, diagram->nodes.count)};
    placer.bands = NEW_ARRAY(pool, struct band, placer.layering.layers.count);
    FOR_EACH (vertex, &placer.layering.vertices)
        vertex->reach[SIDE_BEFORE] = vertex->reach[SIDE_AFTER] = LINE_GAP;
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        size_arc(&placer, arc);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        size_node(&placer, node);
    layering_align(pool, &placer.layering);
    stack_bands(&placer);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        place_node(&placer, node);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        place_loops(&placer, node);
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        if (placer.layering.chains[arc].count)
            place_chain(&placer, &figure->arcs[arc], &placer.layering.chains[arc]);
}
