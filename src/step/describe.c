#include "step/describe.h"

#include "step/moves.h"

#include <inttypes.h>

const char *describe_location(struct pool *pool, const struct network *network, uint32_t location) {
    const struct location *described = &network->locations.items[location];
    return string_format(pool, "%s.%s", network->processes.items[described->process].name, described->name);
}

const char *describe_written_edge(struct pool *pool, const struct network *network, uint32_t edge) {
    const struct edge *described = &network->edges.items[edge];
    struct text text = {.pool = pool};
    text_add(&text, "%s: %s -> %s", network->processes.items[described->process].name,
             network->locations.items[described->source].name, network->locations.items[described->target].name);
    if (described->ordinal > 1)
        text_add(&text, " #%u", described->ordinal);
    return text_string(&text);
}

const char *describe_edge(struct pool *pool, const struct network *network, uint32_t edge) {
    const char *written = describe_written_edge(pool, network, edge);
    const char *selection = network->edges.items[edge].selection;
    return selection[0] ? string_format(pool, "%s (%s)", written, selection) : written;
}

const char *describe_edges(struct pool *pool, const struct network *network, const uint32_t *edges, uint32_t count) {
    struct text text = {.pool = pool};
    for (uint32_t i = 0; i < count; i++)
        text_add(&text, "%s%s", i ? ", " : "", describe_edge(pool, network, edges[i]));
    return text_string(&text);
}

const char *describe_label(struct stepper *stepper, const uint32_t *edges, uint32_t count) {
    if (count == 0)
        return "";
    const struct edge *first = &stepper->network->edges.items[edges[0]];
    machine_undo(&stepper->machine);
    const uint32_t channel = first->channel ? stepper_channel(stepper, first) : NONE;
    if (channel != NONE)
        return stepper->network->channels.items[channel].name;
    return first->label ? first->label : "";
}

static const char *difference_text(struct pool *pool, const struct network *network, struct constraint constraint) {
    const char *left = network->clocks.items[constraint.left];
    return constraint.right ? string_format(pool, "%s - %s", left, network->clocks.items[constraint.right]) : left;
}

static const char *less_sign(bound_t bound) {
    return bound_is_strict(bound) ? "<" : "<=";
}

// "x <= 5", "x > 2" or "x - y < 3".
static const char *describe_constraint(struct pool *pool, const struct network *network, struct constraint constraint) {
    const int64_t value = bound_value(constraint.bound);
    if (constraint.left && constraint.right && value == 0)
        return string_format(pool, "%s %s %s", network->clocks.items[constraint.left], less_sign(constraint.bound),
                             network->clocks.items[constraint.right]);
    if (constraint.left && (value >= 0 || !constraint.right))
        return string_format(pool, "%s %s %" PRId64, difference_text(pool, network, constraint),
                             less_sign(constraint.bound), value);
    return string_format(pool, "%s %s %" PRId64, difference_text(pool, network, constraint_negate(constraint)),
                         bound_is_strict(constraint.bound) ? ">" : ">=", -value);
}

static const char *describe_pair(struct pool *pool, const struct network *network, struct constraint upper,
                                 struct constraint lower) {
    if (upper.left == 0 || (upper.right != 0 && upper.bound < lower.bound)) {
        const struct constraint swapped = upper;
        upper = lower;
        lower = swapped;
    }
    const char *difference = difference_text(pool, network, upper);
    if (bound_add(upper.bound, lower.bound) != BOUND_ZERO)
        return string_format(pool, "%" PRId64 " %s %s %s %" PRId64, -bound_value(lower.bound), less_sign(lower.bound),
                             difference, less_sign(upper.bound), bound_value(upper.bound));
    if (upper.right && upper.bound == BOUND_ZERO)
        return string_format(pool, "%s == %s", network->clocks.items[upper.right], network->clocks.items[upper.left]);
    return string_format(pool, "%s == %" PRId64, difference, bound_value(upper.bound));
}

void describe_conjunction(struct pool *pool, const struct network *network, struct constraints constraints,
                          name_vector *texts) {
    bool *done = NEW_ARRAY(pool, bool, constraints.count);
    for (uint32_t i = 0; i < constraints.count; i++) {
        const struct constraint first = constraints.items[i];
        uint32_t j = i + 1;
        while (j < constraints.count &&
               (done[j] || constraints.items[j].left != first.right || constraints.items[j].right != first.left))
            j++;
        if (done[i])
            continue;
        if (j < constraints.count)
            done[j] = true;
        PUSH(pool, texts,
             j < constraints.count ? describe_pair(pool, network, first, constraints.items[j])
                                   : describe_constraint(pool, network, first));
    }
}

const char *describe_assignment(struct pool *pool, const struct network *network, uint32_t slot, int32_t value) {
    const char *name = network->program.slots.items[slot].name;
    FOR_EACH (process, &network->processes)
        if (process->slot == slot)
            return string_format(pool, "%s is in %s", name, network->locations.items[value].name);
    return string_format(pool, "%s = %s", name, slot_value_text(pool, &network->program, slot, value));
}

const char *describe_changes(struct pool *pool, const struct network *network, const state_word *before,
                             const state_word *after) {
    struct text text = {.pool = pool};
    FOR_EACH (variable, &network->variables) {

        const int32_t value = state_value(network, after, *variable);
        if (value == state_value(network, before, *variable))
            continue;
        text_separate(&text, ", ");
        text_add(&text, "%s", describe_assignment(pool, network, *variable, value));
    }
    return text_string(&text);
}
