#include "view/picture/export.h"
#include "view/views.h"

#include <string.h>

static const char *quoted(struct pool *pool, const char *text) {
    struct text result = {.pool = pool};
    for (const char *next = string_tidy(pool, text, strlen(text)); *next; next++)
        text_add(&result, *next == '&' ? "&amp;" : strchr("\"\\", *next) ? "\\%c" : "%c", *next);
    return text_string(&result);
}

static void add_location(struct text *text, const struct session *session, uint32_t index) {
    static const char *const urgencies[] = {"", "\\nurgent", "\\ncommitted"};
    const struct network *network = session->network;
    const struct location *location = &network->locations.items[index];
    text_add(text, "    n%u [label=\"%s", index, quoted(text->pool, location->name));
    if (!term_is_constant(location->invariant.term))
        text_add(text, "\\n%s", quoted(text->pool, span_text(text->pool, location->invariant.term->span)));
    text_add(text, "%s\"", urgencies[location->urgency]);
    if (state_location(network, run_moment(&session->run, 0)->state, location->process) == index)
        text_add(text, ", peripheries=2");
    if (state_location(network, session->scene->moment->state, location->process) == index)
        text_add(text, ", style=filled, fillcolor=lightblue");
    if (location->placed)
        text_add(text, ", pos=\"%d,%lld\"", location->x, -(long long)location->y);
    text_add(text, "];\n");
}

const char *export_dot(struct pool *pool, const struct session *session) {
    const struct network *network = session->network;
    struct text text = {.pool = pool};
    text_add(&text, "digraph network {\n");
    FOR_EACH (process, &network->processes) {
        text_add(&text, "  subgraph cluster%u {\n    label=\"%s\";\n", (uint32_t)(process - network->processes.items),
                 quoted(pool, process->name));
        for (uint32_t i = 0; i < process->location_count; i++)
            add_location(&text, session, process->first_location + i);
        for (uint32_t i = 0; i < process->edge_count; i++) {
            const struct edge *edge = &network->edges.items[process->first_edge + i];
            if (i == 0 || !edge_same_as_written(edge - 1, edge))
                text_add(&text, "    n%u -> n%u [label=\"%s\"];\n", edge->source, edge->target,
                         quoted(pool, edge_annotation(pool, edge)));
        }
        text_add(&text, "  }\n");
    }
    text_add(&text, "}\n");
    return text_string(&text);
}
