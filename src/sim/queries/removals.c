#include "sim/queries/removals.h"

#include "base/text.h"

static void take_off(struct session *session, struct property *property) {
    struct properties *properties = &session->properties;
    uint32_t position = 0;
    while (properties->items.items[position] != property)
        position++;
    if (property->kind <= PROPERTY_TYPED)
        PUSH(session->pool, &session->removals, (struct removal){property, position, session->changes});
    properties_remove(properties, property);
}

bool session_remove_query(struct session *session, struct property *property) {
    take_off(session, property);
    if (property->kind > PROPERTY_TYPED)
        return false;
    session_forget_redo(session);
    return true;
}

static bool is_removed(const struct session *session, const char *formula) {
    const struct property *typed_again = properties_find_formula(&session->properties, formula);
    if (typed_again && string_equal(typed_again->model, session->setup.identity))
        return false;
    FOR_EACH (removal, &session->removals)
        if (string_equal(removal->property->model, session->setup.identity) &&
            string_equal(removal->property->formula, formula))
            return true;
    return false;
}

query_text_vector session_listed_queries(struct pool *pool, const struct session *session) {
    query_text_vector listed = {0};
    FOR_EACH (query, &session->queries)
        if (session->removals.count == 0 || !is_removed(session, query_text_tidy(pool, query->span)))
            PUSH(pool, &listed, *query);
    return listed;
}

// A loaded query's text may have gone with its version of the model, so the present one is used.
static void add_again(struct session *session, const struct property *removed) {
    if (removed->kind == PROPERTY_TYPED) {
        struct property *property = properties_add(&session->properties, PROPERTY_TYPED, removed->text);
        property->saved = removed->saved;
        property->file = removed->file;
        return;
    }
    FOR_EACH (query, &session->queries) {
        if (string_equal(query_text_tidy(session->pool, query->span), removed->formula)) {
            properties_add(&session->properties, PROPERTY_LOADED, *query);
            return;
        }
    }
}

static void put_back(struct session *session, const struct removal *removal) {
    property_vector *list = &session->properties.items;
    const uint32_t count = list->count;
    if (!properties_find_formula(&session->properties, removal->property->formula))
        add_again(session, removal->property);
    if (list->count == count)
        return;
    struct property *property = LAST(list);
    for (uint32_t i = count; i > removal->position; i--) {
        list->items[i] = list->items[i - 1];
        list->items[i - 1] = property;
    }
    properties_select(&session->properties, property);
}

static bool is_about_open_model(const struct session *session, const removal_vector *removals) {
    return removals->count && string_equal(LAST(removals).property->model, session->setup.identity);
}

const char *session_undo_removal(struct session *session) {
    const bool has_other_changes = session->past.count || session->earlier_versions.count;
    if (!is_about_open_model(session, &session->removals) ||
        (has_other_changes && LAST(&session->removals).changes < session->changes))
        return NULL;
    struct removal removal = LAST(&session->removals);
    removal.changes = session->changes;
    RESERVE(session->pool, &session->undone_removals, 1);
    put_back(session, &removal);
    PUSH(session->pool, &session->undone_removals, removal);
    session->removals.count--;
    return removal.property->formula;
}

const char *session_redo_removal(struct session *session) {
    if (!is_about_open_model(session, &session->undone_removals) ||
        LAST(&session->undone_removals).changes > session->changes)
        return NULL;
    const char *formula = LAST(&session->undone_removals).property->formula;
    struct property *property = properties_find_formula(&session->properties, formula);
    if (property && property->status == STATUS_RUNNING)
        pool_fail(session->pool, FAULT_INPUT, "the query to remove is being checked");
    if (property)
        take_off(session, property);
    session->undone_removals.count--;
    return formula;
}
