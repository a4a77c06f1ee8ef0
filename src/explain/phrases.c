#include "explain/phrases.h"

#include "step/describe.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_GROUPS = 4, MOST_NAMES = 3, MOST_PARTNERS = 2, LONGEST_BOUND = 40 };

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

bool cell_is_variable(const struct network *network, uint32_t cell) {
    return !cell_is_clock(network, cell) && cell_process(network, cell) == NONE;
}

// Cells of which the same can be said.
struct value_group {
    name_vector names;
    const char *value;
    bool is_location, is_initial;
};

typedef VECTOR(struct value_group) value_groups;

// Gives the group its value, and returns the cell's name; or NULL if it cannot be shown.
static const char *look_up(const struct playback *playback, uint32_t cell, uint32_t state, struct value_group *group) {
    const struct network *network = playback->network;
    const struct snapshot *snapshot = playback_at(playback, state);
    if (cell_is_clock(network, cell)) {
        // The runner does not follow a clock that nothing tests through other rates, or values that are no integers.
        const bool followed = !network->has_rates || network->program.tested_clocks[cell];
        group->value = rational_text(playback->pool, snapshot->clocks[cell]);
        return followed && !(network->real_values && network->real_values[cell]) ? network->clocks.items[cell] : NULL;
    }
    const uint32_t slot = cell_slot(network, cell);
    const struct slot *declared = &network->program.slots.items[slot];
    if (!declared->name || declared->real)
        return NULL;
    const int32_t value = state_value(network, snapshot->state, slot);
    group->is_location = cell_process(network, cell) != NONE;
    group->value = group->is_location ? network->locations.items[value].name
                                      : slot_value_text(playback->pool, &network->program, slot, value);
    return declared->name;
}

static bool join_group(struct pool *pool, value_groups *groups, struct value_group group, const char *name) {
    FOR_EACH (other, groups) {
        if (other->is_location == group.is_location && other->is_initial == group.is_initial &&
            string_equal(other->value, group.value)) {
            PUSH(pool, &other->names, name);
            return true;
        }
    }
    if (groups->count == MOST_GROUPS)
        return false;
    PUSH(pool, &group.names, name);
    PUSH(pool, groups, group);
    return true;
}

static const char *group_text(struct pool *pool, const struct value_group *group) {
    const char *verb = group->names.count > 1 ? "are" : group->is_location || group->is_initial ? "is" : "=";
    return string_format(pool, "%s %s %s%s%s", phrase_list(pool, &group->names, MOST_NAMES), verb,
                         group->is_initial ? "still " : "", group->is_location ? "in " : "", group->value);
}

const char *phrase_values(const struct playback *playback, const index_vector *cells, uint32_t state,
                          bool stresses_initial) {
    struct pool *pool = playback->pool;
    value_groups groups = {0};
    uint32_t omitted = 0;
    FOR_EACH (cell, cells) {
        struct value_group group = {0};
        const char *name = look_up(playback, *cell, state, &group);
        pool_poll(pool);
        group.is_initial = stresses_initial && state > 0 && !cell_is_clock(playback->network, *cell) &&
                           (!playback->varies[*cell] || playback_last_change(playback, *cell, state) == 0);
        omitted += name && !join_group(pool, &groups, group, name);
    }
    name_vector texts = {0};
    bool has_lists = false;
    FOR_EACH (group, &groups) {
        PUSH(pool, &texts, group_text(pool, group));
        has_lists |= group->names.count > 1;
    }
    if (omitted)
        return string_format(pool, "%s (%u more not shown)", string_join(pool, &texts, has_lists ? "; " : ", "),
                             omitted);
    return has_lists ? string_join(pool, &texts, "; ") : phrase_list(pool, &texts, MOST_GROUPS);
}

static const char *movement(struct pool *pool, const struct network *network, const struct edge *edge) {
    return string_format(pool, "%s %s", edge->source == edge->target ? "loops in" : "goes to",
                         network->locations.items[edge->target].name);
}

