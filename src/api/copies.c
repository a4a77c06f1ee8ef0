// The public functions for conversion.
#include "api/handles.h"
#include "write/write.h"

struct zonestep_copy {
    struct pool *pool; // a root
    const char *model, *queries;
    name_vector helpers, warnings;
};

struct conversion {
    struct pool *pool;
    const struct network *network;
    const zonestep_queries *queries;
    enum zonestep_format format;
    zonestep_copy *handle;
};

static struct copy_request request_of(const struct conversion *job) {
    static const struct copy_request requests[] = {
        [ZONESTEP_XML] = {.language = COPY_XML},
        [ZONESTEP_XTA] = {.language = COPY_XTA},
        [ZONESTEP_TCHECKER] = {.language = COPY_TCHECKER},
        [ZONESTEP_TCHECKER_OBSERVED] = {.language = COPY_TCHECKER, .observer = true},
    };
    if ((uint32_t)job->format >= COUNT_OF(requests))
        pool_fail(job->pool, FAULT_INPUT, "there is no such format");
    if (job->queries && job->queries->network != job->network)
        pool_fail(job->pool, FAULT_INPUT, "the queries belong to another model");
    struct copy_request request = requests[job->format];
    if (job->queries)
        request.queries = job->queries->texts;
    return request;
}

// The writer's work refers to the network, so only the texts are kept.
static void convert(void *argument) {
    struct conversion *job = argument;
    struct pool *pool = job->pool;
    struct pool *work = pool_child(pool);
    const struct copy copy = write_model(work, job->network, request_of(job));
    zonestep_copy *handle = job->handle = NEW(pool, zonestep_copy);
    *handle = (zonestep_copy){pool, string_keep(pool, copy.model), .queries = string_keep(pool, copy.queries)};
    FOR_EACH (helper, &copy.helpers)
        PUSH(pool, &handle->helpers, string_keep(pool, *helper));
    FOR_EACH (warning, &copy.warnings) {
        char text[DIAGNOSTIC_TEXT_SIZE];
        diagnostic_summary(warning, text);
        PUSH(pool, &handle->warnings, string_keep(pool, text));
    }
    pool_destroy(work);
}

zonestep_copy *zonestep_convert(const zonestep_model *model, const zonestep_queries *queries,
                                enum zonestep_format format, char **error) {
    struct conversion job = {.network = network_of(model), .queries = queries, .format = format};
    return build_or_tell(&job.pool, convert, &job, error) ? job.handle : NULL;
}

void zonestep_copy_free(zonestep_copy *copy) {
    if (copy)
        pool_destroy(copy->pool);
}

const char *zonestep_copy_model(const zonestep_copy *copy) {
    return copy->model;
}

const char *zonestep_copy_queries(const zonestep_copy *copy) {
    return copy->queries;
}

const char *zonestep_copy_helper(const zonestep_copy *copy, size_t index) {
    return index < copy->helpers.count ? copy->helpers.items[index] : NULL;
}

const char *zonestep_copy_warning(const zonestep_copy *copy, size_t index) {
    return index < copy->warnings.count ? copy->warnings.items[index] : NULL;
}
