#include "engine/forward/search.h"

#include "base/host.h"
#include "base/text.h"
#include "store/growth.h"

enum {
    NODES_PER_REPORT = 256,
    LEVEL_WORTH_THREADS = 512,
    BATCH_PER_THREAD = 16384,
    MOST_THREADS = 256,
    NODES_IN_A_RUN = 64,              // that a thread takes at a time
    NODES_PAST_UNSUPPORTED = 1000000, // in the hope of an answer that does not need such a move
    WASTE_WORTH_OVERTAKING = 3,       // expansions for each zone that is kept
};

void search_init(struct search *search, const struct task *task, struct observation observation) {
    *search = (struct search){.task = task, .ceilings = task_ceilings(task, observation)};
}

static void create_store(struct search *search) {
    const struct task *task = search->task;
    search->waiting = (struct waiting_list){.pool = task->pool,
                                            .network = task->network,
                                            .passed = &search->passed,
                                            .may_level = task->options.trace_choice != TRACE_SHORTEST};
    passed_init(&search->passed, task->pool, task->network,
                task->options.without & REDUCTION_SUBSUMPTION ? POLICY_EQUAL : POLICY_COVERING, search->timelines);
}

static void apply_check(struct search *search, struct search_check check) {
    search->stopped = search->stopped || (check.stops && check.stops(check.context, search));
}

static void report_progress(struct search *search) {
    struct budget *budget = pool_budget(search->task->pool);
    const uint64_t stored = passed_node_count(&search->passed);
    budget->visited += search->visited - search->reported_visited;
    budget->stored += stored - search->reported_stored;
    budget->model_steps += search->model_steps;
    search->model_steps = 0;
    budget->waiting = waiting_list_count(&search->waiting);
    search->reported_visited = search->visited;
    search->reported_stored = stored;
}

static void pause_for_checks(struct search *search) {
    report_progress(search);
    task_note_progress(search->task);
    apply_check(search, search->now_and_then);
}

static bool wants_shortest(const struct search *search) {
    return search->task->options.trace_choice == TRACE_SHORTEST;
}

static bool fits_cache(const struct search *search) {
    const size_t words = (size_t)search->states.count * search->passed.records.state_words;
    const size_t room = pool_budget(search->task->pool)->memory_limit / MEMORY_FOR_EACH_CACHED_BYTE;
    return search->task->options.cache && (words < ALWAYS_CACHED_WORDS || words * sizeof(state_word) <= room);
}

static void collect(struct search *search, struct worker *worker) {
    struct pool *pool = search->task->pool;
    struct intake *intake = &worker->expander.intake;
    uint64_t *rounds = &worker->expander.successors.stepper.machine.rounds;
    search->visited += worker->visited;
    search->model_steps += *rounds / ROUNDS_IN_A_STEP;
    *rounds %= ROUNDS_IN_A_STEP;
    writer_tidy(intake->writer);
    waiting_list_add(&search->waiting, &intake->arrivals);
    for (uint32_t i = 0; i < intake->records.count && (search->lists_states || fits_cache(search)); i++)
        PUSH(pool, &search->states, passed_record(&search->passed, intake->records.items[i])->state);
    FOR_EACH (hit, &intake->hits)
        search->stopped = search->stopped || search->visit(search->context, search, *hit);
    intake->records.count = intake->hits.count = worker->visited = 0;
}

static void run_level_alone(struct search *search) {
    const uint64_t weight = weight_of_state(search->task->network);
    while (!search->stopped && waiting_list_take(&search->waiting, NODES_IN_A_RUN, &search->batch)) {
        worker_expand(search->workers[0], search->batch.items, search->batch.count);
        collect(search, search->workers[0]);
        if ((search->visited - search->reported_visited) * weight + search->model_steps >= NODES_PER_REPORT)
            pause_for_checks(search);
    }
}

// Neighbours in a level lead to the same states, so each thread starts far from the others.
struct portion {
    atomic_uint next;
    uint32_t end;
    char apart[CACHE_LINE];
};

static uint32_t run_size(const struct search *search) {
    return search->task->options.eager_threads ? 2 : NODES_IN_A_RUN;
}

struct share {
    struct search *search;
    uint32_t member;
};

