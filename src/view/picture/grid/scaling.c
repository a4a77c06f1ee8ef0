#include "view/picture/grid/scaling.h"

#include "view/page.h"
#include "write/layout/spots.h"

#include <math.h>
#include <stdlib.h>

// Coordinates that differ by less than SNAP are meant to be equal. An empty stretch counts as at most LONGEST_GAP.
enum { SNAP = 9, LONGEST_GAP = 400 };

// In columns.
enum { LONGEST_NAME = 40, SHORT_NAME = 9, WIDEST_FOR_PORTS = 41, SIDE_MARGIN = 2 };

// The margins for labels.
enum { LABEL_ROWS = 2, LABEL_COLUMNS = 13 };

// No separation is larger.
enum { FARTHEST_ROWS = 8, FARTHEST_COLUMNS = LONGEST_NAME + 16 };

enum { BISECTIONS = 10 };

// Scales are relative to the size of a character.
static const double largest_scale = 1.6, scrolled_scale = 0.75, zoom_factor = 1.4;

struct stop {
    int32_t pixel;
    double cell;
    index_vector nodes;
};

struct axis {
    bool is_vertical;
    VECTOR(struct stop) stops;
    int32_t *centres; // by node
    int32_t low, high;
};

struct scaler {
    struct pool *pool;
    const struct diagram *diagram;
    const struct sketch *sketch;
    struct scaling scaling;
    struct rectangle *boxes;
    bool *has_loop;
    struct axis x, y;
};

int32_t shown_name_width(const struct diagram_node *node, enum node_form form) {
    const int64_t limit = form == NODE_FORM_DOT ? 0 : form == NODE_FORM_SHORT ? SHORT_NAME : LONGEST_NAME;
    return (int32_t)min64(text_width(node->name), limit);
}

// A node with many arcs is wider, to have a port for each.
static struct rectangle size_box(const struct diagram_node *node, enum node_form form, int32_t ports) {
    if (node->is_branch_point)
        return (struct rectangle){0, 0, 1, 1};
    const int32_t name = shown_name_width(node, form);
    const int32_t text = max32(1, name + (node->urgency == URGENCY_NONE ? 0 : name ? 2 : 1));
    const int32_t wanted = form == NODE_FORM_DOT ? 0 : min32(ports / 2, WIDEST_FOR_PORTS) | 1;
    if (form == NODE_FORM_FRAMED)
        return (struct rectangle){0, 0, max32(text + 4, wanted + 2), 3};
    return (struct rectangle){0, 0, max32(text + (node->is_initial ? 4 : 2), wanted), 1};
}

static void size_boxes(struct scaler *scaler) {
    const struct diagram *diagram = scaler->diagram;
    int32_t *ports = NEW_ARRAY(scaler->pool, int32_t, diagram->nodes.count);
    FOR_EACH (arc, &diagram->arcs) {
        ports[arc->source] += arc->source == arc->target ? 4 : 1;
        ports[arc->target]++;
        scaler->has_loop[arc->source] |= arc->source == arc->target;
    }
    for (uint32_t i = 0; i < diagram->nodes.count; i++)
        scaler->boxes[i] = size_box(&diagram->nodes.items[i], scaler->scaling.form, ports[i]);
}

static int32_t along(const struct axis *axis, struct point point) {
    return axis->is_vertical ? point.y : point.x;
}

// The last stop at or before a coordinate, or else the first.
static struct stop *stop_at(const struct axis *axis, int32_t pixel) {
    uint32_t low = 0;
    for (uint32_t high = axis->stops.count; high - low > 1;) {
        const uint32_t middle = (low + high) / 2;
        *(axis->stops.items[middle].pixel <= pixel ? &low : &high) = middle;
    }
    return &axis->stops.items[low];
}

