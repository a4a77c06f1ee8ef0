// A poster in Graphviz's DOT, where the y axis points up and a pixel is a point.
#include "view/picture/export/escaping.h"
#include "view/picture/export/poster.h"

#include <math.h>

enum { POINTS_PER_INCH = 72, ARROW_LENGTH = 10 };

struct writer {
    struct text dot;
    const struct poster *poster;
    const struct panel *panel;
    uint32_t first_node; // the number of the panel's first, among those of all panels
};

static const char *position(const struct writer *writer, struct point point) {
    return string_format(writer->dot.pool, "%d,%d", point.x + writer->panel->shift.x,
                         writer->poster->size.y - point.y - writer->panel->shift.y);
}

// Without %f, whose decimal mark depends on the locale.
static const char *inches(struct pool *pool, int32_t points) {
    return string_format(pool, "%d.%02d", points / POINTS_PER_INCH, points % POINTS_PER_INCH * 100 / POINTS_PER_INCH);
}

static void add_lines(struct text *label, const struct text_block *block) {
    FOR_EACH (line, &block->lines) {
        text_separate(label, "\\n");
        text_add(label, "%s", escape_for_dot(label->pool, *line));
    }
}

// The middle of the rectangle around those of the blocks that have text.
static struct point middle_of(const struct text_block *blocks, uint32_t count) {
    struct point low = {INT32_MAX, INT32_MAX};
    struct point high = {INT32_MIN, INT32_MIN};
    for (const struct text_block *block = blocks; block < blocks + count; block++) {
        if (block->lines.count == 0)
            continue;
        const struct point size = block_size(block);
        low = (struct point){min32(low.x, block->corner.x), min32(low.y, block->corner.y)};
        high = (struct point){max32(high.x, block->corner.x + size.x), max32(high.y, block->corner.y + size.y)};
    }
    return (struct point){low.x / 2 + high.x / 2, low.y / 2 + high.y / 2};
}

static void add_node(struct writer *writer, uint32_t index) {
    static const char *const marks[] = {[URGENCY_NONE] = "", [URGENCY_URGENT] = "U", [URGENCY_COMMITTED] = "C"};
    static const char *const emphases[] = {
        [EMPHASIS_NONE] = "",
        [EMPHASIS_CURRENT] = ", fillcolor=gold, penwidth=3",
        [EMPHASIS_PARTLY_STUCK] = ", style=\"rounded,filled,dashed\", fillcolor=linen, color=firebrick, penwidth=3",
        [EMPHASIS_STUCK] = ", fillcolor=mistyrose, color=firebrick, penwidth=3"};
    const struct diagram *diagram = writer->panel->figure.diagram;
    const struct diagram_node *written = &diagram->nodes.items[index];
    const struct figure_node *node = &writer->panel->figure.nodes[index];
    struct text label = {.pool = writer->dot.pool};
    add_lines(&label, &node->name);
    add_lines(&label, &node->detail);
    text_add(&writer->dot, "    n%u [", writer->first_node + index);
    if (writer->panel->figure.is_laid_out)
        text_add(&writer->dot, "pos=\"%s\", width=%s, height=%s, ", position(writer, node->centre),
                 inches(label.pool, 2 * node->radius.x), inches(label.pool, 2 * node->radius.y));
    if (!diagram->is_placed && !written->is_branch_point)
        text_add(&writer->dot, "label=\"%s%s%s\"", marks[written->urgency], written->urgency ? ":" : "",
                 text_string(&label));
    else
        text_add(&writer->dot, "shape=circle, fixedsize=shape, label=\"%s\"", marks[written->urgency]);
    if (diagram->is_placed && label.bytes.count)
        text_add(&writer->dot, ", xlabel=\"%s\", xlp=\"%s\"", text_string(&label),
                 position(writer, middle_of(node->name.lines.count ? &node->name : &node->detail, 1)));
    if (written->tooltip)
        text_add(&writer->dot, ", tooltip=\"%s\"", escape_for_dot(label.pool, written->tooltip));
    text_add(&writer->dot, "%s%s];\n", written->is_initial ? ", peripheries=2" : "",
             emphases[writer->panel->emphases[index]]);
}

