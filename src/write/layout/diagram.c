#include "write/layout/diagram.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

// Tells apart the edges that a process's author wrote.
struct written_edge {
    uint32_t source, target, ordinal;
};

static struct written_edge as_written(const struct network *network, const struct edge *edge) {
    const uint32_t first = network->processes.items[edge->process].first_location;
    return (struct written_edge){edge->source - first, edge->target - first, edge->ordinal};
}

static struct caption caption_of(struct pool *pool, struct span span, struct spot spot) {
    struct caption caption = {.spot = spot};
    for (uint32_t start = 0; start < span.length;) {
        const char *text = span.source->text + span.offset + start;
        const char *end = memchr(text, '\n', span.length - start);
        const uint32_t length = end ? (uint32_t)(end - text) : span.length - start;
        const char *line = string_tidy(pool, text, length);
        if (line[0])
            PUSH(pool, &caption.lines, line);
        start += length + 1;
    }
    return caption;
}

// Some languages require brackets round a condition, even round "true".
static struct caption caption_of_condition(struct pool *pool, struct span span) {
    const char *text = span.length ? span.source->text + span.offset : "";
    uint32_t end = 0;
    for (int32_t depth = 0; end < span.length && (end == 0 || depth > 0); end++)
        depth += (text[end] == '(') - (text[end] == ')');
    if (end == span.length && end > 1)
        span = (struct span){span.source, span.offset + 1, span.length - 2};
    const struct caption caption = caption_of(pool, span, (struct spot){0});
    return caption.lines.count == 1 && string_equal(caption.lines.items[0], "true") ? (struct caption){0} : caption;
}

static struct diagram_node node_of_location(struct pool *pool, const struct location *location) {
    return (struct diagram_node){.name = string_tidy(pool, location->name, strlen(location->name)),
                                 .urgency = location->urgency};
}

static void add_drawn_nodes(struct pool *pool, struct diagram *diagram, const struct location *locations,
                            const struct drawing *drawing) {
    FOR_EACH (drawn, &drawing->nodes) {
        struct diagram_node node = {.name = "", .is_branch_point = true};
        if (drawn->location != NONE) {
            node = node_of_location(pool, &locations[drawn->location]);
            PUSH(pool, &diagram->location_nodes, diagram->nodes.count);
        }
        node.tooltip = drawn->named || drawn->location == NONE ? NULL : node.name;
        node.name = drawn->named ? node.name : "";
        node.detail = caption_of(pool, drawn->invariant.text, drawn->invariant.spot);
        node.spot = drawn->spot;
        node.name_spot = drawn->name_spot;
        node.is_initial = diagram->nodes.count == drawing->initial;
        PUSH(pool, &diagram->nodes, node);
    }
}

static void add_drawn_arcs(struct pool *pool, struct diagram *diagram, const struct drawing *drawing) {
    FOR_EACH (drawn, &drawing->arcs) {
        struct diagram_arc arc = {drawn->source, drawn->target, .is_dashed = drawn->uncontrollable};
        FOR_EACH (nail, &drawn->nails)
            if (nail->given)
                PUSH(pool, &arc.nails, (struct point){nail->x, nail->y});
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            arc.labels[kind] = caption_of(pool, drawn->labels[kind].text, drawn->labels[kind].spot);
        PUSH(pool, &diagram->arcs, arc);
    }
}

static void add_locations(struct pool *pool, struct diagram *diagram, const struct network *network, uint32_t index) {
    const struct process *process = &network->processes.items[index];
    for (uint32_t i = 0; i < process->location_count; i++) {
        const struct location *location = &network->locations.items[process->first_location + i];
        struct diagram_node node = node_of_location(pool, location);
        if (!term_is_constant(location->invariant.term))
            node.detail = caption_of_condition(pool, location->invariant.term->span);
        PUSH(pool, &diagram->nodes, node);
        PUSH(pool, &diagram->location_nodes, i);
    }
    FOR_EACH (start, &network->starts)
        diagram->nodes.items[state_location(network, start->state, index) - process->first_location].is_initial = true;
}

static void add_edge(struct pool *pool, struct diagram *diagram, const struct network *network,
                     const struct edge *edge) {
    const struct written_edge written = as_written(network, edge);
    if (interner_add(&diagram->written, &written, sizeof written) < diagram->arcs.count)
        return;
    struct diagram_arc arc = {written.source, written.target, .is_dashed = edge->uncontrollable};
    arc.labels[LABEL_KIND_GUARD] = caption_of_condition(pool, edge->guard_span);
    arc.labels[LABEL_KIND_SYNC] = caption_of(pool, edge->sync_span, (struct spot){0});
    arc.labels[LABEL_KIND_UPDATE] = caption_of(pool, edge->update_span, (struct spot){0});
    if (!edge->sync_span.length && edge->label && edge->label[0])
        PUSH(pool, &arc.labels[LABEL_KIND_SYNC].lines, string_tidy(pool, edge->label, strlen(edge->label)));
    PUSH(pool, &diagram->arcs, arc);
}

struct diagram *diagram_of_process(struct pool *pool, const struct network *network, uint32_t process) {
    const struct process *drawn = &network->processes.items[process];
    struct diagram *diagram = NEW(pool, struct diagram);
    diagram->written.pool = pool;
    if (drawn->drawing) {
        add_drawn_nodes(pool, diagram, &network->locations.items[drawn->first_location], drawn->drawing);
        add_drawn_arcs(pool, diagram, drawn->drawing);
        return diagram;
    }
    add_locations(pool, diagram, network, process);
    for (uint32_t i = 0; i < drawn->edge_count; i++)
        add_edge(pool, diagram, network, &network->edges.items[drawn->first_edge + i]);
    return diagram;
}

void diagram_route(struct pool *pool, const struct diagram *diagram, const struct network *network, uint32_t edge,
                   index_vector *arcs) {
    const struct edge *followed = &network->edges.items[edge];
    const struct written_edge written = as_written(network, followed);
    const uint32_t only[] = {interner_find(&diagram->written, &written, sizeof written), NONE};
    for (const uint32_t *arc = followed->route ? followed->route : only; *arc < diagram->arcs.count; arc++)
        PUSH(pool, arcs, *arc);
}

static bool ends_clause(const char *text, size_t blank) {
    return strchr(",;", text[blank - 1]) || string_starts_with(text + blank, " && ") ||
           string_starts_with(text + blank, " || ") || string_starts_with(text + blank, " and ");
}

static size_t first_line_length(const char *text, uint32_t width) {
    size_t word = 0;
    size_t clause = 0;
    size_t end = 1;
    for (; text[end] && (end <= width || !word); end++) {
        word = text[end] == ' ' ? end : word;
        clause = text[end] == ' ' && ends_clause(text, end) ? end : clause;
    }
    return !text[end] && (end <= width || !word) ? end : clause ? clause : word;
}

void wrap_text(struct pool *pool, const char *text, uint32_t width, name_vector *lines) {
    while (*text) {
        const size_t length = first_line_length(text, width);
        PUSH(pool, lines, string_copy(pool, text, length));
        text += length + (text[length] == ' ');
    }
}

uint32_t widest_line(const name_vector *lines) {
    uint32_t width = 0;
    FOR_EACH (line, lines)
        width = (uint32_t)max64(width, text_width(*line));
    return width;
}