// A thread that has finished its portion helps with the others.
static void expand_portions(void *argument) {
    const struct share *share = argument;
    struct search *search = share->search;
    struct worker *worker = search->workers[share->member];
    discrete_make_room(&search->passed.records, worker->expander.intake.writer, share->member);
    for (uint32_t i = 0; i < search->thread_count; i++) {
        struct portion *portion = &search->portions[(share->member + i) % search->thread_count];
        for (uint32_t first = 0; (first = atomic_fetch_add(&portion->next, run_size(search))) < portion->end;)
            worker_expand(worker, search->batch.items + first, (uint32_t)min64(run_size(search), portion->end - first));
    }
}

// A thread that fails must not keep the others waiting for a latch, or at work.
static void expand_batch(void *context, uint32_t member) {
    struct search *search = context;
    struct worker *worker = search->workers[member];
    struct diagnostic fault;
    if (pool_try(worker->expander.intake.pool, expand_portions, &(struct share){search, member}, &fault))
        return;
    writer_release(worker->expander.intake.writer);
    for (uint32_t i = 0; i < search->thread_count; i++)
        search->portions[i].next = search->batch.count;
    pool_raise(worker->expander.intake.pool, &fault);
}

static void run_level_together(struct search *search) {
    while (!search->stopped &&
           waiting_list_take(&search->waiting, search->thread_count * BATCH_PER_THREAD, &search->batch)) {
        for (uint32_t i = 0; i < search->thread_count; i++) {
            search->portions[i].next = i ? search->portions[i - 1].end : 0;
            search->portions[i].end = (uint32_t)((uint64_t)search->batch.count * (i + 1) / search->thread_count);
        }
        team_run(search->team, expand_batch, search, search->batch.count <= run_size(search));
        for (uint32_t member = 0; member < search->thread_count; member++)
            collect(search, search->workers[member]);
        pause_for_checks(search);
    }
}

// Each has a pool of its own, so that what it keeps changing shares no cache line with what others read.
static struct worker *create_worker(struct search *search, struct pool *parent) {
    struct writer *writer = passed_add_writer(&search->passed, search->task->pool, pool_child(parent));
    const struct search_setup setup = {search->task,  search->ceilings,    search->goal,     search->within,
                                       search->fired, search->keeps_hulls, search->timelines};
    return worker_create(&setup, &search->passed, writer);
}

static void create_next_worker(void *argument) {
    struct search *search = argument;
    const uint32_t member = search->passed.writers.count;
    search->workers[member] = create_worker(search, team_pool(search->team, member));
}

static void form_team(struct search *search) {
    struct pool *pool = search->task->pool;
    struct diagnostic fault;
    search->portions = NEW_ARRAY(pool, struct portion, search->thread_count);
    search->team = team_create(pool, search->thread_count);
    for (uint32_t member = 1; member < search->thread_count; member++)
        if (!pool_try(team_pool(search->team, member), create_next_worker, search, &fault))
            pool_raise(pool, &fault);
    discrete_share(&search->passed.records, pool_child(pool), search->thread_count);
}

static bool begin_level(struct search *search) {
    search->waiting.overtakes |=
        !wants_shortest(search) && search->visited > WASTE_WORTH_OVERTAKING * passed_node_count(&search->passed);
    if (!waiting_list_begin_level(&search->waiting))
        return false;
    apply_check(search, search->before_level);
    growth_report(search->task->pool, search->task->network, &search->passed, &search->next_growth_report);
    if (search->stopped)
        return false;
    if (wants_shortest(search))
        search->passed.spared_below = search->workers[0]->expander.intake.writer->nodes.next;
    const uint32_t worth = search->task->options.eager_threads ? 0 : LEVEL_WORTH_THREADS;
    if (!search->team && search->thread_count > 1 && search->waiting.level.count > worth)
        form_team(search);
    return true;
}

static void test_waiting_nodes(struct search *search) {
    struct worker *worker = search->workers[0];
    while (!search->stopped && waiting_list_begin_level(&search->waiting)) {
        while (!search->stopped && waiting_list_take(&search->waiting, NODES_IN_A_RUN, &search->batch)) {
            pool_poll(search->task->pool);
            FOR_EACH (node, &search->batch)
                intake_test_goal(&worker->expander.intake, *node, NULL);
            collect(search, worker);
        }
    }
}

// Waiting for the end of the level keeps the verdict from depending on the order within it, and so on the threads.
static void raise_any_fault(struct search *search) {
    for (uint32_t member = 0; member < search->passed.writers.count; member++) {
        const struct worker *worker = search->workers[member];
        if (worker->faulty && worker->expander.intake.defers_goal)
            test_waiting_nodes(search);
        if (worker->faulty && !search->stopped)
            worker_raise_fault(search->workers[0], worker->faulty);
    }
}

