#include "cli/verifyta/labels.h"

#include "base/text.h"
#include "model/drawing.h"
#include "model/formula.h"

#include <string.h>

const char *written_label(struct pool *pool, struct span label, const char *absent) {
    const char *text = label.length ? query_text_tidy(pool, label) : "";
    return text[0] ? text : absent;
}

const char *written_invariant(struct pool *pool, const struct network *network, uint32_t location, const char *absent) {
    const struct location *own = &network->locations.items[location];
    const struct process *process = &network->processes.items[own->process];
    if (process->drawing)
        FOR_EACH (node, &process->drawing->nodes)
            if (node->location == location - process->first_location)
                return written_label(pool, node->invariant.text, absent);
    return own->invariant.term ? written_label(pool, own->invariant.term->span, absent) : absent;
}

static const char *with_assignment_signs(struct pool *pool, const char *update) {
    struct text text = {.pool = pool};
    for (const char *next = update; *next; next++) {
        if (*next == '=' && next > update && next[1] != '=' && !strchr("=!<>:+-*/%&|^?", next[-1]))
            text_add(&text, "%s:=%s", next[-1] == ' ' ? "" : " ", next[1] == ' ' ? "" : " ");
        else
            text_add_bytes(&text, next, 1);
    }
    return text_string(&text);
}

struct labels labels_of(struct pool *pool, const struct edge *edge) {
    return (struct labels){written_label(pool, edge->guard_span, "1"),
                           written_label(pool, edge->sync_span, edge->label ? edge->label : "tau"),
                           with_assignment_signs(pool, written_label(pool, edge->update_span, "1"))};
}
