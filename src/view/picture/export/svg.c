// A poster as SVG. Labels have the colours that UPPAAL gives them.
#include "view/picture/export/escaping.h"
#include "view/picture/export/poster.h"

enum { BASELINE = 12, INITIAL_INSET = 3, BOX_CORNER = 11, BADGE_RADIUS = 8 };

static const char style[] =
    "<style>\n"
    "text{font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:13px;fill:#1f2933}\n"
    ".drawn text{font-family:'DejaVu Sans Condensed',Helvetica,Arial,sans-serif;font-size:12px}\n"
    ".drawn>text{stroke:#fff;stroke-width:3;stroke-linejoin:round;paint-order:stroke}\n"
    ".page{fill:#f1f3f6} .panel{fill:#fff;stroke:#d5dae1} text.title{font-size:16px;font-weight:bold}\n"
    ".node{fill:#e8eefb;stroke:#34507f;stroke-width:1.3} .inner{fill:none;stroke:#34507f}\n"
    ".current{fill:#ffd966;stroke:#8a5a00;stroke-width:3} .stuck{fill:#fbd5d5;stroke:#b01c2e;stroke-width:3}\n"
    ".partly-stuck{fill:#fdeedd;stroke:#b01c2e;stroke-width:2.5;stroke-dasharray:7 4} "
    ".badge{fill:#fff;stroke:#34507f}\n"
    ".edge{fill:none;stroke:#56616f;stroke-width:1.2;marker-end:url(#edge)} .dashed{stroke-dasharray:6 4}\n"
    ".enabled{stroke:#1a7f37;stroke-width:2.2;marker-end:url(#enabled)}\n"
    ".selected{stroke:#1a7f37;stroke-width:3.4;marker-end:url(#enabled)}\n"
    ".taken{stroke:#b0249a;stroke-width:3.4;marker-end:url(#taken)}\n"
    "text.name{font-weight:bold} text.mark{font-weight:bold;font-size:11px;text-anchor:middle}\n"
    ".boxed .name,.boxed .detail{text-anchor:middle} text.detail{fill:#8b2f97} text.select{fill:#8a7400}\n"
    "text.guard{fill:#23792f} text.sync{fill:#087f8c} text.update{fill:#27359b} text.weight{fill:#a8560a}\n"
    "</style>\n";

static void add_marker(struct text *svg, const char *name, const char *colour, int32_t size) {
    text_add(svg,
             "<marker id=\"%s\" viewBox=\"0 0 10 8\" refX=\"8.5\" refY=\"4\" markerUnits=\"userSpaceOnUse\" "
             "markerWidth=\"%d\" markerHeight=\"%d\" orient=\"auto\"><path d=\"M0 0L10 4L0 8L2 4z\" "
             "fill=\"%s\"/></marker>\n",
             name, size, size, colour);
}

static void add_text(struct text *svg, const char *class, struct point at, const char *text) {
    text_add(svg, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>\n", class, at.x, at.y,
             escape_for_xml(svg->pool, text));
}

static void add_block(struct text *svg, const char *class, const struct text_block *block, int32_t x) {
    for (uint32_t i = 0; i < block->lines.count; i++)
        add_text(svg, class, (struct point){x, block->corner.y + (int32_t)i * ROW_PIXELS + BASELINE},
                 block->lines.items[i]);
}

static void add_outline(struct text *svg, const char *class, const struct figure_node *node, int32_t inset) {
    const struct point radius = {node->radius.x - inset, node->radius.y - inset};
    text_add(svg, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\"/>\n", class,
             node->centre.x - radius.x, node->centre.y - radius.y, 2 * radius.x, 2 * radius.y,
             radius.x == radius.y && radius.x < 2 * BOX_CORNER ? radius.x : BOX_CORNER - inset);
}

// The letter is inside a circle, and on the corner of a box.
static void add_urgency(struct text *svg, const struct figure_node *node, enum urgency urgency, bool is_boxed) {
    struct point at = node->centre;
    if (is_boxed) {
        at = (struct point){at.x - node->radius.x, at.y - node->radius.y + BADGE_RADIUS / 2};
        text_add(svg, "<circle class=\"badge\" cx=\"%d\" cy=\"%d\" r=\"%d\"/>\n", at.x, at.y, BADGE_RADIUS);
    }
    add_text(svg, "mark", (struct point){at.x, at.y + BADGE_RADIUS / 2}, urgency == URGENCY_URGENT ? "U" : "C");
}