static bool is_under_arrow(const point_vector *curve, uint32_t index) {
    const struct point point = curve->items[index];
    return index > 0 && index + 4 >= curve->count &&
           hypot(point.x - LAST(curve).x, point.y - LAST(curve).y) < ARROW_LENGTH;
}

// Graphviz wants the spline to end where the arrowhead starts.
static void add_spline(struct writer *writer, const point_vector *curve) {
    const struct point tip = LAST(curve);
    const struct point from = curve->items[curve->count - 2];
    const double part = ARROW_LENGTH / fmax(1, hypot(from.x - tip.x, from.y - tip.y));
    const struct point base = {tip.x + (int32_t)(part * (from.x - tip.x)), tip.y + (int32_t)(part * (from.y - tip.y))};
    text_add(&writer->dot, ", pos=\"e,%s", position(writer, tip));
    for (uint32_t i = 0; i < curve->count; i++)
        text_add(&writer->dot, " %s", position(writer, is_under_arrow(curve, i) ? base : curve->items[i]));
    text_add(&writer->dot, "\"");
}

static void add_arc(struct writer *writer, uint32_t index) {
    const struct diagram_arc *written = &writer->panel->figure.diagram->arcs.items[index];
    const struct figure_arc *arc = &writer->panel->figure.arcs[index];
    struct text label = {.pool = writer->dot.pool};
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
        add_lines(&label, &arc->labels[kind]);
    text_add(&writer->dot, "    n%u -> n%u [", writer->first_node + written->source,
             writer->first_node + written->target);
    text_add(&writer->dot, "label=\"%s\"", text_string(&label));
    if (arc->curve.count && label.bytes.count)
        text_add(&writer->dot, ", lp=\"%s\"", position(writer, middle_of(arc->labels, LABEL_KIND_COUNT)));
    if (arc->curve.count)
        add_spline(writer, &arc->curve);
    text_add(&writer->dot, "%s];\n", written->is_dashed ? ", style=dashed" : "");
}

static void add_cluster(struct writer *writer) {
    const struct panel *panel = writer->panel;
    const struct diagram *diagram = panel->figure.diagram;
    const int32_t top = writer->poster->size.y - panel->corner.y;
    text_add(&writer->dot, "  subgraph cluster%u {\n    graph [label=\"%s\", bb=\"%d,%d,%d,%d\", lp=\"%d,%d\"];\n",
             (uint32_t)(panel - writer->poster->panels.items), escape_for_dot(writer->dot.pool, panel->title),
             panel->corner.x, top - panel->size.y, panel->corner.x + panel->size.x, top,
             panel->corner.x + panel->size.x / 2, top - PANEL_PADDING);
    if (diagram->is_placed)
        text_add(&writer->dot, "    node [fontname=Helvetica];\n    edge [fontname=Helvetica];\n");
    for (uint32_t pass = 0; pass < 2; pass++) // `dot` puts the first node at the top
        for (uint32_t node = 0; node < diagram->nodes.count; node++)
            if (diagram->nodes.items[node].is_initial == (pass == 0))
                add_node(writer, node);
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        add_arc(writer, arc);
    text_add(&writer->dot, "  }\n");
    writer->first_node += diagram->nodes.count;
}

const char *poster_dot(struct pool *pool, const struct poster *poster) {
    struct writer writer = {{.pool = pool}, poster, NULL, 0};
    text_add(&writer.dot,
             "digraph network {\n"
             "  graph [fontname=Helvetica, fontsize=16, color=gray, splines=true, bb=\"0,0,%d,%d\"];\n"
             "  node [fontname=Courier, fontsize=12, shape=box, style=\"rounded,filled\", fillcolor=aliceblue];\n"
             "  edge [fontname=Courier, fontsize=12];\n",
             poster->size.x, poster->size.y);
    FOR_EACH (panel, &poster->panels) {
        writer.panel = panel;
        add_cluster(&writer);
    }
    text_add(&writer.dot, "}\n");
    return text_string(&writer.dot);
}
