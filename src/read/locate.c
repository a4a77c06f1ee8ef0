#include "read/locate.h"

#include "base/source.h"
#include "base/spelling.h"
#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static int stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name));
}

// Relative to the program first, so that an installation can be moved and a build works in place.
static const char *bundled_folder(struct pool *pool) {
    char program[PATH_MAX];
    char resolved[PATH_MAX];
    static const char *const relatives[] = {"../share/zonestep/models", SOURCE_FROM_BUILD "/models"};
    const bool known = realpath("/proc/self/exe", program) != NULL;
    for (uint32_t i = 0; known && i < COUNT_OF(relatives); i++) {
        const int length = relatives[i][0] == '/' ? 0 : (int)(file_name(program) - program);
        if (realpath(string_format(pool, "%.*s%s", length, program, relatives[i]), resolved))
            return string_format(pool, "%s", resolved);
    }
    return DATA_FOLDER "/models";
}

static void list_folder(struct pool *pool, const char *folder, name_vector *names) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            PUSH(pool, names, string_format(pool, "%s", entries[i]->d_name));
        free(entries[i]);
    }
    free((void *)entries);
}

name_vector locate_bundled_models(struct pool *pool) {
    name_vector names = {0};
    list_folder(pool, bundled_folder(pool), &names);
    FOR_EACH (name, &names)
        if (string_equal(*name + stem_length(*name), ".xta"))
            *name = string_copy(pool, *name, (size_t)stem_length(*name));
    return names;
}

const char *locate_model(struct pool *pool, const char *name) {
    if (exists(name) || strchr(name, '/'))
        return name;
    const char *folder = bundled_folder(pool);
    const char *const candidates[] = {string_format(pool, "%s/%s.xta", folder, name),
                                      string_format(pool, "%s/%s", folder, name)};
    for (uint32_t i = 0; name[0] && i < COUNT_OF(candidates); i++)
        if (exists(candidates[i]))
            return candidates[i];
    const name_vector bundled = locate_bundled_models(pool);
    struct spelling spelling = {.word = name};
    FOR_EACH (known, &bundled)
        spelling_offer(&spelling, *known);
    fail_at(pool, (struct span){0},
            spelling_hint(pool, &spelling,
                          string_format(pool, "the bundled models are %s", string_join(pool, &bundled, ", "))),
            "cannot open '%s': there is no such file or bundled model", name);
}

const char *locate_queries(struct pool *pool, const char *model_path) {
    const char *name = file_name(model_path);
    const int folder = (int)(name - model_path);
    enum { BESIDE = 2 };
    const char *const candidates[] = {
        string_format(pool, "%s.q", model_path),
        string_format(pool, "%.*s%.*s.q", folder, model_path, stem_length(name), name),
        string_format(pool, "%.*s../specs/%s.q", folder, model_path, name),
        string_format(pool, "%.*s../specs/%.*s.q", folder, model_path, stem_length(name), name),
    };
    char resolved[PATH_MAX];
    for (uint32_t i = 0; i < COUNT_OF(candidates); i++)
        if (exists(candidates[i]))
            return i >= BESIDE && realpath(candidates[i], resolved) ? string_format(pool, "%s", resolved)
                                                                    : candidates[i];
    return NULL;
}
