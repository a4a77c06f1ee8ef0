// The public functions for models and query files.
#include "api/handles.h"
#include "read/read.h"

const char *zonestep_version(void) {
    return PACKAGE_VERSION;
}

zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error) {
    struct overrides list = {overrides, 0};
    struct diagnostic fault;
    while (overrides && overrides[list.count])
        list.count++;
    struct network *network = read_network_text(name, text, list, &fault);
    pass_error(network != NULL, &fault, error);
    return (zonestep_model *)network;
}

zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error) {
    return zonestep_model_parse(path, NULL, overrides, error);
}

void zonestep_model_free(zonestep_model *model) {
    network_destroy((struct network *)model);
}

struct reading {
    struct pool *pool;
    const struct network *network;
    const char *path;
    zonestep_queries *queries;
};

static void read_queries(void *argument) {
    struct reading *reading = argument;
    zonestep_queries *queries = reading->queries = NEW(reading->pool, zonestep_queries);
    *queries = (zonestep_queries){reading->pool, .network = reading->network};
    if (reading->path)
        read_queries_for(reading->pool, reading->network, reading->path, &queries->texts);
    else
        queries->texts = reading->network->queries;
    FOR_EACH (text, &queries->texts)
        PUSH(reading->pool, &queries->lines, query_text_tidy(reading->pool, text->span));
}

zonestep_queries *zonestep_queries_read(const zonestep_model *model, const char *path, char **error) {
    struct reading reading = {.network = network_of(model), .path = path};
    struct diagnostic fault;
    return pass_error(pool_build(&reading.pool, read_queries, &reading, &fault), &fault, error) ? reading.queries
                                                                                                : NULL;
}

void zonestep_queries_free(zonestep_queries *queries) {
    if (queries)
        pool_destroy(queries->pool);
}

size_t zonestep_queries_count(const zonestep_queries *queries) {
    return queries->texts.count;
}

const char *zonestep_queries_text(const zonestep_queries *queries, size_t index) {
    return queries->lines.items[index];
}

const char *zonestep_queries_name(const zonestep_queries *queries, size_t index) {
    return queries->texts.items[index].name;
}

const char *zonestep_queries_expected(const zonestep_queries *queries, size_t index) {
    return queries->texts.items[index].expected;
}
