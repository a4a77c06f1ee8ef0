#include "engine/statistical/trials.h"

#include "base/host.h"
#include "base/team.h"
#include "base/text.h"

#include <stdio.h>

enum { MOST_WORKERS = 256, LARGEST_BATCH = 1 << 16, LARGEST_SPREAD_BATCH = 1 << 20, CHUNKS_FOR_EACH_WORKER = 64 };

// A batch grows until it takes so long that waking the threads, and waiting for the last, hardly count. What is left
// of the last batch is wasted.
static const double seconds_worth_threads = 0.001, seconds_of_a_batch = 0.02;
enum { TRIALS_FOR_EACH_WORKER = 16, SHARE_OF_TRIALS_SO_FAR = 8 };

struct worker {
    struct trials *trials;
    struct pool *pool;
    struct sampler sampler;
    void *own;
    uint64_t number; // of its present trial
    bool has_failed;
    struct diagnostic fault;
};

struct trials {
    struct trial_setup setup;
    struct pool *pool;
    struct team *team; // NULL until it is worth it
    uint32_t size;
    struct worker *workers[MOST_WORKERS];

    VECTOR(struct trial) batch;
    uint64_t first; // the number of its first trial
    uint32_t used, chunk;
    double seconds;
    atomic_uint claimed, end; // the second is lowered to a trial that fails
    uint64_t failed;
    uint32_t ranks;       // that share the batches
    bool expects_failure; // of the next trial, which another rank has seen
};

struct trials *trials_create(struct trial_setup setup) {
    struct trials *trials = NEW(setup.task->pool, struct trials);
    const uint32_t threads = setup.task->options.threads;
    trials->setup = setup;
    trials->pool = setup.task->pool;
    trials->size = (uint32_t)min64(MOST_WORKERS, threads ? threads : host_core_count());
    trials->first = trials->ranks = 1;
    return trials;
}

static void run_chunks(void *argument) {
    struct worker *worker = argument;
    struct trials *trials = worker->trials;
    const struct trial_setup *setup = &trials->setup;
    for (uint32_t start = 0; (start = atomic_fetch_add(&trials->claimed, trials->chunk)) < trials->end;) {
        pool_poll(worker->pool);
        for (uint32_t i = start; i < start + trials->chunk && i < trials->batch.count; i++) {
            worker->number = trials->first + i;
            setup->run(setup->context, &worker->sampler, &worker->own, worker->number, &trials->batch.items[i]);
        }
    }
}

static void stop_at(struct trials *trials, uint32_t index) {
    for (uint32_t end = trials->end; index < end && !atomic_compare_exchange_weak(&trials->end, &end, index);)
        continue;
}

static void work(void *context, uint32_t member) {
    struct trials *trials = context;
    const struct trial_setup *setup = &trials->setup;
    struct worker *worker = trials->workers[member];
    if (!worker) {
        struct pool *pool = member ? team_pool(trials->team, member) : trials->pool;
        worker = NEW(pool, struct worker);
        *worker = (struct worker){trials, pool, .own = NULL};
        sampler_init(&worker->sampler, pool, setup->model, setup->experiment,
                     !(setup->task->options.without & REDUCTION_NATIVE_CODE));
        trials->workers[member] = worker;
    }
    worker->has_failed = !pool_try(worker->pool, run_chunks, worker, &worker->fault);
    if (worker->has_failed)
        stop_at(trials, diagnostic_is_limit(&worker->fault) ? 0 : (uint32_t)(worker->number - trials->first));
    if (worker->has_failed && diagnostic_is_limit(&worker->fault))
        pool_raise(worker->pool, &worker->fault);
}

static uint32_t next_batch_size(const struct trials *trials) {
    const uint64_t done = trials->first - 1;
    const int64_t workers = max64(1, trials->ranks) * (trials->team ? trials->size : 1);
    int64_t size = (int64_t)trials->batch.count * (trials->seconds < seconds_of_a_batch ? 2 : 1);
    size = max64(size, workers * min64(TRIALS_FOR_EACH_WORKER, 1 + (int64_t)done / SHARE_OF_TRIALS_SO_FAR / workers));
    return (uint32_t)min64(min64(size, min64((int64_t)trials->ranks * LARGEST_BATCH, LARGEST_SPREAD_BATCH)),
                           trials->setup.most ? (int64_t)(trials->setup.most - done) : size);
}

