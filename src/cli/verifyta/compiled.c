#include "cli/verifyta/compiled.h"

#include "base/text.h"
#include "cli/verifyta/labels.h"
#include "model/drawing.h"
#include "trace/xtr/numbering.h"

struct compiled {
    struct pool *pool;
    const struct network *network;
    struct text layout, processes, locations, edges, expressions;
    uint32_t cell_count, expression_count;
};

static uint32_t add_expression(struct compiled *compiled, const char *text) {
    text_add(&compiled->expressions, "%u:::%s\n", compiled->expression_count, text);
    return compiled->expression_count++;
}

static void add_data(struct compiled *compiled) {
    const struct network *network = compiled->network;
    for (uint32_t clock = 0; clock <= network->clocks.count; clock++)
        text_add(&compiled->layout, "%u:clock:%u:%s\n", compiled->cell_count++, clock, xtr_clock_name(network, clock));
    const index_vector variables = xtr_variables(compiled->pool, network);
    for (uint32_t i = 0; i < variables.count; i++) {
        const struct slot *slot = &network->program.slots.items[variables.items[i]];
        text_add(&compiled->layout, "%u:%s:%d:%d:%d:%u:%s\n", compiled->cell_count++, slot->meta ? "meta" : "var",
                 slot->range.low, slot->range.high,
                 state_value(network, network->starts.items[0].state, variables.items[i]), i, slot->name);
    }
}

// Returns its cell.
static uint32_t add_location(struct compiled *compiled, uint32_t process, const char *name, enum urgency urgency,
                             const char *invariant) {
    static const char *const flags[] = {
        [URGENCY_NONE] = "", [URGENCY_URGENT] = "urgent", [URGENCY_COMMITTED] = "committed"};
    text_add(&compiled->layout, "%u:location:%s:%s\n", compiled->cell_count, flags[urgency], name);
    text_add(&compiled->locations, "%u:%u:%u\n", compiled->cell_count, process, add_expression(compiled, invariant));
    return compiled->cell_count++;
}

static void add_edge(struct compiled *compiled, uint32_t process, uint32_t source, uint32_t target, struct span guard,
                     struct span sync, struct span update) {
    const uint32_t first = add_expression(compiled, written_label(compiled->pool, guard, "1"));
    add_expression(compiled, written_label(compiled->pool, sync, "0"));
    add_expression(compiled, written_label(compiled->pool, update, "1"));
    text_add(&compiled->edges, "%u:%u:%u:%u:%u:%u\n", process, source, target, first, first + 1, first + 2);
}

// The format has no branch points, so each is a committed location after the real ones. No state is ever in one.
static void add_written_edges(struct compiled *compiled, uint32_t process, uint32_t first_cell) {
    const struct drawing *drawing = compiled->network->processes.items[process].drawing;
    uint32_t *cells = NEW_ARRAY(compiled->pool, uint32_t, drawing->nodes.count);
    for (uint32_t node = 0; node < drawing->nodes.count; node++) {
        const uint32_t location = drawing->nodes.items[node].location;
        cells[node] = location != NONE
                          ? first_cell + location
                          : add_location(compiled, process, string_format(compiled->pool, "_branch%u", node),
                                         URGENCY_COMMITTED, "1");
    }
    FOR_EACH (arc, &drawing->arcs)
        add_edge(compiled, process, cells[arc->source], cells[arc->target], arc->labels[LABEL_KIND_GUARD].text,
                 arc->labels[LABEL_KIND_SYNC].text, arc->labels[LABEL_KIND_UPDATE].text);
}

static void add_process(struct compiled *compiled, uint32_t index) {
    const struct network *network = compiled->network;
    const struct process *process = &network->processes.items[index];
    const uint32_t first_cell = compiled->cell_count;
    const uint32_t shift = first_cell - process->first_location;
    text_add(&compiled->processes, "%u:%u:%s\n", index,
             state_location(network, network->starts.items[0].state, index) + shift, process->name);
    for (uint32_t i = process->first_location; i < process->first_location + process->location_count; i++)
        add_location(compiled, index, network->locations.items[i].name, network->locations.items[i].urgency,
                     written_invariant(compiled->pool, network, i, "1"));
    if (process->drawing)
        add_written_edges(compiled, index, first_cell);
    for (uint32_t i = 0; !process->drawing && i < process->edge_count; i++) {
        const struct edge *edge = &network->edges.items[process->first_edge + i];
        add_edge(compiled, index, edge->source + shift, edge->target + shift, edge->guard_span, edge->sync_span,
                 edge->update_span);
    }
}

const char *compiled_text(struct pool *pool, const struct network *network) {
    const struct text empty = {.pool = pool};
    struct compiled compiled = {pool, network, empty, empty, empty, empty, empty, 0, 0};
    add_data(&compiled);
    for (uint32_t process = 0; process < network->processes.count; process++)
        add_process(&compiled, process);
    return string_format(pool, "layout\n%s\ninstructions\n\nprocesses\n%s\nlocations\n%s\nedges\n%s\nexpressions\n%s",
                         text_string(&compiled.layout), text_string(&compiled.processes),
                         text_string(&compiled.locations), text_string(&compiled.edges),
                         text_string(&compiled.expressions));
}
