#include "sim/files/model_files.h"

#include "base/text.h"
#include "read/locate.h"
#include "read/read.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

void setup_locate(struct pool *pool, struct session_setup *setup, const char *model) {
    char resolved[PATH_MAX];
    setup->model_name = string_keep(pool, model);
    setup->model_path = string_keep(pool, locate_model(pool, model));
    setup->identity = realpath(setup->model_path, resolved) ? string_keep(pool, resolved) : setup->model_path;
    setup->query_origin = QUERIES_FOUND;
    setup->is_bundled = !string_equal(model, setup->model_path);
    setup_find_queries(pool, setup);
}

void setup_find_queries(struct pool *pool, struct session_setup *setup) {
    if (setup->query_origin == QUERIES_FOUND)
        setup->query_path = locate_queries(pool, setup->model_path);
}

const char *setup_query_file(const struct session_setup *setup, const struct network *network) {
    return setup->query_origin == QUERIES_FOUND && network->queries.count ? NULL : setup->query_path;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *without_extension(struct pool *pool, const char *path) {
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? string_copy(pool, path, (size_t)(dot - path)) : path;
}

// Of the models that differ only in their extension, the first in this order has STEM.q.
static bool owns_stem(struct pool *pool, const char *model_path) {
    static const char *const extensions[] = {"xta", "xml", "ta", "tck", "cta", "d"};
    for (uint32_t i = 0; i < COUNT_OF(extensions); i++) {
        const char *rival = string_format(pool, "%s.%s", without_extension(pool, model_path), extensions[i]);
        if (access(rival, F_OK) == 0)
            return string_equal(rival, model_path);
    }
    return true;
}

const char *setup_writable_query_path(struct pool *pool, const struct session_setup *setup,
                                      const struct network *network) {
    if (setup->query_origin != QUERIES_FOUND)
        return setup->query_path;
    const char *model = setup->model_path;
    const char *found = setup_query_file(setup, network);
    const bool has_stem = !network->queries.count && owns_stem(pool, model);
    const char *own = string_format(pool, "%s.q", has_stem ? without_extension(pool, model) : model);
    if (setup->is_bundled)
        return file_name(own);
    return found && (has_stem || string_equal(file_name(found), file_name(own))) ? found : own;
}

static bool has_formula(struct pool *pool, const query_text_vector *queries, struct span span) {
    const char *formula = queries->count ? query_text_tidy(pool, span) : NULL;
    FOR_EACH (query, queries)
        if (string_equal(query_text_tidy(pool, query->span), formula))
            return true;
    return false;
}

query_text_vector setup_read_queries(struct pool *pool, const struct session_setup *setup,
                                     const struct network *network) {
    const query_text_vector inside = setup->query_origin == QUERIES_NAMED ? (query_text_vector){0} : network->queries;
    const char *path = setup_query_file(setup, network);
    query_text_vector beside = {0};
    query_text_vector all = inside;
    UNSHARE(pool, &all);
    if (path)
        read_queries_for(pool, network, path, &beside);
    struct pool *scratch = pool_child(pool);
    FOR_EACH (query, &beside)
        if (!has_formula(scratch, &inside, query->span))
            PUSH(pool, &all, *query);
    pool_destroy(scratch);
    return all;
}

static bool is_regular(const char *path, struct stat *file) {
    return path && stat(path, file) == 0 && S_ISREG(file->st_mode);
}

bool is_regular_file(const char *path) {
    struct stat file;
    return is_regular(path, &file);
}

static uint64_t stamp_of(const char *path, uint64_t seed) {
    struct stat file;
    if (!is_regular(path, &file))
        return seed;
    const int64_t facts[] = {file.st_mtim.tv_sec, file.st_mtim.tv_nsec, file.st_size, (int64_t)file.st_ino};
    return XXH3_64bits_withSeed(facts, sizeof facts, seed);
}

static uint64_t digest_of(const char *path, uint64_t digest) {
    char block[BUFSIZ];
    FILE *file = is_regular_file(path) ? fopen(path, "re") : NULL;
    if (!file)
        return digest;
    for (size_t length = sizeof block; length == sizeof block;) {
        length = fread(block, 1, sizeof block, file);
        digest = XXH3_64bits_withSeed(block, length, digest);
    }
    fclose(file);
    return digest;
}

uint64_t setup_file_stamp(const struct session_setup *setup) {
    return stamp_of(setup->query_path, stamp_of(setup->model_path, 0));
}

uint64_t setup_file_digest(const struct session_setup *setup) {
    return digest_of(setup->query_path, digest_of(setup->model_path, 0));
}

bool is_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return is_regular(path, &a) && is_regular(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