static void run_here(struct trials *trials, uint32_t size) {
    const double start = budget_now();
    if (!trials->team && trials->size > 1 &&
        (trials->seconds > seconds_worth_threads || trials->setup.task->options.eager_threads))
        trials->team = team_create(trials->pool, trials->size);
    trials->batch.count = trials->used = 0;
    RESERVE(trials->pool, &trials->batch, size);
    trials->end = trials->batch.count = size;
    trials->claimed = 0;
    trials->chunk = 1 + size / trials->size / CHUNKS_FOR_EACH_WORKER;
    if (trials->team)
        team_run(trials->team, work, trials, false);
    else
        work(trials, 0);
    trials->seconds = budget_now() - start;
}

static uint32_t start_of_share(struct trial_order order, uint32_t rank, uint32_t ranks) {
    return (uint32_t)((uint64_t)order.count * rank / ranks);
}

struct message trials_take_share(struct trials *trials, struct trial_order order) {
    const struct transport *transport = trials->setup.task->options.cluster->transport;
    const uint32_t start = start_of_share(order, transport->rank, transport->size);
    trials->first = order.first + start;
    run_here(trials, start_of_share(order, transport->rank + 1, transport->size) - start);
    return (struct message){MESSAGE_REPLY, trials->batch.items, trials->end * sizeof(struct trial)};
}

struct own_share {
    struct trials *trials;
    struct trial_order order;
    struct message reply;
};

static void take_own_share(void *argument) {
    struct own_share *share = argument;
    share->reply = trials_take_share(share->trials, share->order);
}

// The share of rank 0 is in its place already. The batch ends before a trial that fails, which is then run here.
static void join_shares(struct trials *trials, struct trial_order order, const struct message *replies) {
    trials->batch.count = trials->end;
    for (uint32_t rank = 1; rank < trials->ranks && trials->batch.count == start_of_share(order, rank, trials->ranks);
         rank++) {
        const uint32_t count = (uint32_t)(replies[rank].size / sizeof(struct trial));
        RESERVE(trials->pool, &trials->batch, count);
        for (uint32_t i = 0; i < count; i++)
            trials->batch.items[trials->batch.count++] = ((const struct trial *)replies[rank].bytes)[i];
    }
    trials->end = trials->batch.count;
    trials->expects_failure = trials->batch.count < order.count;
}

static void run_on_all_ranks(struct trials *trials, uint32_t size) {
    struct cluster *cluster = trials->setup.task->options.cluster;
    const double start = budget_now();
    struct own_share share = {trials, .order = {trials->first, size, trials->setup.series}};
    struct wire wire = {.pool = trials->pool};
    cluster_brief(cluster, trials->pool);
    CARRY(&wire, share.order);
    wire_write(&wire, trials->setup.levels.bytes, trials->setup.levels.size);
    cluster_order(cluster, wire_message(&wire, ORDER_TRIALS));
    RELEASE(trials->pool, &wire.written);
    cluster_try(cluster, trials->pool, take_own_share, &share);
    join_shares(trials, share.order, cluster_reply(cluster, trials->pool, share.reply));
    trials->seconds = budget_now() - start;
}

static void run_batch(struct trials *trials) {
    const struct task *task = trials->setup.task;
    const struct cluster *cluster = task->options.cluster;
    if (cluster_can_share(cluster, task->program) &&
        (trials->seconds > seconds_worth_threads || cluster->zones_worth_spreading == 0))
        trials->ranks = cluster->transport->size;
    trials->first += trials->batch.count;
    const bool stays_here = trials->ranks == 1 || trials->expects_failure;
    const uint32_t size = trials->expects_failure ? 1 : next_batch_size(trials);
    trials->expects_failure = false;
    (stays_here ? run_here : run_on_all_ranks)(trials, size);
}

_Noreturn static void raise_failure(struct trials *trials) {
    struct worker *const *worker = trials->workers;
    trials->failed = trials->first + trials->used;
    while (!*worker || !(*worker)->has_failed || (*worker)->number != trials->failed)
        worker++;
    struct diagnostic fault = (*worker)->fault;
    const char *message =
        string_format(trials->pool, "%s (at time %.6g)", fault.message, race_time((*worker)->sampler.race));
    snprintf(fault.message, sizeof fault.message, "%s", message);
    pool_raise(trials->pool, &fault);
}

const struct trial *trials_next(struct trials *trials) {
    while (trials_are_used_up(trials))
        run_batch(trials);
    if (trials->used == trials->end)
        raise_failure(trials);
    return &trials->batch.items[trials->used++];
}

uint64_t trials_failed(const struct trials *trials) {
    return trials->failed;
}

bool trials_are_used_up(const struct trials *trials) {
    return trials->used == trials->batch.count;
}
