#include "sim/files/query_file.h"

#include "base/text.h"
#include "io/output.h"
#include "sim/files/outside_changes.h"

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

// From now on the file says what these queries are, so a correction there replaces them.
static void adopt_file(struct session *session, const char *path) {
    struct session_setup *setup = &session->setup;
    if (!is_same_file(path, setup_query_file(setup, session->network))) {
        setup_find_queries(session->pool, setup);
        if (!is_same_file(path, setup_query_file(setup, session->network))) {
            setup->query_path = string_keep(session->pool, path);
            setup->query_origin = QUERIES_WRITTEN;
        }
    }
    FOR_EACH (property, &session->properties.items)
        (*property)->file = setup->query_path;
}

uint32_t session_write_queries(struct pool *pool, struct session *session, const char *path) {
    const bool was_current = !session_is_outdated(session);
    const char *own = setup_writable_query_path(pool, &session->setup, session->network);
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
    if (is_same_file(path, own))
        adopt_file(session, own);
    if (was_current) {
        session->tried_stamp = session->matched_stamp = setup_file_stamp(&session->setup);
        session->digest = setup_file_digest(&session->setup);
    }
    return count;
}