static const char *synchronisation(struct stepper *stepper, const uint32_t *edges, uint32_t count) {
    struct pool *pool = stepper->pool;
    const struct network *network = stepper->network;
    const char *label = describe_label(stepper, edges, count);
    name_vector partners = {0};
    for (uint32_t i = 1; i < count; i++)
        PUSH(pool, &partners, network->processes.items[network->edges.items[edges[i]].process].name);
    const char *others = count > 1 ? phrase_list(pool, &partners, MOST_PARTNERS) : "nobody";
    if (network->edges.items[edges[0]].role != ROLE_SEND)
        return string_format(pool, "synchronises with %s%s%s", others, label[0] ? " on " : "", label);
    return count > 2 ? string_format(pool, "broadcasts %s", label)
                     : string_format(pool, "sends %s to %s", label, others);
}

const char *phrase_action(struct stepper *stepper, const uint32_t *edges, uint32_t count, enum detail detail) {
    struct pool *pool = stepper->pool;
    const struct edge *first = &stepper->network->edges.items[edges[0]];
    const bool synchronises = first->role == ROLE_SEND || count > 1;
    struct text text = {.pool = pool};
    if (synchronises)
        text_add(&text, "%s", synchronisation(stepper, edges, count));
    if (!synchronises || (detail == DETAIL_TARGET && first->source != first->target))
        text_add(&text, "%s%s", synchronises ? " and " : "", movement(pool, stepper->network, first));
    if (first->selection[0])
        text_add(&text, " with %s", first->selection);
    return text_string(&text);
}

static bool is_in_parentheses(const char *text) {
    uint32_t depth = 0;
    for (const char *next = text; *next; next++) {
        depth += (uint32_t)((*next == '(') - (*next == ')'));
        if (depth == 0)
            return next > text && !next[1];
    }
    return false;
}

const char *phrase_quote(struct pool *pool, const char *text, uint32_t most) {
    while (is_in_parentheses(text))
        text = string_tidy(pool, text + 1, strlen(text) - 2);
    const char *cut = strlen(text) > most ? memrchr(text, ' ', most - strlen("...")) : NULL;
    return cut ? string_format(pool, "'%.*s ...'", (int)(cut - text), text) : string_format(pool, "'%s'", text);
}

const char *phrase_condition(struct pool *pool, const struct term *term, struct span span, uint32_t most) {
    if (!span.source || !term || (term_is_constant(term) && term->value))
        return NULL;
    const char *text = span_text(pool, span);
    return text[0] && strlen(text) <= most ? phrase_quote(pool, text, most) : NULL;
}

static bool ends_with_number(const char *quoted, int64_t number) {
    const char *digits = quoted + strlen(quoted) - 1;
    while (digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    return *digits != '\'' && strchr("<=> ", digits[-1]) && strtoll(digits, NULL, 10) == number;
}

const char *phrase_bound(struct pool *pool, const struct network *network, uint32_t process, struct bound_read bound) {
    const struct constraint constraint = bound.constraint;
    const bool is_upper = constraint.left != 0;
    const int64_t limit = is_upper ? bound_value(constraint.bound) : -bound_value(constraint.bound);
    const char *clock = network->clocks.items[is_upper ? constraint.left : constraint.right];
    const char *owner = string_format(pool, "%s.", network->processes.items[process].name);
    const char *numeric =
        string_format(pool, "%s %c%s %" PRId64, clock + (string_starts_with(clock, owner) ? strlen(owner) : 0),
                      is_upper ? '<' : '>', bound_is_strict(constraint.bound) ? "" : "=", limit);
    const char *written = phrase_condition(pool, bound.term, bound.term->span, LONGEST_BOUND);
    if (!written)
        return numeric;
    return ends_with_number(written, limit) ? written : string_format(pool, "%s (%s)", written, numeric);
}
