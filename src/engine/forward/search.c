#include "engine/forward/search.h"

#include "base/host.h"
#include "base/text.h"
#include "store/growth.h"

enum {
    NODES_PER_REPORT = 256,
    BATCH_PER_THREAD = 16384,
    SPREAD_BATCH_PER_THREAD = 1024,   // its parcels are checked after each
    NODES_PAST_UNSUPPORTED = 1000000, // in the hope of an answer that does not need such a move
    WASTE_WORTH_OVERTAKING = 3,       // expansions for each zone that is kept
};

void search_init(struct search *search, const struct task *task, struct observation observation) {
    *search = (struct search){.task = task, .ceilings = task_ceilings(task, observation)};
}

void search_create_store(struct search *search) {
    const struct task *task = search->task;
    search->waiting =
        (struct waiting_list){.pool = task->pool,
                              .network = task->network,
                              .passed = &search->passed,
                              .may_level = task->options.trace_choice != TRACE_SHORTEST && !search->peers};
    passed_init(&search->passed, task->pool, task->network,
                task->options.without & REDUCTION_SUBSUMPTION ? POLICY_EQUAL : POLICY_COVERING, search->timelines);
    if (search->peers)
        passed_keep_origins(&search->passed);
    if (search->peers && search->peers->is_levelled)
        waiting_list_level_in_step(&search->waiting);
}

uint64_t search_zone_count(const struct search *search) {
    return passed_node_count(&search->passed) + (search->peers ? search->peers->zones : 0);
}

uint64_t search_state_count(const struct search *search) {
    return discrete_count(&search->passed.records) + (search->peers ? search->peers->states : 0);
}

static void apply_check(struct search *search, struct search_check check) {
    search->stopped = search->stopped || (check.stops && check.stops(check.context, search));
}

