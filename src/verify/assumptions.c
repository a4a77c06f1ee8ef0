#include "verify/assumptions.h"
#include "analysis/dataflow/accesses.h"

struct attempt {
    struct task task;
    void (*body)(const struct task *, const void *);
    const void *context;
    struct program program;
    struct difference_guess guess;
};

static void run_attempt(void *argument) {
    const struct attempt *attempt = argument;
    attempt->body(&attempt->task, attempt->context);
}

// Each miss takes in twice as many neighbours as the last, so that there are few before the limit on cuts is met.
static void widen_guess(struct pool *pool, struct difference_guess *guess) {
    const int32_t reach = 2 << guess->magnitudes.count;
    PUSH(pool, &guess->magnitudes, (struct range){max32(0, guess->missed - reach), guess->missed + reach});
}

// Returns false if the fault is not due to an assumption. What is forgotten takes values that it never has in a run.
static bool drop_assumption(struct pool *pool, struct attempt *attempt, const struct diagnostic *fault) {
    if (fault->kind == FAULT_UNSUPPORTED && attempt->guess.missed >= 0 &&
        2 << attempt->guess.magnitudes.count < MOST_DIAGONAL_CUTS) {
        widen_guess(pool, &attempt->guess);
        return true;
    }
    if (fault->kind != FAULT_RUNTIME && fault->kind != FAULT_INTERNAL)
        return false;
    if (!attempt->task.forgetting && !attempt->task.liveness)
        return false;
    task_log(&(struct task){pool, .options = attempt->task.options}, "starting again, and resetting fewer variables");
    if (attempt->task.liveness)
        attempt->task.liveness = NULL;
    else
        attempt->task.forgetting = NULL;
    attempt->task.options.cache = NULL;
    return true;
}

static const struct forgetting *forgetting_for(const struct task *task, const term_vector *observed) {
    if (task->options.without & REDUCTION_FORGETTING || !task->network->forgetting)
        return NULL;
    return observed ? forgetting_find(task->pool, task->network, task->program, observed) : task->network->forgetting;
}

void terms_add_reads(struct pool *pool, const struct network *network, const struct program *program,
                     const term_vector *terms, state_word *mask) {
    struct access_finder finder;
    access_finder_init(&finder, pool_child(pool), network, program);
    const struct accesses accesses = accesses_create(&finder);
    FOR_EACH (term, terms)
        accesses_add_condition(&finder, accesses, &(struct condition){.term = *term});
    mask_unite(network->state_words, mask, accesses.reads);
    pool_destroy(finder.pool);
}

// What the states in the cache have kept stays too. So the cache serves each query that observes nothing new.
static const struct liveness *liveness_for(const struct task *task, const term_vector *observed) {
    const struct state_cache *cache = task->options.without & REDUCTION_SHARING ? NULL : task->options.cache;
    const uint32_t words = task->network->state_words;
    if (!observed || task->options.without & REDUCTION_DEAD_VARIABLES)
        return NULL;
    state_word *kept = NEW_ARRAY(task->pool, state_word, words);
    terms_add_reads(task->pool, task->network, task->program, observed, kept);
    if (cache && cache->wanted)
        mask_unite(words, kept, cache->wanted);
    for (uint32_t word = 0; cache && cache->pool && word < words; word++)
        kept[word] |= cache->resettable ? ~cache->resettable[word] : UINT32_MAX;
    return liveness_find(task->pool, task->network, kept);
}

void run_with_assumptions(const struct task *task, const term_vector *observed,
                          void (*body)(const struct task *, const void *), const void *context) {
    struct attempt attempt = {*task, body, context, .program = *task->program};
    const uint32_t warnings = task->result->warnings.count;
    struct diagnostic fault;
    attempt.program.guess = &attempt.guess;
    attempt.task.program = &attempt.program;
    attempt.task.forgetting = forgetting_for(task, observed);
    attempt.task.liveness = liveness_for(task, observed);
    for (;;) {
        attempt.task.pool = pool_child(task->pool);
        attempt.guess.missed = -1;
        if (!forgetting_equal(attempt.task.forgetting, task->network->forgetting))
            attempt.task.options.cache = NULL;
        const bool completed = pool_try(task->pool, run_attempt, &attempt, &fault);
        pool_destroy(attempt.task.pool);
        if (completed)
            return;
        if (!drop_assumption(task->pool, &attempt, &fault))
            pool_raise(task->pool, &fault);
        task->result->trace = NULL;
        task->result->warnings.count = warnings;
    }
}
