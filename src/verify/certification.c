#include "verify/certification.h"

#include "certify/checker.h"
#include "certify/claim.h"
#include "engine/proof/prover.h"
#include "verify/job.h"

#include <inttypes.h>

struct certifying {
    const struct task *task;
    const struct query *query;
    const struct certificate_file *file;
    bool satisfied;
    struct text *bytes;
};

static void add_finding(struct result *result, const char *finding) {
    PUSH(result->pool, &result->findings, finding);
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static void check_file(void *argument) {
    const struct certifying *certifying = argument;
    struct pool *pool = certifying->task->pool;
    struct result *result = certifying->task->result;
    struct certificate *certificate = certificate_read(pool, certifying->query, certifying->file);
    certificate_check(pool, certifying->query, certificate);
    uint64_t zones = 0;
    bool ranked = false;
    FOR_EACH (state, &certificate->states)
        zones += state->zones.count;
    FOR_EACH (ranking, &certificate->rankings)
        ranked |= ranking->used;
    pool_budget(pool)->stored += zones;
    pool_budget(pool)->visited += zones;
    result->verdict = VERDICT_SATISFIED;
    result->discrete = certificate->states.count;
    result->symmetric_members = certificate->members;
    add_finding(result, string_format(result->pool, "an invariant of %" PRIu64 " zone%s%s holds", zones, plural(zones),
                                      ranked ? " with a ranking" : ""));
    if (certificate->members)
        add_finding(result, string_format(result->pool, "it relies on a symmetry of %u, which was proved again",
                                          certificate->members));
}

static struct task task_for(const struct query *query, struct verify_options options, struct result *result) {
    return (struct task){.network = query->network,
                         .program = &query->program,
                         .clock_count = query->clock_count,
                         .options = options,
                         .result = result};
}

static void make(const struct task *task, const void *context) {
    const struct certifying *certifying = context;
    const struct query *query = certifying->query;
    struct task search = task_branch(task);
    claim_of(search.pool, query, certifying->satisfied); // which refuses before any work
    task_use_symmetry(&search, query->formula);
    const struct text written = certificate_write(task->pool, query, prover_run(&search, query, certifying->satisfied));
    pool_destroy(search.pool);
    const struct certificate_file file = certificate_open(task->pool, "", written.bytes.items, written.bytes.count);
    struct diagnostic fault;
    if (!pool_try(task->pool, check_file, &(struct certifying){task, query, .file = &file}, &fault))
        pool_fail(task->pool, fault.kind == FAULT_UNDECIDED ? FAULT_INTERNAL : fault.kind, "its check failed: %s",
                  fault.message);
    *certifying->bytes = (struct text){.pool = task->result->pool};
    text_add_bytes(certifying->bytes, written.bytes.items, written.bytes.count);
}

void certification_make(const struct query *query, bool satisfied, struct verify_options options, struct result *result,
                        struct text *file) {
    job_run(task_for(query, options, result), make,
            &(struct certifying){.query = query, .satisfied = satisfied, .bytes = file});
    if (result->verdict == VERDICT_ERROR)
        result->verdict = VERDICT_UNKNOWN;
}

void certification_reject(const struct network *network, const struct certificate_file *file,
                          const struct diagnostic *fault, struct result *result) {
    char summary[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_summary(fault, summary);
    result->verdict = VERDICT_VIOLATED;
    add_finding(result,
                string_format(result->pool, "%s%s",
                              fault->kind == FAULT_RUNTIME ? "a listed state leads to an error: " : "", summary));
    if (fault->hint[0] && fault->kind != FAULT_INPUT)
        add_finding(result, string_keep(result->pool, fault->hint));
    if (!string_equal(file->digest, certificate_digest(result->pool, network)))
        add_finding(result, string_format(result->pool, "it was made for another text of a model, in %s",
                                          string_tidy(result->pool, file->model, strlen(file->model))));
}

static void check(const struct task *task, const void *context) {
    struct certifying certifying = *(const struct certifying *)context;
    struct diagnostic fault;
    certifying.task = task;
    if (pool_try(task->pool, check_file, &certifying, &fault))
        return;
    if (fault.kind == FAULT_MEMORY || fault.kind == FAULT_TIMEOUT || fault.kind == FAULT_INTERRUPT)
        pool_raise(task->pool, &fault);
    certification_reject(task->network, certifying.file, &fault, task->result);
}

void certification_check(const struct query *query, const struct certificate_file *file, struct verify_options options,
                         struct result *result) {
    job_run(task_for(query, options, result), check, &(struct certifying){.query = query, .file = file});
}
