// The command that writes a model in another language.
#include "api/handles.h"
#include "cli/report.h"
#include "io/file.h"
#include "io/output.h"
#include "write/write.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static enum copy_language language_of(struct pool *pool, const char *path) {
    static const char *const extensions[] = {[COPY_XML] = ".xml", [COPY_XTA] = ".xta", [COPY_TCHECKER] = ".tck"};
    const char *dot = strrchr(path, '.');
    for (uint32_t i = 0; dot && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            return (enum copy_language)i;
    fail_at(pool, (struct span){0}, "end it with .xml or .xta for UPPAAL, or with .tck for TChecker",
            "the name '%s' does not tell the language to write", path);
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static bool holds(struct pool *pool, const char *path, const char *text) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && (size_t)file.st_size == strlen(text) &&
           string_equal(file_read(pool, path)->text, text);
}

// NAME.q, unless that is taken or the source would mistake it for its own; then NAME.EXTENSION.q, which is read first.
static const char *query_path_for(const struct invocation *invocation, const char *path, const struct copy *copy) {
    struct pool *pool = invocation->pool;
    const int stem = (int)(strrchr(path, '.') - path);
    const char *plain = string_format(pool, "%.*s.q", stem, path);
    const char *full = string_format(pool, "%s.q", path);
    const char *extension = strrchr(invocation->model_path, '.');
    const bool is_beside_source = exists(string_format(pool, "%.*s%s", stem, path, extension ? extension : ""));
    const bool is_free = !exists(plain) && (copy->keeps_names || !is_beside_source);
    return !exists(full) && (is_free || holds(pool, plain, copy->queries)) ? plain : full;
}

// Even an earlier copy may have been edited since, so no model or query file is replaced.
static bool needs_writing(struct pool *pool, const char *path, const char *text) {
    struct stat file;
    if (holds(pool, path, text))
        return false;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode))
        fail_at(pool, (struct span){0}, "choose another name; or if it is an earlier copy, remove it first",
                "will not overwrite '%s': it may be a model or query file", path);
    return true;
}

static void report_as_json(struct pool *pool, const struct copy *copy, const char *path, const char *query_path) {
    json_t *report = json_object();
    json_t *helpers = json_array();
    json_t *warnings = json_array();
    FOR_EACH (helper, &copy->helpers)
        json_push(&helpers, json_text(*helper));
    FOR_EACH (warning, &copy->warnings)
        json_push(&warnings, json_text(warning->message));
    json_put(&report, "model", json_text(path));
    json_put(&report, "query_file", query_path ? json_text(query_path) : json_null());
    json_put(&report, "queries", json_integer(copy->query_count));
    json_put(&report, "helpers", helpers);
    json_put(&report, "warnings", warnings);
    report_json(pool, report);
}

static void report_as_text(struct pool *pool, const struct copy *copy, const char *path, const char *query_path) {
    printf("Wrote %s", path);
    if (copy->query_count)
        printf(", with %u %s%s%s", copy->query_count, copy->query_count == 1 ? "query" : "queries",
               query_path ? " in " : "", query_path ? query_path : "");
    printf(".\n");
    if (copy->helpers.count)
        printf("Helper processes: %s.\n", string_join(pool, &copy->helpers, ", "));
}

struct conversion {
    const struct invocation *invocation;
    struct copy_request request;
    struct copy copy;
};

static void run_conversion(void *argument) {
    struct conversion *conversion = argument;
    conversion->copy = write_model(conversion->invocation->pool, conversion->invocation->network, conversion->request);
}

// Under --memory, --timeout and Ctrl-C.
static struct copy convert_within_limits(struct invocation *invocation, struct copy_request request) {
    struct conversion conversion = {invocation, .request = request};
    struct diagnostic fault;
    pool_set_budget(invocation->pool, search_begin(invocation->search, invocation->network).budget);
    const bool is_done = pool_try(invocation->pool, run_conversion, &conversion, &fault);
    pool_set_budget(invocation->pool, NULL);
    if (!is_done)
        pool_raise(invocation->pool, &fault);
    return conversion.copy;
}

enum exit_status command_convert(struct invocation *invocation) {
    struct pool *pool = invocation->pool;
    const char *path = invocation->options.operands.items[1];
    struct copy_request request = {.language = language_of(pool, path), .observer = invocation->options.observer};
    load_network(invocation, invocation->options.overrides, true);
    request.queries = load_queries(invocation, false);
    const struct copy copy = convert_within_limits(invocation, request);
    const char *query_path = copy.queries ? query_path_for(invocation, path, &copy) : NULL;
    const bool has_new_model = needs_writing(pool, path, copy.model);
    const bool has_new_queries = query_path && needs_writing(pool, query_path, copy.queries);
    if (has_new_model)
        output_write(pool, path, copy.model, strlen(copy.model));
    if (has_new_queries)
        output_write(pool, query_path, copy.queries, strlen(copy.queries));
    FOR_EACH (warning, &copy.warnings)
        report_diagnostic(warning);
    (invocation->options.json ? report_as_json : report_as_text)(pool, &copy, path, query_path);
    return EXIT_EXPECTED;
}
