#include "sim/model_files.h"

#include "base/text.h"
#include "read/locate.h"
#include "read/read.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

void setup_locate(struct pool *pool, struct session_setup *setup, const char *model) {
    setup->model_path = string_keep(pool, locate_model(pool, model));
    setup->query_path = locate_queries(pool, setup->model_path);
    setup->has_only_file_queries = false;
    setup->is_bundled = !string_equal(model, setup->model_path);
}

const char *setup_model_identity(struct pool *pool, const struct session_setup *setup) {
    char resolved[PATH_MAX];
    return realpath(setup->model_path, resolved) ? string_keep(pool, resolved) : setup->model_path;
}

const char *setup_writable_query_path(struct pool *pool, const struct session_setup *setup) {
    if (setup->query_path && (!setup->is_bundled || setup->has_only_file_queries))
        return setup->query_path;
    const char *slash = strrchr(setup->model_path, '/');
    const char *name = slash ? slash + 1 : setup->model_path;
    const char *dot = strrchr(name, '.');
    const char *start = setup->is_bundled ? name : setup->model_path;
    return string_format(pool, "%.*s.q", (int)((dot && dot != name ? dot : name + strlen(name)) - start), start);
}

static bool has_formula(struct pool *pool, const query_text_vector *queries, struct span span) {
    const char *formula = queries->count ? query_text_tidy(pool, span) : NULL;
    FOR_EACH (query, queries)
        if (string_equal(query_text_tidy(pool, query->span), formula))
            return true;
    return false;
}

struct reading {
    struct pool *pool;
    const struct network *network;
    const char *path;
    query_text_vector queries;
};

static void read_file(void *argument) {
    struct reading *reading = argument;
    read_queries_for(reading->pool, reading->network, reading->path, &reading->queries);
}

query_text_vector setup_read_queries(struct pool *pool, const struct session_setup *setup,
                                     const struct network *network, struct log *log) {
    const query_text_vector inside = setup->has_only_file_queries ? (query_text_vector){0} : network->queries;
    struct reading beside = {pool, network, setup->query_path, {0}};
    struct diagnostic fault;
    query_text_vector all = inside;
    UNSHARE(pool, &all);
    if (setup->query_path && !pool_try(pool, read_file, &beside, &fault)) {
        if (inside.count == 0)
            pool_raise(pool, &fault);
        fault.kind = FAULT_WARNING;
        log_diagnostic(log, &fault);
    }
    struct pool *scratch = pool_child(pool);
    FOR_EACH (query, &beside.queries)
        if (!has_formula(scratch, &inside, query->span))
            PUSH(pool, &all, *query);
    pool_destroy(scratch);
    return all;
}

// Only a regular file can be read again.
static uint64_t stamp_of(const char *path, uint64_t seed) {
    struct stat file;
    if (!path || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return seed;
    const int64_t facts[] = {file.st_mtim.tv_sec, file.st_mtim.tv_nsec, file.st_size, (int64_t)file.st_ino};
    return XXH3_64bits_withSeed(facts, sizeof facts, seed);
}

uint64_t setup_file_stamp(const struct session_setup *setup) {
    return stamp_of(setup->query_path, stamp_of(setup->model_path, 0));
}
