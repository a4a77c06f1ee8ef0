// The public functions for traces.
#include "api/handles.h"
#include "trace/listing.h"
#include "trace/trace_file.h"

#include <string.h>

bool zonestep_result_has_trace(const zonestep_result *result) {
    return result->result.trace != NULL;
}

size_t zonestep_result_trace_steps(const zonestep_result *result) {
    return result->result.trace ? result->result.trace->steps.count : 0;
}

const char *zonestep_result_trace_ending(const zonestep_result *result) {
    return result->result.trace ? ending_name(result->result.trace->ending) : NULL;
}

struct trace_job {
    struct pool *pool;
    const struct network *network;
    const struct trace *trace;
    const char *path;
    char *text;
};

static bool run_trace_job(void (*body)(void *), struct trace_job *job, char **error) {
    struct diagnostic fault;
    const bool succeeded = pool_build(&job->pool, body, job, &fault);
    pool_destroy(job->pool);
    return pass_error(succeeded, &fault, error);
}

static const struct trace *trace_of(const struct trace_job *job) {
    if (!job->trace)
        pool_fail(job->pool, FAULT_INPUT, "the result has no trace");
    return job->trace;
}

static void list(void *argument) {
    struct trace_job *job = argument;
    job->text = strdup(trace_listing(job->pool, trace_of(job)));
    if (!job->text)
        pool_fail(job->pool, FAULT_MEMORY, "out of memory");
}

char *zonestep_result_trace_text(const zonestep_result *result, char **error) {
    struct trace_job job = {.trace = result->result.trace};
    run_trace_job(list, &job, error);
    return job.text;
}

static void save(void *argument) {
    const struct trace_job *job = argument;
    trace_save(job->pool, trace_of(job), job->path);
}

bool zonestep_result_save_trace(zonestep_result *result, const char *path, char **error) {
    return run_trace_job(save, &(struct trace_job){.trace = result->result.trace, .path = path}, error);
}

static void load(void *argument) {
    const struct trace_job *job = argument;
    trace_load(job->pool, job->network, job->path);
}

bool zonestep_trace_check(const zonestep_model *model, const char *path, char **error) {
    return run_trace_job(load, &(struct trace_job){.network = network_of(model), .path = path}, error);
}