static void list_stops(const struct scaler *scaler, struct axis *axis) {
    index_vector pixels = {0};
    for (uint32_t i = 0; i < scaler->diagram->nodes.count; i++)
        PUSH(scaler->pool, &pixels, (uint32_t)along(axis, scaler->sketch->nodes[i]));
    for (uint32_t i = 0; i < scaler->diagram->arcs.count; i++)
        FOR_EACH (nail, &scaler->sketch->nails[i])
            PUSH(scaler->pool, &pixels, (uint32_t)along(axis, *nail));
    sort_indices(pixels.items, pixels.count);
    FOR_EACH (pixel, &pixels)
        if (axis->stops.count == 0 || (int32_t)*pixel - LAST(&axis->stops).pixel >= SNAP)
            PUSH(scaler->pool, &axis->stops, (struct stop){.pixel = (int32_t)*pixel});
    for (uint32_t i = 0; i < scaler->diagram->nodes.count; i++)
        PUSH(scaler->pool, &stop_at(axis, along(axis, scaler->sketch->nodes[i]))->nodes, i);
    axis->centres = NEW_ARRAY(scaler->pool, int32_t, scaler->diagram->nodes.count);
}

// The least distance from one node's centre to that of a later one. Rows are settled first, for nodes that lie above
// each other; columns then part whatever has come into the same rows.
static int32_t separation(const struct scaler *scaler, const struct axis *axis, uint32_t first, uint32_t second) {
    const struct rectangle a = scaler->boxes[first];
    const struct rectangle b = scaler->boxes[second];
    const int32_t touching = a.height / 2 + b.height / 2 + 1;
    if (axis->is_vertical) {
        const int32_t dx = abs(scaler->sketch->nodes[first].x - scaler->sketch->nodes[second].x);
        const int32_t dy = scaler->sketch->nodes[second].y - scaler->sketch->nodes[first].y;
        const bool is_above = dy >= NODE_DISTANCE && dx < max32((a.width + b.width) * COLUMN_PIXELS / 2, dy);
        return is_above ? touching + scaler->scaling.spacing : 0;
    }
    const int32_t rows = abs(scaler->y.centres[first] - scaler->y.centres[second]);
    return rows > touching ? 0 : (a.width + 1) / 2 + b.width / 2 + (rows < touching ? 2 + scaler->scaling.spacing : 1);
}

static double push_past_earlier(const struct scaler *scaler, const struct axis *axis, const struct stop *stop) {
    const int32_t reach = axis->is_vertical ? FARTHEST_ROWS : FARTHEST_COLUMNS;
    double cell = stop->cell;
    FOR_EACH (node, &stop->nodes) {
        for (const struct stop *earlier = stop; earlier > axis->stops.items && cell - earlier[-1].cell < reach;) {
            earlier--;
            FOR_EACH (other, &earlier->nodes)
                cell = fmax(cell, axis->centres[*other] + separation(scaler, axis, *other, *node));
        }
    }
    return cell;
}

// Returns the length in cells, with the margins that lines need to pass round the outermost nodes.
static int32_t lay_axis(const struct scaler *scaler, struct axis *axis, double scale) {
    const double cells_per_pixel = scale / (axis->is_vertical ? ROW_PIXELS : COLUMN_PIXELS);
    axis->low = axis->high = 0;
    FOR_EACH (stop, &axis->stops) {
        const bool is_first = stop == axis->stops.items;
        stop->cell = is_first ? 0 : stop[-1].cell + cells_per_pixel * min32(stop->pixel - stop[-1].pixel, LONGEST_GAP);
        stop->cell = push_past_earlier(scaler, axis, stop);
        const int32_t centre = (int32_t)lround(stop->cell);
        axis->high = max32(axis->high, centre);
        FOR_EACH (node, &stop->nodes) {
            const struct rectangle box = scaler->boxes[*node];
            const int32_t reach = axis->is_vertical ? box.height / 2 + 1 + scaler->has_loop[*node] * (scale > 0)
                                                    : box.width / 2 + SIDE_MARGIN;
            axis->centres[*node] = centre;
            axis->low = min32(axis->low, centre - reach);
            axis->high = max32(axis->high, centre + reach);
        }
    }
    return axis->high - axis->low + 1;
}

static double fitting_scale(const struct scaler *scaler, struct axis *axis, int32_t room) {
    if (lay_axis(scaler, axis, 0) > room)
        return scaler->scaling.zoom < 0 ? 0 : axis->is_vertical ? 1 : scrolled_scale;
    double low = 0;
    double high = largest_scale;
    for (uint32_t i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(lay_axis(scaler, axis, middle) <= room ? &low : &high) = middle;
    }
    return low;
}

static int32_t label_margin(const struct axis *axis) {
    return axis->is_vertical ? LABEL_ROWS : LABEL_COLUMNS;
}

