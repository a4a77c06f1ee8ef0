#include "write/layout/figure.h"

enum { WRAPPED_WIDTH = 36 };

struct bounds {
    struct point low, high;
};

static void include(struct bounds *bounds, struct point corner, struct point size) {
    bounds->low = (struct point){min32(bounds->low.x, corner.x), min32(bounds->low.y, corner.y)};
    bounds->high = (struct point){max32(bounds->high.x, corner.x + size.x), max32(bounds->high.y, corner.y + size.y)};
}

static void include_block(struct bounds *bounds, const struct text_block *block) {
    if (block->lines.count)
        include(bounds, block->corner, block_size(block));
}

static void measure(struct figure *figure) {
    struct bounds bounds = {figure->nodes[0].centre, figure->nodes[0].centre};
    for (const struct figure_node *node = figure->nodes; node < figure->nodes + figure->diagram->nodes.count; node++) {
        include(&bounds, (struct point){node->centre.x - node->radius.x, node->centre.y - node->radius.y},
                (struct point){2 * node->radius.x, 2 * node->radius.y});
        include_block(&bounds, &node->name);
        include_block(&bounds, &node->detail);
    }
    for (const struct figure_arc *arc = figure->arcs; arc < figure->arcs + figure->diagram->arcs.count; arc++) {
        FOR_EACH (point, &arc->curve)
            include(&bounds, *point, (struct point){0, 0});
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            include_block(&bounds, &arc->labels[kind]);
    }
    figure->origin = bounds.low;
    figure->size = (struct point){bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y};
}

// Long lines are broken, unless the author has placed them.
static name_vector lines_of(struct pool *pool, const struct diagram *diagram, const struct caption *caption) {
    name_vector lines = {0};
    FOR_EACH (line, &caption->lines)
        wrap_text(pool, *line, diagram->is_placed ? UINT32_MAX : WRAPPED_WIDTH, &lines);
    return lines;
}

struct figure figure_without_layout(struct pool *pool, const struct diagram *diagram) {
    const struct figure figure = {diagram, NEW_ARRAY(pool, struct figure_node, diagram->nodes.count),
                                  .arcs = NEW_ARRAY(pool, struct figure_arc, diagram->arcs.count)};
    for (uint32_t i = 0; i < diagram->nodes.count; i++) {
        if (diagram->nodes.items[i].name[0])
            PUSH(pool, &figure.nodes[i].name.lines, diagram->nodes.items[i].name);
        figure.nodes[i].detail.lines = lines_of(pool, diagram, &diagram->nodes.items[i].detail);
    }
    for (uint32_t i = 0; i < diagram->arcs.count; i++)
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            figure.arcs[i].labels[kind].lines = lines_of(pool, diagram, &diagram->arcs.items[i].labels[kind]);
    return figure;
}

struct figure figure_of(struct pool *pool, const struct diagram *diagram) {
    struct figure figure = figure_without_layout(pool, diagram);
    (diagram->is_placed ? place_as_drawn : place_in_layers)(pool, &figure);
    measure(&figure);
    figure.is_laid_out = true;
    return figure;
}