// A move that is unsupported is left out, so a goal that is found without it stands, and nothing else does.
static void raise_any_unsupported(const struct search *search) {
    for (uint32_t member = 0; !search->stopped && member < search->passed.writers.count; member++) {
        const struct successors *successors = &search->workers[member]->expander.successors;
        if (successors->met_unsupported)
            machine_raise(&search->workers[0]->expander.successors.stepper.machine, successors->unsupported);
    }
}

static void run_levels(void *argument) {
    struct search *search = argument;
    const struct task *task = search->task;
    const uint32_t threads = task->options.threads ? task->options.threads : host_core_count();
    search->thread_count = search->fired || wants_shortest(search) ? 1 : (uint32_t)min64(threads, MOST_THREADS);
    RESERVE(task->pool, &search->passed.writers, search->thread_count); // so that no member raises on this pool
    search->workers = NEW_ARRAY(task->pool, struct worker *, search->thread_count);
    search->workers[0] = create_worker(search, task->pool);
    if (search->store_starts)
        search->store_starts(search->context, search->workers[0]);
    else
        worker_store_starts(search->workers[0]);
    collect(search, search->workers[0]);
    while (!search->stopped && begin_level(search)) {
        if (search->team)
            run_level_together(search);
        else
            run_level_alone(search);
        raise_any_fault(search);
        if (!search->goal || search->visited > NODES_PAST_UNSUPPORTED)
            raise_any_unsupported(search);
    }
    raise_any_unsupported(search);
}

void search_path(const struct search *search, uint32_t node, struct pool *pool, state_vector *path) {
    uint32_t length = 0;
    for (uint32_t step = node; step; step = node_parent(passed_node(&search->passed, step)))
        length++;
    RESERVE(pool, path, length);
    path->count += length;
    for (uint32_t i = path->count; node; node = node_parent(passed_node(&search->passed, node)))
        path->items[--i] = passed_record_of(&search->passed, node)->state;
}

// The one that a fault has left in the middle of a move, or NULL.
static const struct worker *stranded_worker(const struct search *search) {
    for (uint32_t member = 0; member < search->passed.writers.count; member++)
        if (search->workers[member]->expander.intake.parent && search->workers[member]->expander.successors.plan)
            return search->workers[member];
    return NULL;
}

static struct trace *trace_to_fault(void *argument) {
    const struct search *search = argument;
    const struct worker *worker = stranded_worker(search);
    state_vector path = {0};
    search_path(search, worker->expander.intake.parent, search->task->pool, &path);
    return search->task->trace_to_error(search->task, &path,
                                        (struct constraints){worker->expander.successors.fault_guard.items,
                                                             worker->expander.successors.fault_guard.count});
}

static void fill_cache(const struct search *search) {
    struct state_cache *cache = search->task->options.cache;
    state_cache_keep(cache, search->task->network, search->task->symmetry, search->task->liveness, &search->states);
    if (search->keeps_hulls && search->ceilings->two_sided && !search->goal)
        state_cache_keep_hulls(cache, &search->passed);
    cache->hulls_without = search->task->options.without;
    cache->by_hulls = search->keeps_hulls;
    cache->crowded = search->keeps_hulls || search->timelines || passed_is_crowded(&search->passed);
}

bool search_run(struct search *search) {
    struct diagnostic fault;
    create_store(search);
    const bool completed = pool_try(search->task->pool, run_levels, search, &fault);
    search->waiting = (struct waiting_list){0};
    report_progress(search);
    search->task->result->discrete = discrete_count(&search->passed.records);
    if (completed && !search->stopped && !search->ceilings->stopwatch && fits_cache(search))
        fill_cache(search);
    if (completed)
        return search->stopped;
    if (fault.kind == FAULT_RUNTIME && stranded_worker(search) && search->ceilings->stopwatch)
        stopwatch_give_up(
            search->task->pool, search->ceilings,
            string_format(search->task->pool, "they reach an error on line %u: %s", fault.line, fault.message));
    if (fault.kind == FAULT_RUNTIME && stranded_worker(search) && !search->task->symmetry &&
        search->task->trace_to_error && search_has_real_paths(search)) {
        struct task tracing = *search->task;
        tracing.options.no_trace = false;
        task_attach_trace(&tracing, trace_to_fault, search);
    }
    pool_raise(search->task->pool, &fault);
}
