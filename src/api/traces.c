// The public functions for traces: those of results, and runs as handles.
#include "api/handles.h"
#include "base/text.h"
#include "trace/listing.h"
#include "trace/trace_file.h"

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
    zonestep_run *run; // which takes over the pool
};

static bool run_trace_job(void (*body)(void *), struct trace_job *job, char **error) {
    const bool succeeded = build_or_tell(&job->pool, body, job, error);
    if (!job->run)
        pool_destroy(job->pool);
    return succeeded;
}

static const struct trace *trace_of(const struct trace_job *job) {
    if (!job->trace)
        pool_fail(job->pool, FAULT_INPUT, "the result has no trace");
    return job->trace;
}

static void list(void *argument) {
    struct trace_job *job = argument;
    job->text = text_for_caller(job->pool, trace_listing(job->pool, trace_of(job)));
}

char *zonestep_run_text(const zonestep_run *run, char **error) {
    struct trace_job job = {.trace = run->trace};
    run_trace_job(list, &job, error);
    return job.text;
}

char *zonestep_result_trace_text(const zonestep_result *result, char **error) {
    return zonestep_run_text(&(zonestep_run){.trace = result->result.trace}, error);
}

static void save(void *argument) {
    const struct trace_job *job = argument;
    trace_save(job->pool, trace_of(job), job->path);
}

bool zonestep_run_save(const zonestep_run *run, const char *path, char **error) {
    return run_trace_job(save, &(struct trace_job){.trace = run->trace, .path = path}, error);
}

bool zonestep_result_save_trace(zonestep_result *result, const char *path, char **error) {
    return zonestep_run_save(&(zonestep_run){.trace = result->result.trace}, path, error);
}

static void load(void *argument) {
    struct trace_job *job = argument;
    const zonestep_run run = {job->pool, trace_load(job->pool, job->network, job->path)};
    job->run = pool_copy(job->pool, &run, sizeof run);
}

zonestep_run *zonestep_run_read(const zonestep_model *model, const char *path, char **error) {
    struct trace_job job = {.network = network_of(model), .path = path};
    run_trace_job(load, &job, error);
    return job.run;
}

bool zonestep_trace_check(const zonestep_model *model, const char *path, char **error) {
    zonestep_run *run = zonestep_run_read(model, path, error);
    const bool is_valid = run != NULL;
    zonestep_run_free(run);
    return is_valid;
}

const struct trace *trace_copy(struct pool *pool, const struct trace *trace) {
    const struct network *network = trace->network;
    struct trace *copy = pool_copy(pool, trace, sizeof *trace);
    copy->initial = COPY_ARRAY(pool, trace->initial, network->state_words);
    copy->initial_clocks = COPY_ARRAY(pool, trace->initial_clocks, network->clocks.count);
    copy->query = string_keep(pool, trace->query);
    copy->verdict = string_keep(pool, trace->verdict);
    UNSHARE(pool, &copy->steps);
    UNSHARE(pool, &copy->marks);
    FOR_EACH (step, &copy->steps) {
        step->edges = COPY_ARRAY(pool, step->edges, step->edge_count);
        step->state = step->state ? COPY_ARRAY(pool, step->state, network->state_words) : NULL;
    }
    FOR_EACH (mark, &copy->marks)
        mark->text = string_keep(pool, mark->text);
    return copy;
}

static void copy_into_run(void *argument) {
    struct trace_job *job = argument;
    const zonestep_run run = {job->pool, trace_copy(job->pool, trace_of(job))};
    job->run = pool_copy(job->pool, &run, sizeof run);
}

zonestep_run *run_handle_create(const struct trace *trace, char **error) {
    struct trace_job job = {.trace = trace};
    run_trace_job(copy_into_run, &job, error);
    return job.run;
}

zonestep_run *zonestep_result_run(const zonestep_result *result, char **error) {
    return run_handle_create(result->result.trace, error);
}

void zonestep_run_free(zonestep_run *run) {
    if (run)
        pool_destroy(run->pool);
}

size_t zonestep_run_length(const zonestep_run *run) {
    return run->trace->steps.count;
}

bool zonestep_run_step(const zonestep_run *run, size_t number, struct zonestep_step *step) {
    if (number == 0 || number > run->trace->steps.count)
        return false;
    const struct trace_step *own = &run->trace->steps.items[number - 1];
    *step = (struct zonestep_step){public_time(own->delay), own->edges, own->edge_count};
    return true;
}

const char *zonestep_run_ending(const zonestep_run *run) {
    return ending_name(run->trace->ending);
}

size_t zonestep_run_loop_start(const zonestep_run *run) {
    return ending_loops(run->trace->ending) ? run->trace->loop_start : ZONESTEP_NONE;
}

const char *zonestep_run_query(const zonestep_run *run) {
    return run->trace->query;
}

bool zonestep_run_mark(const zonestep_run *run, size_t index, struct zonestep_mark *mark) {
    if (index >= run->trace->marks.count)
        return false;
    const struct mark *own = &run->trace->marks.items[index];
    *mark = (struct zonestep_mark){own->state, own->holds, own->text};
    return true;
}
