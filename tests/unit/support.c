#include "support.h"

#include <stdlib.h>

const char *source_file(const char *relative) {
    return string_format(pool, "%s/%s", getenv("SOURCE") ? getenv("SOURCE") : ".", relative);
}

static void destroy_network(void *network) {
    network_destroy(network);
}

static const struct network *keep(struct network *network, const struct diagnostic *fault) {
    ck_assert_msg(network, "line %u: %s", fault->line, fault->message);
    pool_on_destroy(pool, destroy_network, network);
    return network;
}

const struct network *network_from_text(const char *text) {
    struct diagnostic fault;
    return keep(read_network_text("test", text, (struct overrides){0}, &fault), &fault);
}

const struct network *network_from_file(const char *relative, const char *override) {
    struct diagnostic fault;
    const char **overrides = pool_copy(pool, &override, sizeof override);
    return keep(read_network(source_file(relative), (struct overrides){overrides, override != NULL}, &fault), &fault);
}

struct result ask(const struct network *network, const char *query, struct verify_options options) {
    const struct source *source = source_from_string(pool, "query", query);
    struct diagnostic fault;
    struct query *parsed = read_query(network, (struct span){source, 0, source->length}, &fault);
    ck_assert_msg(parsed, "%s: %s", query, fault.message);
    struct result result;
    verify_query(parsed, options, &result);
    query_destroy(parsed);
    return result;
}

const char *answer_text(const struct result *result) {
    return result->verdict == VERDICT_BOUND ? result->bound : verdict_name(result->verdict);
}
