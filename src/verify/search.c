#include "verify/search.h"

#include "base/host.h"
#include "verify/explain.h"

enum {
    NODES_PER_REPORT = 256,
    LEVEL_WORTH_THREADS = 512,
    BATCH_WORTH_THREADS = 32,
    BATCH_PER_THREAD = 512,
    NODES_IN_A_RUN = 16, // neighbours in a level share successors and frames, so they go to one thread
    PREFETCH_DISTANCE = 4,
};

void search_init(struct search *search, const struct task *task, struct observation observation) {
    *search = (struct search){.task = task, .ceilings = task_ceilings(task, observation)};
    store_init(&search->store, task->pool, task->network,
               task->options.without & REDUCTION_SUBSUMPTION ? STORE_EQUAL : STORE_COVERING);
}

static void report_progress(struct search *search) {
    struct budget *budget = pool_budget(search->task->pool);
    const uint64_t stored = store_node_count(&search->store);
    budget->visited += search->visited - search->reported_visited;
    budget->stored += stored - search->reported_stored;
    budget->waiting = search->next_level.count + search->level.count - search->position;
    search->reported_visited = search->visited;
    search->reported_stored = stored;
    search->stopped |= search->impatient && store_is_crowded(&search->store);
}

static bool wants_shortest(const struct search *search) {
    return search->task->options.trace_choice == TRACE_SHORTEST;
}

static void move_all(struct pool *pool, index_vector *from, index_vector *to) {
    RESERVE(pool, to, from->count);
    FOR_EACH (item, from)
        to->items[to->count++] = *item;
    from->count = 0;
}

// Going out of turn mixes the levels, which costs more than it saves until most expansions are in vain.
static bool allows_overtaking(const struct search *search) {
    return !wants_shortest(search) && search->visited > 2 * store_node_count(&search->store);
}

static void collect(struct search *search, struct worker *worker) {
    struct pool *pool = search->task->pool;
    move_all(pool, &worker->nodes, &search->next_level);
    if (worker->overtakers.count) {
        search->overtaking = search->overtaking || allows_overtaking(search);
        move_all(pool, &worker->overtakers, search->overtaking ? &search->overtakers : &search->next_level);
    }
    for (uint32_t i = 0; search->states && i < worker->records.count; i++)
        PUSH(pool, search->states, store_record(&search->store, worker->records.items[i])->state);
    FOR_EACH (hit, &worker->hits)
        search->stopped = search->stopped || search->visit(search->context, search, *hit);
    worker->records.count = worker->hits.count = 0;
}

// Returns 0 at the end of the level.
static uint32_t take_node(struct search *search) {
    while (search->overtakers.count || search->position < search->level.count) {
        const uint32_t handle = search->overtakers.count ? search->overtakers.items[--search->overtakers.count]
                                                         : search->level.items[search->position++];
        if (search->position + PREFETCH_DISTANCE < search->level.count)
            __builtin_prefetch(store_node(&search->store, search->level.items[search->position + PREFETCH_DISTANCE]));
        struct node *node = store_node(&search->store, handle);
        if (node->status != NODE_COVERED) {
            node->status = NODE_DONE;
            search->visited++;
            return handle;
        }
    }
    return 0;
}

static void run_level_alone(struct search *search) {
    for (uint32_t node = take_node(search); node; node = search->stopped ? 0 : take_node(search)) {
        worker_expand(search->workers[0], node);
        collect(search, search->workers[0]);
        if (search->visited % NODES_PER_REPORT == 0)
            report_progress(search);
    }
}

static void expand_batch(void *context, uint32_t member) {
    const struct search *search = context;
    struct worker *worker = search->workers[member];
    for (uint32_t shard = 0; shard < search->thread_count; shard++)
        worker->outboxes[shard].count = 0;
    for (uint32_t run = member * NODES_IN_A_RUN; run < search->batch.count;
         run += search->thread_count * NODES_IN_A_RUN)
        for (uint32_t i = run; i < run + NODES_IN_A_RUN && i < search->batch.count; i++)
            worker_expand(worker, search->batch.items[i]);
}

static void store_batch(void *context, uint32_t member) {
    const struct search *search = context;
    for (uint32_t sender = 0; sender < search->thread_count; sender++)
        worker_store_mail(search->workers[member], &search->workers[sender]->outboxes[member]);
}

static bool take_batch(struct search *search) {
    search->batch.count = 0;
    while (search->batch.count < search->thread_count * BATCH_PER_THREAD) {
        const uint32_t node = take_node(search);
        if (!node)
            break;
        PUSH(search->task->pool, &search->batch, node);
    }
    return search->batch.count > 0;
}

static void run_level_together(struct search *search) {
    while (!search->stopped && take_batch(search)) {
        const bool small = search->batch.count < BATCH_WORTH_THREADS;
        team_run(search->team, expand_batch, search, small, &search->culprit);
        team_run(search->team, store_batch, search, small, &search->culprit);
        for (uint32_t member = 0; member < search->thread_count; member++)
            collect(search, search->workers[member]);
        report_progress(search);
    }
}

static void join_team(void *context, uint32_t member) {
    struct search *search = context;
    struct pool *pool = team_pool(search->team, member);
    if (member > 0)
        search->workers[member] = worker_create(pool, search->task, search->ceilings, &search->store, search->goal);
    search->workers[member]->outboxes = NEW_ARRAY(pool, mailbox, search->thread_count);
    store_fill_shard(&search->store, member, pool, search->unsplit);
}

static bool begin_level(struct search *search) {
    const index_vector emptied = search->level;
    search->level = search->next_level;
    search->next_level = emptied;
    search->next_level.count = search->position = 0;
    if (wants_shortest(search))
        search->store.spared_below = search->store.shards[0]->cursor.next;
    const uint32_t worth = search->task->options.eager_threads ? 0 : LEVEL_WORTH_THREADS;
    if (!search->team && search->thread_count > 1 && search->level.count > worth) {
        search->team = team_create(search->task->pool, search->thread_count);
        search->unsplit = store_split(&search->store, search->thread_count);
        team_run(search->team, join_team, search, false, &search->culprit);
    }
    return search->level.count > 0;
}

static void run_levels(void *argument) {
    struct search *search = argument;
    const struct task *task = search->task;
    const uint32_t threads = task->options.threads ? task->options.threads : host_core_count();
    search->thread_count = search->fired || wants_shortest(search) ? 1 : threads;
    search->workers = NEW_ARRAY(task->pool, struct worker *, search->thread_count);
    search->workers[0] = worker_create(task->pool, task, search->ceilings, &search->store, search->goal);
    search->workers[0]->fired = search->fired;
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
    return explain_fault(search->task, &path, move_guard(&worker->successors.stepper, worker->successors.move));
}

bool search_run(struct search *search) {
    struct diagnostic fault;
    const bool completed = pool_try(search->task->pool, run_levels, search, &fault);
    search->level.count = search->next_level.count = search->position = 0;
    search->impatient = false;
    report_progress(search);
    search->task->result->discrete = store_record_count(&search->store);
    if (completed)
        return search->stopped;
    const struct worker *worker = fault.kind == FAULT_RUNTIME ? search->workers[search->culprit] : NULL;
    if (worker && worker->current && worker->successors.move && !search->task->symmetry) {
        struct task tracing = *search->task;
        tracing.options.no_trace = false;
        task_attach_trace(&tracing, trace_to_fault, search);
    }
    pool_raise(search->task->pool, &fault);
}
