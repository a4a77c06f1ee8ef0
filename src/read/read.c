#include "read/read.h"

#include "analysis/warnings/warnings.h"
#include "io/file.h"
#include "read/languages.h"
#include "read/locate.h"
#include "read/operands.h"
#include "read/query/query.h"

#include <string.h>

struct reading {
    struct pool *pool;
    const char *name, *text; // a file, if there is no text
    struct overrides overrides;
    bool finds_mistakes;
    const struct source *source;
    struct recovery *recovery;     // may be NULL
    const struct operand *operand; // may be NULL
    struct network *network;
};

static void excuse_query_file(void *argument) {
    const struct builder *builder = argument;
    struct pool *pool = builder->usage->pool;
    const char *path = locate_queries(pool, builder->network->source->name);
    query_text_vector queries = {0};
    if (path)
        read_queries_for(pool, builder->network, path, &queries);
    FOR_EACH (query, &queries)
        usage_excuse(builder->usage, query->span);
}

// An error in the query file is told when its queries are wanted.
static void find_mistakes(struct builder *builder) {
    struct diagnostic ignored;
    FOR_EACH (query, &builder->network->queries)
        usage_excuse(builder->usage, query->span);
    pool_try(builder->pool, excuse_query_file, builder, &ignored);
    warnings_find(builder->network, builder->usage);
    pool_destroy(builder->usage->pool);
}

static void build_network(void *argument) {
    struct reading *reading = argument;
    struct pool *pool = reading->pool;
    if (!reading->source)
        reading->source =
            reading->text ? source_from_string(pool, reading->name, reading->text) : file_read(pool, reading->name);
    const struct language *language = language_detect(pool, reading->source);
    struct builder builder;
    builder_init(&builder, pool, reading->source, reading->overrides);
    builder.network->language = language->name;
    builder.recovery = reading->recovery;
    builder.usage = reading->finds_mistakes && !reading->recovery ? usage_create(pool_child(pool)) : NULL;
    builder.wants_transcript = builder.usage != NULL;
    builder.operand = reading->operand;
    if (builder.operand && builder.operand->module && language->dialect != DIALECT_RABBIT)
        fail_at(pool, (struct span){0}, "only a Rabbit model has modules; name the file alone", "%s has no module '%s'",
                reading->name, builder.operand->module);
    language->read(&builder);
    if (!reading->recovery)
        reading->network = build_finish(&builder);
    if (builder.usage)
        find_mistakes(&builder);
}

struct network *read_network_text(const char *name, const char *text, struct overrides overrides,
                                  struct diagnostic *fault) {
    struct reading reading = {.name = name, .text = text, .overrides = overrides};
    return pool_build(&reading.pool, build_network, &reading, fault) ? reading.network : NULL;
}

struct network *read_network(const char *path, struct overrides overrides, struct diagnostic *fault) {
    return read_network_text(path, NULL, overrides, fault);
}

// The file is not opened again, since it may be a pipe.
static void find_further_faults(struct reading reading, struct faults *faults) {
    struct recovery recovery;
    struct diagnostic last;
    recovery_init(&recovery, reading.pool, faults);
    reading.recovery = &recovery;
    if (!pool_try(reading.pool, build_network, &reading, &last) && last.line > 0)
        recovery_note(&recovery, &last);
}

static struct network *read_or_list_faults(struct reading reading, struct faults *faults) {
    struct diagnostic *first = &faults->items[0];
    diagnostic_set(first, FAULT_MEMORY, "out of memory");
    reading.pool = pool_create();
    faults->has_more = false;
    faults->count = !reading.pool || !pool_try(reading.pool, build_network, &reading, first);
    if (faults->count == 0)
        return reading.network;
    if (reading.source && first->line > 0 && !diagnostic_is_limit(first))
        find_further_faults(reading, faults);
    pool_destroy(reading.pool);
    return NULL;
}

struct network *read_network_to_search(const char *path, struct overrides overrides, struct faults *faults) {
    return read_or_list_faults((struct reading){.name = path, .overrides = overrides}, faults);
}

struct network *read_network_or_faults(const char *path, struct overrides overrides, struct faults *faults) {
    return read_or_list_faults((struct reading){.name = path, .overrides = overrides, .finds_mistakes = true}, faults);
}

struct network *read_operand(const struct operand *operand, struct overrides overrides, struct faults *faults) {
    return read_or_list_faults(
        (struct reading){.name = operand->path, .text = operand->text, .overrides = overrides, .operand = operand},
        faults);
}

static void destroy_operand(void *network) {
    network_destroy(*(struct network **)network);
}

static void read_operands(struct pool *owner, const struct comparison_query *comparison,
                          const struct network *networks[2]) {
    const name_vector overrides = operands_overrides(owner, comparison);
    struct faults *faults = NEW(owner, struct faults);
    for (uint32_t side = 0; side < 2; side++) {
        struct network **owned = NEW(owner, struct network *);
        pool_on_destroy(owner, destroy_operand, (void *)owned);
        networks[side] = *owned =
            read_operand(&comparison->operands[side], (struct overrides){overrides.items, overrides.count}, faults);
        if (!networks[side])
            pool_raise(owner, &faults->items[0]);
    }
    pool_release(owner, faults, sizeof *faults);
    operands_check_overrides(owner, networks, comparison->overrides);
}

struct query_reading {
    struct pool *pool;
    const struct network *network;
    struct span text;
    enum query_use use;
    const struct comparison_query *comparison; // instead of a text
    struct query *query;
};

static void build_query(void *argument) {
    struct query_reading *reading = argument;
    reading->query = query_create(reading->pool, reading->network);
    struct query *query = reading->query;
    if (reading->comparison)
        query_set_comparison(query, *reading->comparison);
    else
        query_parse(query, reading->text, language_named(reading->network->language)->dialect, reading->use);
    if (query->comparison)
        query->comparison->read = read_operands;
}

static struct query *read_for(struct query_reading reading, struct diagnostic *fault) {
    return pool_build(&reading.pool, build_query, &reading, fault) ? reading.query : NULL;
}

struct query *read_query(const struct network *network, struct span text, struct diagnostic *fault) {
    return read_for((struct query_reading){.network = network, .text = text, .use = USE_QUERY}, fault);
}

struct query *read_probe(const struct network *network, struct span text, struct diagnostic *fault) {
    return read_for((struct query_reading){.network = network, .text = text, .use = USE_PROBE}, fault);
}

struct query *read_destination(const struct network *network, struct span text, struct diagnostic *fault) {
    return read_for((struct query_reading){.network = network, .text = text, .use = USE_DESTINATION}, fault);
}

struct query *read_comparison(const struct network *network, const struct comparison_query *comparison,
                              struct diagnostic *fault) {
    return read_for((struct query_reading){.network = network, .comparison = comparison}, fault);
}

void read_queries_for(struct pool *pool, const struct network *network, const char *path, query_text_vector *queries) {
    const struct source *source = file_read(pool, path);
    const bool has_tasks = language_named(network->language)->dialect == DIALECT_RED;
    (has_tasks ? query_split_tasks : query_split)(pool, (struct span){source, 0, source->length}, queries);
}
