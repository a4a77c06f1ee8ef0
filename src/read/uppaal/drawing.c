// Keeps what a picture needs of a template.
#include "read/uppaal/document.h"

static struct span span_of(const struct syntax *syntax) {
    return syntax ? syntax->span : (struct span){0};
}

static struct drawn_arc draw_arc(const struct edge_syntax *edge) {
    struct drawn_arc arc = {edge->source, edge->target, edge->nails, .uncontrollable = edge->uncontrollable};
    if (edge->selections.count)
        arc.labels[LABEL_KIND_SELECT].text =
            span_join(edge->selections.items[0]->span, LAST(&edge->selections)->a->span);
    arc.labels[LABEL_KIND_GUARD].text = span_of(edge->guard);
    arc.labels[LABEL_KIND_SYNC].text = edge->sync_span;
    arc.labels[LABEL_KIND_UPDATE].text = span_of(edge->update);
    arc.labels[LABEL_KIND_WEIGHT].text = span_of(edge->weight);
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
        arc.labels[kind].spot = edge->label_spots[kind];
    return arc;
}

void template_draw(struct pool *pool, struct template *template) {
    struct drawing *drawing = NEW(pool, struct drawing);
    uint32_t location_count = 0;
    FOR_EACH (syntax, &template->locations) {
        const struct location *location = &syntax->location;
        const struct drawn_node node = {
            .location = syntax->is_branch_point ? NONE : location_count++,
            .named = syntax->named,
            .spot = {location->x, location->y, location->placed},
            .name_spot = syntax->name_spot,
            .invariant = {span_of(syntax->invariant), syntax->invariant_spot},
        };
        PUSH(pool, &drawing->nodes, node);
    }
    FOR_EACH (edge, &template->edges)
        PUSH(pool, &drawing->arcs, draw_arc(edge));
    drawing->initial = template->initial;
    template->drawing = drawing;
}
