#include "verify/search.h"

#include "base/host.h"
#include "verify/explain.h"

enum {
    NODES_PER_REPORT = 256,
    LEVEL_WORTH_THREADS = 512,
    BATCH_WORTH_THREADS = 32,
    BATCH_PER_THREAD = 1024,
    MOST_THREADS = 256,
    WASTE_WORTH_OVERTAKING = 3, // expansions for each zone that is kept

    NODES_IN_A_RUN = 32, // neighbours in a level share successors and frames, so they go to one thread
};

void search_init(struct search *search, const struct task *task, struct observation observation) {
    *search = (struct search){.task = task,
                              .ceilings = task_ceilings(task, observation),
                              .agenda = {.pool = task->pool,
                                         .network = task->network,
                                         .store = &search->store,
                                         .may_level = task->options.trace_choice != TRACE_SHORTEST}};
    store_init(&search->store, task->pool, task->network,
               task->options.without & REDUCTION_SUBSUMPTION ? STORE_EQUAL : STORE_COVERING);
}

static void report_progress(struct search *search) {
    struct budget *budget = pool_budget(search->task->pool);
    const uint64_t stored = store_node_count(&search->store);
    budget->visited += search->visited - search->reported_visited;
    budget->stored += stored - search->reported_stored;
    budget->waiting = agenda_count(&search->agenda);
    search->reported_visited = search->visited;
    search->reported_stored = stored;
    search->stopped = search->stopped || (search->gives_up && search->gives_up(search->context, search));
}

bool search_is_crowded(void *context, const struct search *search) {
    (void)context;
    return store_is_crowded(&search->store);
}

static bool wants_shortest(const struct search *search) {
    return search->task->options.trace_choice == TRACE_SHORTEST;
}

static bool fits_census(const struct search *search) {
    return search->task->options.census && (size_t)search->states.count * search->store.state_words < MOST_CENSUS_WORDS;
}

static void collect(struct search *search, struct worker *worker) {
    struct pool *pool = search->task->pool;
    search->visited += worker->visited;

    agenda_add(&search->agenda, &worker->arrivals);

    for (uint32_t i = 0; i < worker->records.count && (search->lists_states || fits_census(search)); i++)
        PUSH(pool, &search->states, store_record(&search->store, worker->records.items[i])->state);
    FOR_EACH (hit, &worker->hits)
        search->stopped = search->stopped || search->visit(search->context, search, *hit);
    worker->records.count = worker->hits.count = worker->visited = 0;
}

static void run_level_alone(struct search *search) {
    while (!search->stopped && agenda_take(&search->agenda, NODES_IN_A_RUN, &search->batch)) {
        worker_expand(search->workers[0], search->batch.items, search->batch.count);
        collect(search, search->workers[0]);
        if (search->visited - search->reported_visited >= NODES_PER_REPORT)
            report_progress(search);
    }
}

static uint32_t run_count(const struct search *search) {
    return (search->batch.count + NODES_IN_A_RUN - 1) / NODES_IN_A_RUN;
}

static void expand_run(struct search *search, uint32_t member, uint32_t run) {
    struct worker *worker = search->workers[member];
    struct parcel *parcels = search->parcels + (size_t)run * search->thread_count;
    const uint32_t end = (uint32_t)min64((run + 1) * NODES_IN_A_RUN, search->batch.count);
    for (uint32_t shard = 0; shard < search->thread_count; shard++)
        parcels[shard] = (struct parcel){member, worker->outboxes[shard].count, 0};
    worker_expand(worker, search->batch.items + run * NODES_IN_A_RUN, end - run * NODES_IN_A_RUN);
    for (uint32_t shard = 0; shard < search->thread_count; shard++)
        parcels[shard].end = worker->outboxes[shard].count;
}

static void expand_batch(void *context, uint32_t member) {
    struct search *search = context;
    for (uint32_t shard = 0; shard < search->thread_count; shard++)
        search->workers[member]->outboxes[shard].count = 0;
    for (uint32_t run = search->next_run++; run < run_count(search); run = search->next_run++)
        expand_run(search, member, run);
}

static void store_batch(void *context, uint32_t member) {
    const struct search *search = context;
    const uint32_t first_unseen = search->store.shards[member]->cursor.next;
    for (uint32_t run = 0; run < run_count(search); run++) {
        const struct parcel parcel = search->parcels[(size_t)run * search->thread_count + member];
        if (parcel.end > parcel.begin)
            worker_store_mail(search->workers[member],
                              search->workers[parcel.sender]->outboxes[member].items + parcel.begin,
                              parcel.end - parcel.begin, first_unseen);
    }
}

