// The public functions for explanations.
#include "api/handles.h"
#include "explain/explanation.h"

struct zonestep_explanation {
    struct pool *pool; // a root
    const struct explanation *explanation;
    zonestep_run slice, good_run;
    uint32_t parting;
};

struct explaining {
    struct pool *pool;
    const struct trace *trace;
    struct budget *budget; // may be NULL
    zonestep_explanation *handle;
};

static void explain(void *argument) {
    struct explaining *job = argument;
    struct pool *pool = job->pool;
    const struct trace *trace = trace_copy(pool, job->trace);
    zonestep_explanation *handle = job->handle = NEW(pool, zonestep_explanation);
    pool_set_budget(pool, job->budget);
    struct explanation *explanation = explanation_create(pool, trace);
    if (!explanation)
        fail_at(pool, (struct span){0}, "it must show the verdict of a query, or an error, and fit the memory and time",
                "this run has no explanation");
    explanation_search(explanation, job->budget, job->budget && job->budget->deadline > 0 ? 0 : EXPLANATION_SECONDS);
    pool_set_budget(pool, NULL); // the options need not outlive the explanation
    handle->pool = pool;
    handle->explanation = explanation;
    handle->slice.trace = explanation_slice(explanation) ? explanation_slice(explanation) : trace;
    handle->good_run.trace = explanation_good_run(explanation, &handle->parting);
}

zonestep_explanation *zonestep_explain(const zonestep_run *run, zonestep_options *options, char **error) {
    struct explaining job = {.trace = run->trace, .budget = search_begin(options, run->trace->network).budget};
    const bool succeeded = build_or_tell(&job.pool, explain, &job, error);
    search_end(options);
    return succeeded ? job.handle : NULL;
}

void zonestep_explanation_free(zonestep_explanation *explanation) {
    if (explanation)
        pool_destroy(explanation->pool);
}

const char *zonestep_explanation_sentence(const zonestep_explanation *explanation, size_t index, size_t *step) {
    const sentence_vector *sentences = explanation_sentences(explanation->explanation);
    if (index >= sentences->count)
        return NULL;
    if (step)
        *step = public_index(sentences->items[index].step);
    return sentences->items[index].text;
}

size_t zonestep_explanation_focus(const zonestep_explanation *explanation) {
    return explanation_focus(explanation->explanation);
}

const zonestep_run *zonestep_explanation_slice(const zonestep_explanation *explanation) {
    return &explanation->slice;
}

const zonestep_run *zonestep_explanation_good_run(const zonestep_explanation *explanation, size_t *parting) {
    if (!explanation->good_run.trace)
        return NULL;
    if (parting)
        *parting = explanation->parting;
    return &explanation->good_run;
}
