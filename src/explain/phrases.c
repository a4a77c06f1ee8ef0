#include "explain/phrases.h"

#include "step/describe.h"

enum { MOST_VALUES = 10, MOST_PARTNERS = 3, LONGEST_CONDITION = 100 };

const char *phrase_list(struct pool *pool, const name_vector *items, uint32_t most) {
    struct text text = {.pool = pool};
    const uint32_t shown = items->count > most + 1 ? most : items->count;
    for (uint32_t i = 0; i < shown; i++)
        text_add(&text, "%s%s", i == 0 ? "" : i + 1 == items->count ? " and " : ", ", items->items[i]);
    if (shown < items->count)
        text_add(&text, " and %u more", items->count - shown);
    return text_string(&text);
}

void phrase_add_once(struct pool *pool, name_vector *items, const char *text) {
    for (uint32_t i = 0; text && i < items->count; i++)
        if (string_equal(items->items[i], text))
            return;
    if (text)
        PUSH(pool, items, text);
}

const char *phrase_moment(const struct playback *playback, uint32_t state) {
    return state ? string_format(playback->pool, "step %u (t=%s)", state,
                                 rational_text(playback->pool, playback_at(playback, state)->time))
                 : "the start";
}

uint32_t cell_process(const struct network *network, uint32_t cell) {
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (cell == cell_of_slot(network, network->processes.items[process].slot))
            return process;
    return NONE;
}

const char *phrase_value(struct pool *pool, const struct network *network, uint32_t cell, const state_word *state,
                         const struct rational *clocks) {
    if (cell_is_clock(network, cell)) {
        // The runner does not follow a clock that nothing tests through other rates, or values that are no integers.
        const bool followed = !network->has_rates || network->program.tested_clocks[cell];
        return followed && !(network->real_values && network->real_values[cell])
                   ? string_format(pool, "%s = %s", network->clocks.items[cell], rational_text(pool, clocks[cell]))
                   : NULL;
    }
    const uint32_t slot = cell_slot(network, cell);
    const struct slot *declared = &network->program.slots.items[slot];
    return declared->name && !declared->real
               ? describe_assignment(pool, network, slot, state_value(network, state, slot))
               : NULL;
}

static const char *origin_of(const struct playback *playback, uint32_t cell, uint32_t state,
                             enum provenance provenance) {
    const struct network *network = playback->network;
    const uint32_t step = provenance == PROVENANCE_NONE ? 0 : playback_last_change(playback, cell, state);
    if (step == 0)
        return provenance == PROVENANCE_NONE || cell_is_clock(network, cell) || state == 0 ? "" : " (from the start)";
    if (cell_is_clock(network, cell))
        return string_format(playback->pool, " (%s at step %u)",
                             playback_at(playback, step)->clocks[cell].numerator ? "set" : "reset", step);
    if (provenance == PROVENANCE_STEP || cell_process(network, cell) != NONE)
        return string_format(playback->pool, " (step %u)", step);
    const uint32_t slot = cell_slot(network, cell);
    return string_format(playback->pool, " (step %u; %s before)", step,
                         slot_value_text(playback->pool, &network->program, slot,
                                         state_value(network, playback_at(playback, step - 1)->state, slot)));
}

const char *phrase_values(struct playback *playback, const index_vector *cells, uint32_t state, struct rational delay,
                          enum provenance provenance) {
    struct pool *pool = playback->pool;
    const struct runner *runner = playback_visit(playback, state, delay);
    name_vector values = {0};
    FOR_EACH (cell, cells) {
        const char *value = phrase_value(pool, playback->network, *cell, runner->state, runner->clocks);
        if (value && values.count <= MOST_VALUES)
            value = string_format(pool, "%s%s", value, origin_of(playback, *cell, state, provenance));
        if (value)
            PUSH(pool, &values, value);
    }
    return phrase_list(pool, &values, MOST_VALUES);
}

static const char *movement(struct pool *pool, const struct network *network, const struct edge *edge) {
    const char *source = network->locations.items[edge->source].name;
    const char *moves = edge->source == edge->target ? string_format(pool, "loops in %s", source)
                                                     : string_format(pool, "goes from %s to %s", source,
                                                                     network->locations.items[edge->target].name);
    return edge->selection[0] ? string_format(pool, "%s with %s", moves, edge->selection) : moves;
}

const char *phrase_transition(struct stepper *stepper, const uint32_t *edges, uint32_t count) {
    struct pool *pool = stepper->pool;
    const struct network *network = stepper->network;
    const struct edge *first = &network->edges.items[edges[0]];
    const char *label = describe_label(stepper, edges, count);
    name_vector partners = {0};
    for (uint32_t i = 1; i < count; i++)
        PUSH(pool, &partners, network->processes.items[network->edges.items[edges[i]].process].name);
    const char *others = phrase_list(pool, &partners, MOST_PARTNERS);
    struct text text = {.pool = pool};
    text_add(&text, "%s ", network->processes.items[first->process].name);
    if (first->role == ROLE_SEND)
        text_add(&text, "sends %s to %s and ", label, count > 1 ? others : "nobody");
    else if (count > 1)
        text_add(&text, "synchronises with %s%s%s and ", others, label[0] ? " on " : "", label);
    text_add(&text, "%s", movement(pool, network, first));
    return text_string(&text);
}

const char *phrase_condition(struct pool *pool, const struct condition *condition, struct span span) {
    if (!span.source || !condition->term || (term_is_constant(condition->term) && condition->term->value))
        return NULL;
    const char *text = span_text(pool, span);
    return text[0] && strlen(text) <= LONGEST_CONDITION ? string_format(pool, "'%s'", text) : NULL;
}
