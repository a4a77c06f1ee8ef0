#include "view/picture/grid/sketch.h"

#include "view/page.h"
#include "write/layout/layering.h"

#include <math.h>

// In columns.
enum { SHORTEST_LABEL = 4, LONGEST_LABEL = 22, LONGEST_NAME = 40 };

enum { LAYER_PIXELS = 4 * ROW_PIXELS, MOST_BANDS = 3, FEWEST_LAYERS_IN_BAND = 3, BAND_PENALTY = 18 };

struct sketcher {
    struct pool *pool;
    const struct diagram *diagram;
    struct layering layering;
    int32_t *label_widths; // by node: the widest on an arc that leaves it
    struct point *points;  // by vertex
};

static struct sketch empty_sketch(struct pool *pool, const struct diagram *diagram) {
    return (struct sketch){NEW_ARRAY(pool, struct point, diagram->nodes.count),
                           NEW_ARRAY(pool, point_vector, diagram->arcs.count), 0};
}

static struct sketch sketch_as_drawn(struct pool *pool, const struct diagram *diagram) {
    const struct sketch sketch = empty_sketch(pool, diagram);
    for (uint32_t i = 0; i < diagram->nodes.count; i++)
        sketch.nodes[i] = (struct point){diagram->nodes.items[i].spot.x, diagram->nodes.items[i].spot.y};
    for (uint32_t i = 0; i < diagram->arcs.count; i++)
        sketch.nails[i] = diagram->arcs.items[i].nails;
    return sketch;
}

// Where a line turns on its way between a node and an adjacent dummy.
static struct point corner_between(struct point node, struct point dummy, bool is_downwards) {
    return is_downwards ? (struct point){dummy.x, node.y} : (struct point){node.x, dummy.y};
}

static struct sketch sketch_from_points(const struct sketcher *sketcher, bool is_downwards) {
    const struct sketch sketch = empty_sketch(sketcher->pool, sketcher->diagram);
    const struct point *points = sketcher->points;
    for (uint32_t i = 0; i < sketcher->diagram->nodes.count; i++)
        sketch.nodes[i] = points[i];
    for (uint32_t arc = 0; arc < sketcher->diagram->arcs.count; arc++) {
        const index_vector *chain = &sketcher->layering.chains[arc];
        for (uint32_t i = 0; chain->count > 2 && i < chain->count; i++) {
            const uint32_t dummy = chain->items[clamp32((int32_t)i, 1, (int32_t)chain->count - 2)];
            PUSH(sketcher->pool, &sketch.nails[arc],
                 corner_between(points[chain->items[i]], points[dummy], is_downwards));
        }
    }
    return sketch;
}

static int32_t *measure_labels(struct pool *pool, const struct diagram *diagram) {
    int32_t *widths = NEW_ARRAY(pool, int32_t, diagram->nodes.count);
    FOR_EACH (arc, &diagram->arcs)
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            widths[arc->source] =
                max32(widths[arc->source], (int32_t)min64(widest_line(&arc->labels[kind].lines), LONGEST_LABEL));
    return widths;
}

static int32_t node_pixels(const struct sketcher *sketcher, uint32_t node) {
    return ((int32_t)min64(text_width(sketcher->diagram->nodes.items[node].name), LONGEST_NAME) + 4) * COLUMN_PIXELS;
}

static int32_t label_pixels(const struct sketcher *sketcher, uint32_t node) {
    return max32(sketcher->label_widths[node], SHORTEST_LABEL) * COLUMN_PIXELS;
}

static struct sketch sketch_downwards(struct sketcher *sketcher) {
    struct layer_vertex *vertices = sketcher->layering.vertices.items;
    for (uint32_t i = 0; i < sketcher->layering.vertices.count; i++)
        vertices[i].reach[SIDE_BEFORE] = vertices[i].reach[SIDE_AFTER] =
            i < sketcher->diagram->nodes.count ? (node_pixels(sketcher, i) + label_pixels(sketcher, i)) / 2
                                               : 3 * COLUMN_PIXELS;
    layering_align(sketcher->pool, &sketcher->layering);
    for (uint32_t i = 0; i < sketcher->layering.vertices.count; i++)
        sketcher->points[i] = (struct point){vertices[i].position, (int32_t)vertices[i].layer * LAYER_PIXELS};
    return sketch_from_points(sketcher, true);
}

