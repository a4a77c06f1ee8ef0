#include "sim/query_file.h"

#include "base/text.h"
#include "io/output.h"
#include "sim/loading.h"

#include <unistd.h>

static bool lists(struct pool *pool, const query_text_vector *queries, const struct property *property) {
    FOR_EACH (query, queries)
        if (string_equal(query_text_tidy(pool, query->span), property->formula))
            return true;
    return false;
}

static void add_query(struct text *text, const struct property *property) {
    const struct query_text *query = &property->text;
    text_add(text, "\n");
    if (query->comment)
        text_add(text, "// %s\n", string_tidy(text->pool, query->comment, strlen(query->comment)));
    if (query->name)
        text_add(text, "//@ name: %s\n", query->name);
    if (query->expected)
        text_add(text, "//@ expect: %s\n", query->expected);
    text_add(text, "%s\n", property->formula);
}

static bool is_inside_model(const struct session *session, const struct property *property) {
    FOR_EACH (query, &session->network->queries)
        if (query->span.source == property->text.span.source)
            return true;
    return false;
}

uint32_t session_write_queries(struct pool *pool, struct session *session, const char *path) {
    const bool was_current = !session_is_outdated(session);
    const char *kept_path = string_keep(session->pool, path);
    query_text_vector present = {0};
    struct text text = {.pool = pool};
    uint32_t count = 0;
    if (access(path, F_OK) == 0)
        read_queries_for(pool, session->network, path, &present);
    FOR_EACH (property, &session->properties.items) {
        if ((*property)->kind > PROPERTY_TYPED || is_inside_model(session, *property) ||
            lists(pool, &present, *property))
            continue;
        add_query(&text, *property);
        count++;
    }
    if (count)
        output_append(pool, path, text_string(&text));
    FOR_EACH (property, &session->properties.items)
        (*property)->saved = true;
    if (count || present.count) {
        session->setup.query_path = kept_path;
        session->setup.has_only_file_queries |= session->setup.is_bundled && !session->network->queries.count;
    }
    if (was_current)
        session->file_stamp = session->tried_stamp = setup_file_stamp(&session->setup);
    return count;
}
