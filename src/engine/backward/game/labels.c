#include "engine/backward/game/labels.h"

#include "base/spelling.h"
#include "step/describe.h"

#include <stdlib.h>
#include <string.h>

// The name of an array of channels stands for them all.
static bool names_event(const char *name, const char *event) {
    return string_starts_with(event, name) && (event[strlen(name)] == '\0' || event[strlen(name)] == '[');
}

static bool offer_event(struct pool *pool, struct spelling *spelling, const char *event) {
    spelling_offer(spelling, string_copy(pool, event, strcspn(event, "[")));
    return names_event(spelling->word, event);
}

static bool has_event(struct pool *pool, const struct network *network, struct spelling *spelling) {
    FOR_EACH (channel, &network->channels)
        if (offer_event(pool, spelling, channel->name))
            return true;
    FOR_EACH (edge, &network->edges) {
        if (edge->label && offer_event(pool, spelling, edge->label))
            return true;
        for (uint32_t i = 0; edge->events && i < edge->events->count; i++)
            if (offer_event(pool, spelling, edge->events->items[i]))
                return true;
    }
    return false;
}

void labels_check(struct pool *pool, const struct network *const networks[2], const struct relation *relation) {
    FOR_EACH (name, &relation->hidden) {
        struct spelling spelling = {.word = *name};
        if (!has_event(pool, networks[0], &spelling) && !has_event(pool, networks[1], &spelling))
            fail_at(pool, (struct span){0}, spelling_hint(pool, &spelling, "name a channel, an event or a label"),
                    "neither model has an event '%s' to hide", *name);
    }
}

static bool is_hidden(const struct relation *relation, const char *event) {
    FOR_EACH (name, &relation->hidden)
        if (names_event(*name, event))
            return true;
    return false;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void list_events(struct graph *graph, const struct action *action, const struct relation *relation,
                        name_vector *events) {
    events->count = 0;
    for (uint32_t i = 0; i < action->edge_count; i++) {
        const char *label = describe_label(&graph->successors.stepper, action->edges + i, 1);
        const name_vector *own = graph->task->network->edges.items[action->edges[i]].events;
        const name_vector candidates = own ? *own : (name_vector){&label, label[0] != '\0', 0};
        FOR_EACH (event, &candidates)
            if (!is_hidden(relation, *event))
                PUSH(graph->pool, events, *event);
    }
    if (events->count > 1)
        qsort((void *)events->items, events->count, sizeof *events->items, compare_names);
}

static uint32_t number_label(struct interner *names, const name_vector *events, struct text *text) {
    text->bytes.count = 0;
    text_add_bytes(text, "", 0);
    for (uint32_t i = 0; i < events->count; i++)
        if (i == 0 || !string_equal(events->items[i - 1], events->items[i]))
            text_add(text, "%s%s", i ? ", " : "", events->items[i]);
    return interner_add(names, text_string(text), text->bytes.count + 1);
}

const uint32_t *labels_of_arcs(struct interner *names, struct graph *graph, const struct relation *relation) {
    uint32_t *labels = NEW_ARRAY(graph->pool, uint32_t, graph->arcs.count);
    name_vector events = {0};
    struct text text = {.pool = graph->pool};
    interner_add(names, "", 1);
    FOR_EACH (vertex, &graph->vertices) {
        pool_poll(graph->pool);
        stepper_load(&graph->successors.stepper, vertex->state);
        for (uint32_t arc = vertex->first_arc; arc < vertex->first_arc + vertex->arc_count; arc++) {
            list_events(graph, graph->arcs.items[arc].action, relation, &events);
            labels[arc] = number_label(names, &events, &text);
        }
    }
    return labels;
}

const char *label_text(const struct interner *names, uint32_t label) {
    return names->keys.items[label].bytes;
}
