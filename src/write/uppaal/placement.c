// Positions for UPPAAL's editor, which draws a location as a small circle and an edge as straight lines between nails.
#include "write/layout/figure.h"
#include "write/uppaal/draft.h"

#include <string.h>

enum { CIRCLE_ROOM = 20, WRAPPED_WIDTH = 36 };

static struct spot spot_at(struct point point) {
    return (struct spot){point.x, point.y, true};
}

// Long lines are broken where a blank means nothing.
static void add_wrapped(struct pool *pool, struct draft_label *label, bool is_prose, name_vector *lines) {
    name_vector own = {0};
    for (const char *text = label->text; text && *text; text += *text == '\n') {
        wrap_text(pool, string_tidy(pool, text, strcspn(text, "\n")), WRAPPED_WIDTH, &own);
        text += strcspn(text, "\n");
    }
    if (label->text && (is_prose || !(strstr(label->text, "//") || strchr(label->text, '"'))))
        label->text = string_join(pool, &own, "\n");
    FOR_EACH (line, &own)
        PUSH(pool, lines, *line);
}

static int32_t height_of(const char *text) {
    int32_t height = text ? ROW_PIXELS : 0;
    for (; text && *text; text++)
        height += *text == '\n' ? ROW_PIXELS : 0;
    return height;
}

// The texts go on the left of the circle, since loops are on the right. So the node is twice as wide as they are.
static struct diagram_node node_of(struct pool *pool, struct draft_location *location, bool is_initial) {
    struct diagram_node node = {.is_initial = is_initial, .is_branch_point = location->is_branch_point};
    add_wrapped(pool, &location->invariant, false, &node.detail.lines);
    add_wrapped(pool, &location->rate, false, &node.detail.lines);
    add_wrapped(pool, &location->comment, true, &node.detail.lines);
    const int64_t width = max64(widest_line(&node.detail.lines), location->named ? (int64_t)strlen(location->name) : 0);
    node.name = string_format(pool, "%*s", (int)(2 * (width + CIRCLE_ROOM / COLUMN_PIXELS)), "");
    return node;
}

static void place_location(struct draft_location *location, const struct figure_node *node) {
    struct point corner = node->name.corner;
    struct draft_label *const labels[] = {&location->invariant, &location->rate, &location->comment};
    location->spot = spot_at(node->centre);
    location->name_spot = spot_at(corner);
    corner.y += ROW_PIXELS;
    for (uint32_t i = 0; i < COUNT_OF(labels); i++) {
        labels[i]->spot = spot_at(corner);
        corner.y += height_of(labels[i]->text);
    }
}

// A curve of one piece is a loop, whose control points serve. Of any other, the ends of the pieces do.
static void place_edge(struct pool *pool, struct draft_edge *edge, const struct figure_arc *arc) {
    const struct point *curve = arc->curve.items;
    const bool is_loop = arc->curve.count == 4;
    const uint32_t step = is_loop ? 1 : 3;
    edge->nails.count = 0;
    const uint32_t end =
        is_loop ? arc->curve.count : (uint32_t)max64(0, (int64_t)arc->curve.count - step); // without the arrow's piece
    for (uint32_t i = step; i + step < end; i += step) {
        const bool is_inner = i > step && i + 2 * step < end;
        if (is_loop || !is_inner || curve[i - step].x != curve[i].x || curve[i + step].x != curve[i].x)
            PUSH(pool, &edge->nails, spot_at(curve[i]));
    }
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
        edge->labels[kind].spot = spot_at(arc->labels[kind].corner);
    edge->comment.spot = edge->labels[LABEL_KIND_WEIGHT].spot;
    edge->comment.spot.y += height_of(edge->labels[LABEL_KIND_WEIGHT].text);
}

void draft_place(struct pool *pool, struct draft_template *template) {
    struct diagram diagram = {0};
    bool is_placed = true;
    FOR_EACH (location, &template->locations)
        is_placed &= location->spot.given;
    if (is_placed)
        return;
    for (uint32_t i = 0; i < template->locations.count; i++)
        PUSH(pool, &diagram.nodes, node_of(pool, &template->locations.items[i], i == template->initial));
    FOR_EACH (edge, &template->edges) {
        struct diagram_arc arc = {.source = edge->source, .target = edge->target};
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            add_wrapped(pool, &edge->labels[kind], false, &arc.labels[kind].lines);
        add_wrapped(pool, &edge->comment, true, &arc.labels[LABEL_KIND_WEIGHT].lines);
        PUSH(pool, &diagram.arcs, arc);
    }
    const struct figure figure = figure_of(pool, &diagram);
    for (uint32_t i = 0; i < template->locations.count; i++)
        place_location(&template->locations.items[i], &figure.nodes[i]);
    for (uint32_t i = 0; i < template->edges.count; i++)
        place_edge(pool, &template->edges.items[i], &figure.arcs[i]);
}