// Labels on the outside need room too, so the nodes leave a part of it to them if they can afford to.
static double comfortable_scale(const struct scaler *scaler, struct axis *axis, int32_t room) {
    const double whole = fitting_scale(scaler, axis, room);
    const int32_t inner = room - 2 * label_margin(axis);
    if (scaler->scaling.has_margins && !axis->is_vertical && lay_axis(scaler, axis, 0) <= inner)
        return fitting_scale(scaler, axis, inner);
    if (whole <= 1 || lay_axis(scaler, axis, 1) > inner)
        return fmin(whole, 1);
    return fitting_scale(scaler, axis, inner);
}

// Returns the size of the grid along the axis, in whose middle the drawing then lies.
static int32_t fit_axis(const struct scaler *scaler, struct axis *axis) {
    const int32_t room = along(axis, scaler->scaling.room);
    const int32_t zoom = scaler->scaling.zoom;
    list_stops(scaler, axis);
    const double scale = comfortable_scale(scaler, axis, room);
    const int32_t length =
        lay_axis(scaler, axis, zoom > 0 ? fmax(scale, scrolled_scale) * pow(zoom_factor, zoom) : scale);
    const int32_t margin = zoom > 0 ? 2 * label_margin(axis) : 0;
    const int32_t size = max32(room, length + 2 * margin);
    axis->low -= (size - length) / 2;
    return size;
}

static struct point cell_of_nail(const struct scaler *scaler, struct point nail) {
    return (struct point){(int32_t)lround(stop_at(&scaler->x, nail.x)->cell) - scaler->x.low,
                          (int32_t)lround(stop_at(&scaler->y, nail.y)->cell) - scaler->y.low};
}

static int32_t interpolate(const struct axis *axis, int32_t pixel) {
    const struct stop *stop = stop_at(axis, pixel);
    const double slope = pixel >= stop->pixel && stop != &LAST(&axis->stops)
                             ? (stop[1].cell - stop->cell) / (stop[1].pixel - stop->pixel)
                             : 1.0 / (axis->is_vertical ? ROW_PIXELS : COLUMN_PIXELS);
    return (int32_t)lround(stop->cell + slope * (pixel - stop->pixel)) - axis->low;
}

static struct spot middle_of_labels(const struct scaler *scaler, const struct diagram_arc *arc) {
    struct point sum = {0, 0};
    int32_t count = 0;
    for (const struct caption *label = arc->labels; label < arc->labels + LABEL_KIND_COUNT; label++) {
        if (!scaler->diagram->is_placed || !label->spot.given || label->lines.count == 0)
            continue;
        sum.x += label->spot.x + (int32_t)min64(widest_line(&label->lines), LONGEST_NAME) * COLUMN_PIXELS / 2;
        sum.y += label->spot.y + ROW_PIXELS / 2;
        count++;
    }
    if (count == 0)
        return (struct spot){0};
    return (struct spot){interpolate(&scaler->x, sum.x / count), interpolate(&scaler->y, sum.y / count), true};
}

struct grid scale_sketch(struct pool *pool, const struct diagram *diagram, const struct sketch *sketch,
                         struct scaling scaling) {
    struct grid grid = {diagram, scaling.form, .boxes = NEW_ARRAY(pool, struct rectangle, diagram->nodes.count),
                        .paths = NEW_ARRAY(pool, struct path, diagram->arcs.count)};
    struct scaler scaler = {
        pool, diagram, sketch, scaling, grid.boxes, NEW_ARRAY(pool, bool, diagram->nodes.count), .y.is_vertical = true};
    size_boxes(&scaler);
    grid.height = fit_axis(&scaler, &scaler.y);
    grid.width = fit_axis(&scaler, &scaler.x);
    for (uint32_t i = 0; i < diagram->nodes.count; i++) {
        grid.boxes[i].left = scaler.x.centres[i] - scaler.x.low - grid.boxes[i].width / 2;
        grid.boxes[i].top = scaler.y.centres[i] - scaler.y.low - grid.boxes[i].height / 2;
    }
    for (uint32_t i = 0; (diagram->is_placed || scaling.keeps_nails) && i < diagram->arcs.count; i++) {
        FOR_EACH (nail, &sketch->nails[i])
            PUSH(pool, &grid.paths[i].nails, cell_of_nail(&scaler, *nail));
        grid.paths[i].label_spot = middle_of_labels(&scaler, &diagram->arcs.items[i]);
    }
    return grid;
}