static void run_level_together(struct search *search) {
    while (!search->stopped && agenda_take(&search->agenda, search->thread_count * BATCH_PER_THREAD, &search->batch)) {
        search->next_run = 0;
        const bool small = search->batch.count < BATCH_WORTH_THREADS;
        team_run(search->team, expand_batch, search, small, &search->culprit);
        team_run(search->team, store_batch, search, small, &search->culprit);
        for (uint32_t member = 0; member < search->thread_count; member++)
            collect(search, search->workers[member]);
        report_progress(search);
    }
}

static struct worker *create_worker(struct search *search, struct pool *pool) {
    struct worker *worker = worker_create(pool, search->task, search->ceilings, &search->store, search->goal);
    worker->fired = search->fired;
    worker->keeps_hulls = search->keeps_hulls;
    return worker;
}

static void join_team(void *context, uint32_t member) {
    struct search *search = context;
    struct pool *pool = team_pool(search->team, member);
    if (member > 0)
        search->workers[member] = create_worker(search, pool);
    search->workers[member]->outboxes = NEW_ARRAY(pool, mailbox, search->thread_count);
    store_fill_shard(&search->store, member, pool, search->unsplit);
}

static bool begin_level(struct search *search) {
    search->agenda.overtakes |=
        !wants_shortest(search) && search->visited > WASTE_WORTH_OVERTAKING * store_node_count(&search->store);
    if (!agenda_begin_level(&search->agenda))
        return false;
    if (wants_shortest(search))
        search->store.spared_below = search->store.shards[0]->cursor.next;
    const uint32_t worth = search->task->options.eager_threads ? 0 : LEVEL_WORTH_THREADS;
    if (!search->team && search->thread_count > 1 && search->agenda.level.count > worth) {
        search->team = team_create(search->task->pool, search->thread_count);
        search->parcels =
            NEW_ARRAY(search->task->pool, struct parcel,
                      (size_t)search->thread_count * search->thread_count * BATCH_PER_THREAD / NODES_IN_A_RUN);
        search->unsplit = store_split(&search->store, search->thread_count);
        team_run(search->team, join_team, search, false, &search->culprit);
    }
    return true;
}

static void run_levels(void *argument) {
    struct search *search = argument;
    const struct task *task = search->task;
    const uint32_t threads = task->options.threads ? task->options.threads : host_core_count();
    search->thread_count = search->fired || wants_shortest(search) ? 1 : (uint32_t)min64(threads, MOST_THREADS);
    search->workers = NEW_ARRAY(task->pool, struct worker *, search->thread_count);
    search->workers[0] = create_worker(search, task->pool);
    worker_store_starts(search->workers[0]);
    collect(search, search->workers[0]);
    while (!search->stopped && begin_level(search)) {
        if (search->team)
            run_level_together(search);
        else
            run_level_alone(search);
    }
}

void search_path(const struct search *search, uint32_t node, state_vector *path) {
    uint32_t length = 0;
    for (uint32_t step = node; step; step = store_node(&search->store, step)->parent)
        length++;
    RESERVE(search->task->pool, path, length);
    path->count += length;
    for (uint32_t i = path->count; node; node = store_node(&search->store, node)->parent)
        path->items[--i] = store_record_of(&search->store, node)->state;
}

static struct trace *trace_to_fault(void *argument) {
    const struct search *search = argument;
    const struct worker *worker = search->workers[search->culprit];
    state_vector path = {0};
    search_path(search, worker->current, &path);
    return explain_fault(search->task, &path, plan_guard(worker->successors.plan));
}

static void keep_census(const struct search *search) {
    struct census *census = search->task->options.census;
    census_keep(census, search->task->network, search->task->symmetry, &search->states);
    census->by_hulls = search->keeps_hulls;
    census->crowded = search->keeps_hulls || store_is_crowded(&search->store);
}

bool search_run(struct search *search) {
    struct diagnostic fault;
    const bool completed = pool_try(search->task->pool, run_levels, search, &fault);
    search->agenda = (struct agenda){0};
    search->gives_up = NULL;
    report_progress(search);
    search->task->result->discrete = store_record_count(&search->store);
    if (completed && !search->stopped && fits_census(search))
        keep_census(search);
    if (completed)
        return search->stopped;
    const struct worker *worker = fault.kind == FAULT_RUNTIME ? search->workers[search->culprit] : NULL;
    if (worker && worker->current && worker->successors.plan && !search->task->symmetry && !search->keeps_hulls) {
        struct task tracing = *search->task;
        tracing.options.no_trace = false;
        task_attach_trace(&tracing, trace_to_fault, search);
    }
    pool_raise(search->task->pool, &fault);
}
