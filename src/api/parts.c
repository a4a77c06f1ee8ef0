// The public functions that name the parts of a model.
#include "api/handles.h"
#include "base/text.h"

const char *zonestep_model_language(const zonestep_model *model) {
    return network_of(model)->language;
}

size_t zonestep_model_count(const zonestep_model *model, enum zonestep_part part) {
    const struct network *network = network_of(model);
    const uint32_t counts[] = {
        [ZONESTEP_PROCESSES] = network->processes.count,
        [ZONESTEP_LOCATIONS] = network->locations.count,
        [ZONESTEP_EDGES] = network->edges.count,
        [ZONESTEP_CLOCKS] = network->clocks.count,
        [ZONESTEP_VARIABLES] = network->variables.count + network->reals.count,
        [ZONESTEP_CONSTANTS] = network->parameters.count,
    };
    return (uint32_t)part < COUNT_OF(counts) ? counts[part] : 0;
}

uint32_t variable_slot(const struct network *network, size_t variable) {
    if (variable < network->variables.count)
        return network->variables.items[variable];
    const size_t real = variable - network->variables.count;
    return real < network->reals.count ? network->reals.items[real] : NONE;
}

const char *zonestep_model_name(const zonestep_model *model, enum zonestep_part part, size_t index) {
    const struct network *network = network_of(model);
    if (index >= zonestep_model_count(model, part))
        return NULL;
    switch (part) {
    case ZONESTEP_PROCESSES:
        return network->processes.items[index].name;
    case ZONESTEP_LOCATIONS:
        return network->locations.items[index].name;
    case ZONESTEP_EDGES:
        return network->edges.items[index].selection;
    case ZONESTEP_CLOCKS:
        return network->clocks.items[index];
    case ZONESTEP_VARIABLES:
        return network->program.slots.items[variable_slot(network, index)].name;
    case ZONESTEP_CONSTANTS:
        return network->parameters.items[index].name;
    }
    return NULL;
}

size_t zonestep_model_find(const zonestep_model *model, enum zonestep_part part, const char *name) {
    for (size_t index = 0; index < zonestep_model_count(model, part); index++)
        if (string_equal(zonestep_model_name(model, part, index), name))
            return index;
    return ZONESTEP_NONE;
}

bool zonestep_model_edge(const zonestep_model *model, size_t index, struct zonestep_edge *edge) {
    if (index >= network_of(model)->edges.count)
        return false;
    const struct edge *own = &network_of(model)->edges.items[index];
    *edge = (struct zonestep_edge){own->process, own->source, own->target, own->span.source ? span_line(own->span) : 0};
    return true;
}

bool zonestep_model_constant(const zonestep_model *model, size_t index, int32_t *value) {
    if (index >= network_of(model)->parameters.count)
        return false;
    *value = network_of(model)->parameters.items[index].value;
    return true;
}