static void report_progress(struct search *search) {
    struct budget *budget = pool_budget(search->task->pool);
    const uint64_t stored = search_zone_count(search);
    budget->visited += search->visited - search->reported_visited;
    budget->stored += stored - search->reported_stored;
    budget->model_steps += search->model_steps;
    search->model_steps = 0;
    budget->waiting = waiting_list_count(&search->waiting) + (search->peers ? search->peers->waiting : 0);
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
    return search->task->options.cache && !search->peers &&
           (words < ALWAYS_CACHED_WORDS || words * sizeof(state_word) <= room);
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

void search_collect(struct search *search) {
    for (uint32_t member = 0; member < search->crew.count; member++)
        collect(search, search->crew.workers[member]);
}

static void expand_nodes(void *context, struct worker *worker, uint32_t first, uint32_t end) {
    worker_expand(worker, ((const struct search *)context)->batch.items + first, end - first);
}

static bool expand_batch(struct search *search) {
    const uint32_t per_thread = search->peers ? SPREAD_BATCH_PER_THREAD : BATCH_PER_THREAD;
    if (!waiting_list_take(&search->waiting, search->crew.team ? search->crew.count * per_thread : ITEMS_IN_A_RUN,
                           &search->batch))
        return false;
    crew_run(&search->crew, search->batch.count, expand_nodes, search);
    search_collect(search);
    return true;
}

static bool test_batch(struct search *search) {
    struct worker *worker = search->crew.workers[0];
    if (!waiting_list_take(&search->waiting, ITEMS_IN_A_RUN, &search->batch))
        return false;
    pool_poll(search->task->pool);
    FOR_EACH (node, &search->batch)
        intake_test_goal(&worker->expander.intake, *node, NULL);
    collect(search, worker);
    return true;
}

static bool open_level(struct search *search) {
    search->waiting.overtakes |=
        !wants_shortest(search) && search->visited > WASTE_WORTH_OVERTAKING * search_zone_count(search);
    const bool has_nodes = waiting_list_begin_level(&search->waiting);
    if (wants_shortest(search))
        search->passed.spared_below = search->crew.workers[0]->expander.intake.writer->nodes.next;
    crew_grow_for(&search->crew, search->waiting.level.count);
    return has_nodes;
}

static bool store_starts(struct search *search) {
    const struct task *task = search->task;
    const uint32_t threads = task->options.threads ? task->options.threads : host_core_count();
    const struct partition *partition = search->peers ? &search->peers->partition : NULL;
    const struct search_setup setup = {task,
                                       search->ceilings,
                                       search->goal,
                                       search->within,
                                       search->fired,
                                       search->keeps_hulls,
                                       search->timelines,
                                       partition,
                                       &search->waiting};
    crew_init(&search->crew, setup, &search->passed,
              search->fired || wants_shortest(search) ? 1 : (uint32_t)min64(threads, MOST_THREADS));
    if (search->store_starts) {
        crew_grow_for(&search->crew, search->start_count);
        crew_run(&search->crew, search->start_count, search->store_starts, search->context);
    } else if (!partition || partition->rank == 0) {
        worker_store_starts(search->crew.workers[0]);
    }
    search_collect(search);
    return true;
}

bool search_take_step(struct search *search, enum search_step step) {
    static bool (*const steps[])(struct search *) = {[STEP_START] = store_starts,
                                                     [STEP_NEXT_LEVEL] = open_level,
                                                     [STEP_EXPAND] = expand_batch,
                                                     [STEP_TEST] = test_batch};
    return steps[step](search);
}

// Returns false too if the search has stopped.
static bool go_on(struct search *search, enum search_step step) {
    return !search->stopped &&
           (search->peers ? search->peers->take_step(search->peers, step) : search_take_step(search, step));
}

static void run_level(struct search *search) {
    const uint64_t weight = weight_of_state(search->task->network);
    while (go_on(search, STEP_EXPAND))
        if (search->crew.team ||
            (search->visited - search->reported_visited) * weight + search->model_steps >= NODES_PER_REPORT)
            pause_for_checks(search);
}

static bool begin_level(struct search *search) {
    if (!go_on(search, STEP_NEXT_LEVEL))
        return false;
    apply_check(search, search->before_level);
    growth_report(search->task->pool, search->task->network, &search->passed, &search->next_growth_report);
    return !search->stopped;
}

static void test_waiting_nodes(struct search *search) {
    while (go_on(search, STEP_NEXT_LEVEL))
        while (go_on(search, STEP_TEST))
            continue;
}

// Waiting for the end of the level keeps the verdict from depending on the order within it, and so on the threads.
static void raise_any_fault(struct search *search) {
    for (uint32_t member = 0; member < search->crew.count; member++) {
        const struct worker *worker = search->crew.workers[member];
        if (worker->faulty && worker->expander.intake.defers_goal)
            test_waiting_nodes(search);
        if (worker->faulty && !search->stopped)
            worker_raise_fault(search->crew.workers[0], worker->faulty);
    }
}

// A move that is unsupported is left out, so a goal that is found without it stands, and nothing else does.
static void raise_any_unsupported(const struct search *search) {
    for (uint32_t member = 0; !search->stopped && member < search->crew.count; member++) {
        const struct successors *successors = &search->crew.workers[member]->expander.successors;
        if (successors->met_unsupported)
            machine_raise(&search->crew.workers[0]->expander.successors.stepper.machine, successors->unsupported);
    }
}

static void run_levels(void *argument) {
    struct search *search = argument;
    go_on(search, STEP_START);
    while (begin_level(search)) {
        run_level(search);
        raise_any_fault(search);
        if (!search->goal || search->visited > NODES_PAST_UNSUPPORTED)
            raise_any_unsupported(search);
    }
    raise_any_unsupported(search);
}

void search_path(const struct search *search, uint32_t node, struct pool *pool, state_vector *path) {
    uint32_t length = 0;
    if (search->peers) {
        search->peers->append_path(search->peers, node, pool, path);
        return;
    }
    for (uint32_t step = node; step; step = node_parent(passed_node(&search->passed, step)))
        length++;
    RESERVE(pool, path, length);
    path->count += length;
    for (uint32_t i = path->count; node; node = node_parent(passed_node(&search->passed, node)))
        path->items[--i] = passed_record_of(&search->passed, node)->state;
}

const struct worker *search_stranded_worker(const struct search *search) {
    for (uint32_t member = 0; member < search->crew.count; member++)
        if (search->crew.workers[member]->expander.intake.parent &&
            search->crew.workers[member]->expander.successors.plan)
            return search->crew.workers[member];
    return NULL;
}

static struct trace *trace_to_fault(void *argument) {
    const struct search *search = argument;
    const struct worker *worker = search_stranded_worker(search);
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
    search_create_store(search);
    const bool completed = pool_try(search->task->pool, run_levels, search, &fault);
    search->waiting = (struct waiting_list){0};
    report_progress(search);
    search->task->result->discrete = search_state_count(search);
    if (completed && !search->stopped && !search->ceilings->stopwatch && fits_cache(search))
        fill_cache(search);
    if (completed)
        return search->stopped;
    if (fault.kind == FAULT_RUNTIME && search_stranded_worker(search) && search->ceilings->stopwatch)
        stopwatch_give_up(
            search->task->pool, search->ceilings,
            string_format(search->task->pool, "they reach an error on line %u: %s", fault.line, fault.message));
    if (fault.kind == FAULT_RUNTIME && search_stranded_worker(search) && !search->task->symmetry &&
        search->task->trace_to_error && search_has_real_paths(search)) {
        struct task tracing = *search->task;
        tracing.options.no_trace = false;
        task_attach_trace(&tracing, trace_to_fault, search);
    }
    pool_raise(search->task->pool, &fault);
}
