// The public functions for models and query files.
#include "api/handles.h"
#include "base/text.h"
#include "read/read.h"

const char *zonestep_version(void) {
    return PACKAGE_VERSION;
}

static struct overrides count_overrides(const char *const *overrides) {
    struct overrides list = {overrides, 0};
    while (overrides && overrides[list.count])
        list.count++;
    return list;
}

zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error) {
    struct diagnostic fault;
    struct network *network = read_network_text(name, text, count_overrides(overrides), &fault);
    pass_error(network != NULL, &fault, error);
    return (zonestep_model *)network;
}

zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error) {
    return zonestep_model_parse(path, NULL, overrides, error);
}

zonestep_model *zonestep_model_read_module(const char *path, const char *module, const char *const *overrides,
                                           char **error) {
    struct faults faults;
    struct network *network =
        read_operand(&(struct operand){.path = path, .module = module}, count_overrides(overrides), &faults);
    pass_error(network != NULL, &faults.items[0], error);
    return (zonestep_model *)network;
}

void zonestep_model_free(zonestep_model *model) {
    network_destroy((struct network *)model);
}

struct listing {
    struct pool *pool;
    const struct diagnostic *items;
    uint32_t count;
    char *text;
};

static void list_diagnostics(void *argument) {
    struct listing *listing = argument;
    struct text text = {.pool = listing->pool};
    FOR_EACH (diagnostic, listing) {
        char lines[DIAGNOSTIC_TEXT_SIZE];
        diagnostic_render(diagnostic, lines);
        text_add(&text, "%s", lines);
    }
    listing->text = text_for_caller(listing->pool, text_string(&text));
}

// NULL if memory is out.
static char *diagnostics_text(const struct diagnostic *items, uint32_t count) {
    struct listing listing = {.items = items, .count = count};
    build_or_tell(&listing.pool, list_diagnostics, &listing, NULL);
    pool_destroy(listing.pool);
    return listing.text;
}

bool zonestep_model_check(const char *path, const char *const *overrides, char **report) {
    struct faults faults;
    struct network *network = read_network_or_faults(path, count_overrides(overrides), &faults);
    const bool is_in_order = network != NULL;
    if (report)
        *report = network ? diagnostics_text(network->warnings.items, network->warnings.count)
                          : diagnostics_text(faults.items, faults.count);
    network_destroy(network);
    return is_in_order;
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
    return build_or_tell(&reading.pool, read_queries, &reading, error) ? reading.queries : NULL;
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

size_t zonestep_queries_condition(const zonestep_queries *queries, size_t index, bool *if_satisfied) {
    const struct query_text *text = &queries->texts.items[index];
    *if_satisfied = text->follows_if;
    return text->follows ? text->follows - 1 : ZONESTEP_NONE;
}

const char *zonestep_queries_printed(const zonestep_queries *queries, size_t index, bool satisfied) {
    return queries->texts.items[index].printed[satisfied];
}
