#include "model/network.h"

#include "base/text.h"

#include <string.h>

void network_destroy(struct network *network) {
    if (network)
        pool_destroy(network->pool);
}

void network_warn_list(struct network *network, struct span span, const char *hint, const char *format,
                       va_list arguments) {
    if (network->warnings.count == MOST_WARNINGS)
        return;
    struct diagnostic warning;
    diagnostic_set_list(&warning, FAULT_WARNING, format, arguments);
    span_locate(span, &warning);
    if (hint)
        diagnostic_hint(&warning, "%s", hint);
    FOR_EACH (earlier, &network->warnings) // each instance of a template meets the same text
        if (earlier->line == warning.line && earlier->column == warning.column &&
            string_equal(earlier->message, warning.message))
            return;
    PUSH(network->pool, &network->warnings, warning);
}

void network_warn(struct network *network, struct span span, const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    network_warn_list(network, span, hint, format, arguments);
    va_end(arguments);
}

int32_t state_value(const struct network *network, const state_word *state, uint32_t slot) {
    if (network->packing_of[slot] == NONE)
        return network->program.slots.items[slot].initial;
    const struct packing *packing = &network->packings.items[network->packing_of[slot]];
    return packing_value(packing, state[packing->word]);
}

uint32_t state_location(const struct network *network, const state_word *state, uint32_t process) {
    return (uint32_t)state_value(network, state, network->processes.items[process].slot);
}

bool network_has_real_clock_values(const struct network *network) {
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        if (network->real_values[clock])
            return true;
    return false;
}

uint32_t network_find_process(const struct network *network, const char *name) {
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (string_equal(network->processes.items[process].name, name))
            return process;
    return NONE;
}

uint32_t network_find_location(const struct network *network, uint32_t process, const char *name) {
    const struct process *owner = &network->processes.items[process];
    for (uint32_t location = owner->first_location; location < owner->first_location + owner->location_count;
         location++)
        if (string_equal(network->locations.items[location].name, name))
            return location;
    return NONE;
}

uint32_t network_find_edge(const struct network *network, uint32_t source, uint32_t target, uint32_t ordinal,
                           const char *selection) {
    if (source == NONE)
        return NONE;
    FOR_EACH (index, &network->locations.items[source].edges) {
        const struct edge *edge = &network->edges.items[*index];
        if (edge->target == target && edge->ordinal == ordinal && string_equal(edge->selection, selection))
            return *index;
    }
    return NONE;
}

uint32_t network_find_clock(const struct network *network, const char *name) {
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        if (string_equal(network->clocks.items[clock], name))
            return clock;
    return NONE;
}
