#include "trace/xtr/numbering.h"

#include "model/drawing.h"

#include <stdlib.h>
#include <string.h>

// Each selected name is followed by a colon. One in a range, as in "a ? b : c", is within brackets.
static uint32_t count_selections(struct span label) {
    uint32_t count = 0;
    int32_t depth = 0;
    for (uint32_t i = 0; i < label.length; i++) {
        const char letter = label.source->text[label.offset + i];
        depth += (letter == '[') - (letter == ']');
        count += letter == ':' && depth == 0;
    }
    return count;
}

// Takes up to `count` values from the start of a text such as "i=1, j=2".
static number_vector take_values(struct pool *pool, const char **selection, uint32_t count) {
    number_vector values = {0};
    for (const char *sign = NULL; values.count < count && (sign = strchr(*selection, '=')); *selection = sign + 1)
        PUSH(pool, &values, (int32_t)strtol(sign + 1, NULL, 10));
    return values;
}

void xtr_number_edge(struct pool *pool, const struct network *network, uint32_t edge, xtr_edge_vector *edges) {
    const struct edge *whole = &network->edges.items[edge];
    const struct process *process = &network->processes.items[whole->process];
    if (!process->drawing || !whole->route) {
        PUSH(pool, edges, (struct xtr_edge){(int32_t)whole->process, (int32_t)(edge - process->first_edge), {0}});
        return;
    }
    uint32_t length = 0;
    while (whole->route[length] != NONE)
        length++;
    RESERVE(pool, edges, length);
    edges->count += length;
    const char *selection = whole->selection;
    for (uint32_t i = 0; i < length; i++) {
        const struct span label = process->drawing->arcs.items[whole->route[i]].labels[LABEL_KIND_SELECT].text;
        const number_vector values = take_values(pool, &selection, i + 1 < length ? count_selections(label) : NONE);
        edges->items[edges->count - 1 - i] =
            (struct xtr_edge){(int32_t)whole->process, (int32_t)whole->route[i], values};
    }
}

index_vector xtr_variables(struct pool *pool, const struct network *network) {
    index_vector slots = {0};
    for (uint32_t meta = 0; meta < 2; meta++)
        FOR_EACH (slot, &network->variables)
            if (network->program.slots.items[*slot].meta == meta)
                PUSH(pool, &slots, *slot);
    return slots;
}

const char *xtr_clock_name(const struct network *network, uint32_t number) {
    return number == 0 ? "#t(0)" : number == 1 ? "#time" : network->clocks.items[number - 1];
}
