#include "sim/files/constants.h"

#include "base/text.h"
#include "sim/files/outside_changes.h"

#include <string.h>

static const char *name_of(struct pool *pool, const char *override) {
    return string_tidy(pool, override, strcspn(override, "="));
}

name_vector overrides_without(struct pool *pool, const name_vector *overrides, const char *name) {
    name_vector others = {0};
    FOR_EACH (override, overrides)
        if (!string_equal(name_of(pool, *override), name))
            PUSH(pool, &others, *override);
    return others;
}

static const struct parameter *find_constant(const struct network *network, const char *name) {
    for (uint32_t i = 0; network && i < network->parameters.count; i++)
        if (string_equal(network->parameters.items[i].name, name))
            return &network->parameters.items[i];
    return NULL;
}

struct comparison {
    struct pool *pool;
    struct network *before, *now; // without overrides; the first may be NULL
    name_vector overrides;
    name_vector *notes;
};

static void drop_overtaken(void *argument) {
    struct comparison *comparison = argument;
    struct pool *pool = comparison->pool;
    name_vector standing = {0};
    FOR_EACH (override, &comparison->overrides) {
        const char *name = name_of(pool, *override);
        const struct parameter *before = find_constant(comparison->before, name);
        const struct parameter *now = find_constant(comparison->now, name);
        if (!now)
            PUSH(pool, comparison->notes, string_format(pool, "%s is dropped: the file has no %s", *override, name));
        else if (before && before->value != now->value)
            PUSH(pool, comparison->notes,
                 string_format(pool, "%s is dropped: the file now says %d", *override, now->value));
        else
            PUSH(pool, &standing, *override);
    }
    if (standing.count < comparison->overrides.count)
        comparison->overrides = standing;
}

name_vector session_standing_overrides(struct session *session, name_vector *notes) {
    struct comparison comparison = {session->pool, .overrides = session->setup.overrides, notes};
    const struct source *loaded = session->network->source;
    struct diagnostic fault;
    if (comparison.overrides.count == 0 || !(session->lacks_model || session_is_outdated(session)))
        return comparison.overrides;
    comparison.now = read_network(session->setup.model_path, (struct overrides){0}, &fault);
    if (!comparison.now)
        return comparison.overrides;
    comparison.before = read_network_text(loaded->name, loaded->text, (struct overrides){0}, &fault);
    const bool compared = pool_try(session->pool, drop_overtaken, &comparison, &fault);
    network_destroy(comparison.before);
    network_destroy(comparison.now);
    if (!compared)
        pool_raise(session->pool, &fault);
    return comparison.overrides;
}