static void add_node(struct text *svg, const struct panel *panel, uint32_t index) {
    static const char *const classes[] = {[EMPHASIS_NONE] = "node",
                                          [EMPHASIS_CURRENT] = "node current",
                                          [EMPHASIS_PARTLY_STUCK] = "node partly-stuck",
                                          [EMPHASIS_STUCK] = "node stuck"};
    const struct diagram_node *written = &panel->figure.diagram->nodes.items[index];
    const struct figure_node *node = &panel->figure.nodes[index];
    const bool is_boxed = !panel->figure.diagram->is_placed;
    text_add(svg, "<g>\n");
    if (written->tooltip)
        text_add(svg, "<title>%s</title>\n", escape_for_xml(svg->pool, written->tooltip));
    add_outline(svg, classes[panel->emphases[index]], node, 0);
    if (written->is_initial)
        add_outline(svg, "inner", node, INITIAL_INSET + (panel->emphases[index] != EMPHASIS_NONE));
    if (written->urgency != URGENCY_NONE)
        add_urgency(svg, node, written->urgency, is_boxed);
    add_block(svg, "name", &node->name, is_boxed ? node->centre.x : node->name.corner.x);
    add_block(svg, "detail", &node->detail, is_boxed ? node->centre.x : node->detail.corner.x);
    text_add(svg, "</g>\n");
}

static void add_curve(struct text *svg, const struct panel *panel, uint32_t index) {
    static const char *const lights[LIGHT_COUNT] = {
        [LIGHT_NONE] = "", [LIGHT_ENABLED] = " enabled", [LIGHT_TAKEN] = " taken", [LIGHT_SELECTED] = " selected"};
    const struct diagram *diagram = panel->figure.diagram;
    const struct diagram_arc *written = &diagram->arcs.items[index];
    const point_vector *curve = &panel->figure.arcs[index].curve;
    text_add(svg, "<path class=\"edge%s%s\" d=\"", lights[panel->arcs ? panel->arcs[index].light : LIGHT_NONE],
             written->is_dashed || diagram->nodes.items[written->source].is_branch_point ? " dashed" : "");
    for (uint32_t i = 0; i < curve->count; i++)
        text_add(svg, "%s%d %d", i == 0 ? "M" : i % 3 == 1 ? "C" : " ", curve->items[i].x, curve->items[i].y);
    text_add(svg, "\"/>\n");
}

static void add_panel(struct text *svg, const struct panel *panel) {
    static const char *const classes[LABEL_KIND_COUNT] = {"select", "guard", "sync", "update", "weight"};
    const struct diagram *diagram = panel->figure.diagram;
    text_add(svg, "<rect class=\"panel\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"8\"/>\n", panel->corner.x,
             panel->corner.y, panel->size.x, panel->size.y);
    add_text(svg, "title", (struct point){panel->corner.x + PANEL_PADDING, panel->corner.y + TITLE_HEIGHT},
             panel->title);
    text_add(svg, "<g class=\"%s\" transform=\"translate(%d %d)\">\n", diagram->is_placed ? "drawn" : "boxed",
             panel->shift.x, panel->shift.y);
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        add_curve(svg, panel, arc);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        add_node(svg, panel, node);
    for (const struct figure_arc *arc = panel->figure.arcs; arc < panel->figure.arcs + diagram->arcs.count; arc++)
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            add_block(svg, classes[kind], &arc->labels[kind], arc->labels[kind].corner.x);
    text_add(svg, "</g>\n");
}

const char *poster_svg(struct pool *pool, const struct poster *poster) {
    struct text svg = {.pool = pool};
    text_add(&svg,
             "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">\n%s",
             poster->size.x, poster->size.y, poster->size.x, poster->size.y, style);
    add_marker(&svg, "edge", "#56616f", 11);
    add_marker(&svg, "enabled", "#1a7f37", 15);
    add_marker(&svg, "taken", "#b0249a", 15);
    text_add(&svg, "<rect class=\"page\" width=\"100%%\" height=\"100%%\"/>\n");
    FOR_EACH (panel, &poster->panels)
        add_panel(&svg, panel);
    text_add(&svg, "</svg>\n");
    return text_string(&svg);
}