// Every second band runs from right to left, so that it starts below the end of the one before.
static uint32_t column_of(uint32_t layer, uint32_t columns) {
    return layer / columns % 2 ? columns - 1 - layer % columns : layer % columns;
}

static int32_t *place_columns(const struct sketcher *sketcher, uint32_t columns) {
    int32_t *widths = NEW_ARRAY(sketcher->pool, int32_t, columns);
    int32_t *gaps = NEW_ARRAY(sketcher->pool, int32_t, columns + 1); // before each
    int32_t *centres = NEW_ARRAY(sketcher->pool, int32_t, columns);
    for (uint32_t node = 0; node < sketcher->diagram->nodes.count; node++) {
        const uint32_t layer = sketcher->layering.vertices.items[node].layer;
        const uint32_t column = column_of(layer, columns);
        const uint32_t gap = layer / columns % 2 ? column : column + 1;
        widths[column] = max32(widths[column], node_pixels(sketcher, node));
        gaps[gap] = max32(gaps[gap], label_pixels(sketcher, node) + 3 * COLUMN_PIXELS);
    }
    for (uint32_t i = 1; i < columns; i++)
        centres[i] = centres[i - 1] + (widths[i - 1] + widths[i]) / 2 + gaps[i];
    return centres;
}

// Places the layers from `first` in a band below `top`, and returns its bottom.
static int32_t place_band(struct sketcher *sketcher, uint32_t first, uint32_t columns, const int32_t *centres,
                          int32_t top) {
    int32_t low = INT32_MAX;
    int32_t bottom = top;
    FOR_EACH (vertex, &sketcher->layering.vertices)
        if (vertex->layer >= first && vertex->layer < first + columns)
            low = min32(low, vertex->position - vertex->reach[SIDE_BEFORE]);
    for (uint32_t i = 0; i < sketcher->layering.vertices.count; i++) {
        const struct layer_vertex *vertex = &sketcher->layering.vertices.items[i];
        if (vertex->layer < first || vertex->layer >= first + columns)
            continue;
        sketcher->points[i] = (struct point){centres[column_of(vertex->layer, columns)], top + vertex->position - low};
        bottom = max32(bottom, sketcher->points[i].y + vertex->reach[SIDE_AFTER]);
    }
    return bottom;
}

// The more arcs there are for each node, the more of them must find a way from band to band.
static struct sketch sketch_in_bands(struct sketcher *sketcher, uint32_t bands) {
    const uint32_t layers = sketcher->layering.layers.count;
    const uint32_t columns = (layers + bands - 1) / bands;
    const int32_t *centres = place_columns(sketcher, columns);
    int32_t top = 0;
    for (uint32_t first = 0; first < layers; first += columns)
        top = place_band(sketcher, first, columns, centres, top) + ROW_PIXELS;
    struct sketch sketch = sketch_from_points(sketcher, false);
    const double density = fmin((double)sketcher->diagram->arcs.count / sketcher->diagram->nodes.count, 3);
    sketch.penalty = (int32_t)((bands - 1) * BAND_PENALTY * density * density);
    return sketch;
}

sketch_vector sketches_of(struct pool *pool, const struct diagram *diagram) {
    sketch_vector sketches = {0};
    if (diagram->is_placed) {
        PUSH(pool, &sketches, sketch_as_drawn(pool, diagram));
        return sketches;
    }
    struct sketcher sketcher = {pool, diagram, layering_create(pool, diagram, LAYERING_BUNDLED),
                                measure_labels(pool, diagram), NULL};
    struct layer_vertex *vertices = sketcher.layering.vertices.items;
    sketcher.points = NEW_ARRAY(pool, struct point, sketcher.layering.vertices.count);
    PUSH(pool, &sketches, sketch_downwards(&sketcher));
    for (uint32_t i = 0; i < sketcher.layering.vertices.count; i++)
        vertices[i].reach[SIDE_BEFORE] = vertices[i].reach[SIDE_AFTER] =
            i < diagram->nodes.count ? LAYER_PIXELS / 2 : LAYER_PIXELS / 4;
    layering_align(pool, &sketcher.layering);
    for (uint32_t bands = 1; bands <= MOST_BANDS; bands++)
        if (bands == 1 || sketcher.layering.layers.count >= bands * FEWEST_LAYERS_IN_BAND)
            PUSH(pool, &sketches, sketch_in_bands(&sketcher, bands));
    return sketches;
}
