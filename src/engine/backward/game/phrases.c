#include "engine/backward/game/phrases.h"

#include "step/describe.h"

#include <string.h>

static const char *own_name(const struct network *network) {
    const char *path = network->source->name;
    return network->excerpt ? network->excerpt->name : strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

const char *phrase_name(struct pool *pool, const struct arena *arena, uint32_t side) {
    const char *name = own_name(side_network(arena, side));
    if (string_equal(name, own_name(side_network(arena, !side))))
        return side ? "the second" : "the first";
    return string_tidy(pool, name, strlen(name));
}

const char *phrase_label(const struct arena *arena, uint32_t label) {
    return label == EMPTY_LABEL ? "an internal step" : label_text(&arena->label_names, label);
}

const char *phrase_step(struct pool *pool, const struct arena *arena, const struct turn *turn) {
    const struct side *side = &arena->sides[turn->side];
    const struct action *action = side->graph->arcs.items[turn->arc].action;
    const struct network *network = side_network(arena, turn->side);
    const char *edges = describe_edges(pool, network, action->edges, action->edge_count);
    const bool label_is_edges =
        network->excerpt && network->excerpt->is_absent && side->labels[turn->arc] != EMPTY_LABEL;
    return label_is_edges ? edges : string_format(pool, "%s (%s)", phrase_label(arena, side->labels[turn->arc]), edges);
}

const char *phrase_locations(struct pool *pool, const struct network *network, const state_word *state,
                             bool only_timed) {
    name_vector names = {0};
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t index = state_location(network, state, process);
        const struct location *location = &network->locations.items[index];
        const bool is_timed =
            location->urgency != URGENCY_NONE || (location->invariant.term && location->invariant.term->timed);
        if (!network_lacks_process(network, process) && (is_timed || !only_timed))
            PUSH(pool, &names, describe_location(pool, network, index));
    }
    return names.count || !only_timed ? string_join(pool, &names, ", ") : phrase_locations(pool, network, state, false);
}

const char *phrase_start(struct pool *pool, const struct trace *trace) {
    const struct network *network = trace->network;
    const char *changes = describe_changes(pool, network, network->starts.items[0].state, trace->initial);
    struct text text = {.pool = pool};
    text_add(&text, "%s%s%s", phrase_locations(pool, network, trace->initial, false), changes[0] ? ", " : "", changes);
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        if (trace->initial_clocks[clock].numerator)
            text_add(&text, ", %s = %s", network->clocks.items[clock],
                     rational_text(pool, trace->initial_clocks[clock]));
    return text_string(&text);
}
