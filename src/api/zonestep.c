#include <zonestep/zonestep.h>

#include "base/text.h"
#include "read/read.h"
#include "trace/trace_file.h"
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)ZONESTEP_UNKNOWN == (int)VERDICT_UNKNOWN && (int)ZONESTEP_ENGINE_BACKWARD == (int)ENGINE_BACKWARD,
               "the public enumerations mirror the internal ones");

struct zonestep_options {
    struct verify_options verify;
    struct budget budget;
    double seconds;
};

struct zonestep_result {
    struct result result;
    char message[DIAGNOSTIC_TEXT_SIZE];
};

static const struct network *network_of(const zonestep_model *model) {
    return (const struct network *)model;
}

static bool report(bool succeeded, const struct diagnostic *fault, char **error) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    if (!succeeded && error) {
        diagnostic_render(fault, text);
        *error = strdup(text);
    }
    return succeeded;
}

const char *zonestep_version(void) {
    return PACKAGE_VERSION;
}

zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error) {
    struct overrides list = {overrides, 0};
    struct diagnostic fault;
    while (overrides && overrides[list.count])
        list.count++;
    struct network *network = read_network_text(name, text, list, &fault);
    report(network != NULL, &fault, error);
    return (zonestep_model *)network;
}

zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error) {
    return zonestep_model_parse(path, NULL, overrides, error);
}

void zonestep_model_free(zonestep_model *model) {
    network_destroy((struct network *)model);
}

zonestep_options *zonestep_options_new(void) {
    return calloc(1, sizeof(zonestep_options));
}

void zonestep_options_free(zonestep_options *options) {
    free(options);
}

void zonestep_options_set_engine(zonestep_options *options, enum zonestep_engine engine) {
    options->verify.engine = (enum engine)engine;
}

void zonestep_options_set_threads(zonestep_options *options, uint32_t threads) {
    options->verify.threads = threads;
}

void zonestep_options_set_limits(zonestep_options *options, double seconds, size_t bytes) {
    options->seconds = seconds;
    options->budget.memory_limit = bytes;
}

void zonestep_options_interrupt(zonestep_options *options) {
    options->budget.interrupted = true;
}

static struct verify_options begin(zonestep_options *options) {
    if (!options)
        return (struct verify_options){0};
    budget_start(&options->budget, options->seconds);
    options->verify.budget = &options->budget;
    return options->verify;
}

static zonestep_result *finish(zonestep_result *result, zonestep_options *options) {
    diagnostic_summary(&result->result.fault, result->message);
    if (options)
        options->budget.interrupted = false;
    return result;
}

zonestep_result *zonestep_verify(const zonestep_model *model, const char *query, zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    const struct source source = {.name = "query", .text = query, .length = (uint32_t)strlen(query)};
    struct diagnostic fault;
    struct query *parsed = read_query(network_of(model), (struct span){&source, 0, source.length}, &fault);
    if (parsed)
        verify_query(parsed, begin(options), &result->result);
    else
        result_from_fault(&fault, &result->result);
    query_destroy(parsed);
    return finish(result, options);
}

zonestep_result *zonestep_explore(const zonestep_model *model, zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    verify_explore(network_of(model), begin(options), &result->result);
    return finish(result, options);
}

void zonestep_result_free(zonestep_result *result) {
    if (result)
        result_clear(&result->result);
    free(result);
}

enum zonestep_verdict zonestep_result_verdict(const zonestep_result *result) {
    return (enum zonestep_verdict)result->result.verdict;
}

const char *zonestep_result_bound(const zonestep_result *result) {
    return result->result.verdict == VERDICT_BOUND ? result->result.bound : NULL;
}

const char *zonestep_result_message(const zonestep_result *result) {
    return result->result.verdict >= VERDICT_ERROR ? result->message : NULL;
}

const char *zonestep_result_warning(const zonestep_result *result, size_t index) {
    return index < result->result.warnings.count ? result->result.warnings.items[index] : NULL;
}

uint64_t zonestep_result_stored(const zonestep_result *result) {
    return result->result.stored;
}

uint64_t zonestep_result_discrete(const zonestep_result *result) {
    return result->result.discrete;
}

bool zonestep_result_has_trace(const zonestep_result *result) {
    return result->result.trace != NULL;
}

struct trace_job {
    struct pool *pool;
    const struct network *network; // to load; else `trace` is saved
    const struct trace *trace;
    const char *path;
};

static void do_trace_job(void *argument) {
    const struct trace_job *job = argument;
    if (job->network)
        trace_load(job->pool, job->network, job->path);
    else if (job->trace)
        trace_save(job->pool, job->trace, job->path);
    else
        pool_fail(job->pool, FAULT_INPUT, "the result has no trace");
}

static bool run_trace_job(struct trace_job job, char **error) {
    struct diagnostic fault;
    const bool succeeded = pool_build(&job.pool, do_trace_job, &job, &fault);
    pool_destroy(job.pool);
    return report(succeeded, &fault, error);
}

bool zonestep_result_save_trace(zonestep_result *result, const char *path, char **error) {
    return run_trace_job((struct trace_job){.trace = result->result.trace, .path = path}, error);
}

bool zonestep_trace_check(const zonestep_model *model, const char *path, char **error) {
    return run_trace_job((struct trace_job){.network = network_of(model), .path = path}, error);
}
