// The public functions for certificates.
#include "api/certificates.h"

#include "api/handles.h"
#include "io/file.h"
#include "io/output.h"
#include "read/read.h"
#include "verify/certification.h"

#include <stdlib.h>

struct certificate_job {
    struct pool *pool;
    const char *path;
    const struct text *bytes; // NULL if they are to be read
    zonestep_certificate *made;
};

static void open_certificate(void *argument) {
    struct certificate_job *job = argument;
    zonestep_certificate *made = NEW(job->pool, zonestep_certificate);
    made->pool = job->pool;
    made->bytes = job->bytes ? (struct text){.pool = job->pool} : file_read_bytes(job->pool, job->path);
    if (job->bytes)
        text_add_bytes(&made->bytes, job->bytes->bytes.items, job->bytes->bytes.count);
    made->file = certificate_open(job->pool, job->path, made->bytes.bytes.items, made->bytes.bytes.count);
    PUSH(job->pool, &made->file.overrides, NULL);
    job->made = made;
}

zonestep_certificate *certificate_from_file(const char *path, struct diagnostic *fault) {
    struct certificate_job job = {.path = path};
    pool_build(&job.pool, open_certificate, &job, fault);
    return job.made;
}

zonestep_certificate *zonestep_certificate_read(const char *path, char **error) {
    struct diagnostic fault;
    zonestep_certificate *certificate = certificate_from_file(path, &fault);
    pass_error(certificate, &fault, error);
    return certificate;
}

static void save(void *argument) {
    const struct certificate_job *job = argument;
    output_write(job->pool, job->path, job->bytes->bytes.items, job->bytes->bytes.count);
}

bool zonestep_certificate_save(const zonestep_certificate *certificate, const char *path, char **error) {
    struct certificate_job job = {.path = path, .bytes = &certificate->bytes};
    const bool saved = build_or_tell(&job.pool, save, &job, error);
    pool_destroy(job.pool);
    return saved;
}

void zonestep_certificate_free(zonestep_certificate *certificate) {
    pool_destroy(certificate ? certificate->pool : NULL);
}

const char *zonestep_certificate_query(const zonestep_certificate *certificate) {
    return certificate->file.query;
}

enum zonestep_verdict zonestep_certificate_verdict(const zonestep_certificate *certificate) {
    return string_equal(certificate->file.verdict, "satisfied") ? ZONESTEP_SATISFIED : ZONESTEP_VIOLATED;
}

const char *const *zonestep_certificate_overrides(const zonestep_certificate *certificate) {
    return certificate->file.overrides.items;
}

static zonestep_result *finish(zonestep_result *result, zonestep_options *options) {
    search_end(options);
    result_describe_fault(result);
    return result;
}

zonestep_result *zonestep_certificate_make(const zonestep_model *model, const char *query,
                                           enum zonestep_verdict verdict, zonestep_options *options,
                                           zonestep_certificate **made) {
    zonestep_result *result = calloc(1, sizeof *result);
    *made = NULL;
    if (!result)
        return NULL;
    const struct source source = {.name = "query", .text = query, .length = (uint32_t)strlen(query)};
    struct diagnostic fault;
    struct text bytes = {0};
    diagnostic_set(&fault, FAULT_UNSUPPORTED, "only a query that is satisfied or violated has a certificate");
    struct query *parsed = verdict > ZONESTEP_VIOLATED
                               ? NULL
                               : read_query(network_of(model), (struct span){&source, 0, source.length}, &fault);
    if (parsed)
        certification_make(parsed, verdict == ZONESTEP_SATISFIED, search_begin(options, NULL), &result->result, &bytes);
    else
        result_from_fault(&fault, &result->result);
    query_destroy(parsed);
    struct certificate_job job = {.path = "", .bytes = &bytes};
    if (result->result.verdict == VERDICT_SATISFIED && !pool_build(&job.pool, open_certificate, &job, &fault))
        result_set_fault(&result->result, &fault);
    *made = job.made;
    return finish(result, options);
}

struct rejection {
    const struct network *network;
    const struct certificate_file *file;
    struct diagnostic reason;
    struct result *result;
};

static void reject(void *argument) {
    const struct rejection *rejection = argument;
    certification_reject(rejection->network, rejection->file, &rejection->reason, rejection->result);
}

zonestep_result *zonestep_certificate_check(const zonestep_certificate *certificate, const zonestep_model *model,
                                            zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    const char *text = certificate->file.query;
    const struct source source = {.name = "its query", .text = text, .length = (uint32_t)strlen(text)};
    struct rejection rejection = {network_of(model), &certificate->file, .result = &result->result};
    struct query *query = read_query(rejection.network, (struct span){&source, 0, source.length}, &rejection.reason);
    struct diagnostic fault;
    if (query)
        certification_check(query, &certificate->file, search_begin(options, NULL), &result->result);
    else if (rejection.reason.kind == FAULT_MEMORY)
        result_from_fault(&rejection.reason, &result->result);
    else if (!pool_build(&result->result.pool, reject, &rejection, &fault))
        result_from_fault(&fault, &result->result);
    query_destroy(query);
    return finish(result, options);
}
