#include "verify/search.h"

#include "verify/explain.h"

enum { NODES_PER_REPORT = 256 };

void search_init(struct search *search, const struct task *task, const struct ceilings *ceilings) {
    *search = (struct search){.task = task, .source = zone_create(task->pool, ceilings->clock_count)};
    successors_init(&search->successors, task->pool, task->network, task->program, ceilings);
    store_init(&search->store, task->pool, task->network, &search->successors.frames, STORE_COVERING);
}

static void report_progress(struct search *search) {
    struct budget *budget = pool_budget(search->task->pool);
    budget->visited += search->visited - search->reported_visited;
    budget->stored += search->store.node_count - search->reported_stored;
    budget->waiting = search->next_level.count + search->level.count;
    search->reported_visited = search->visited;
    search->reported_stored = search->store.node_count;
}

static void add_zone(struct search *search, uint32_t record, struct zone *zone) {
    struct store *store = &search->store;
    store_add_zone(store, record, zone, search->current);
    FOR_EACH (node, &store->added)
        PUSH(store->pool, &search->next_level, *node);
    if (store->added.count && search->visit)
        search->stopped |= search->visit(search->context, search, store->added.items[0], zone);
}

static void add_starts(struct search *search) {
    struct successors *successors = &search->successors;
    FOR_EACH (start, &search->task->network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        for (uint32_t i = 0; i < zones.count && !search->stopped; i++) {
            const uint32_t known = store_find(&search->store, start->state);
            frame_settle(frame, zones.items[i]);
            add_zone(search, known ? known : store_add_record(&search->store, start->state, frame), zones.items[i]);
        }
        federation_clear(&zones);
    }
    if (search->store.records.count == 0)
        fail_without_start(&successors->stepper);
}

static void expand(struct search *search, uint32_t node) {
    struct successors *successors = &search->successors;
    struct store *store = &search->store;
    const state_word *target = successors->stepper.target;
    search->current = node;
    store_decode(store, node, search->source);
    successors_begin(successors, store_state(store, node), store_frame(store, store_node(store, node)->record),
                     search->source);
    while (!search->stopped && successors_next(successors)) {
        const uint32_t known = store_find(store, target);
        const struct frame *frame = known ? store_frame(store, known) : successors_frame(successors);
        if (!successors_enter(successors, frame))
            continue;
        for (uint32_t i = 0; search->fired && i < successors->move->edge_count; i++)
            search->fired[move_edges(&successors->stepper, successors->move)[i]] = true;
        struct move const *move = successors->move;
        successors->move = NULL; // a fault in the visitor is the query's, not the move's
        add_zone(search, known ? known : store_add_record(store, target, frame), successors->zone);
        successors->move = move;
    }
}

static void run_levels(void *argument) {
    struct search *search = argument;
    add_starts(search);
    while (search->next_level.count && !search->stopped) {
        const index_vector emptied = search->level;
        search->level = search->next_level;
        search->next_level = emptied;
        search->next_level.count = 0;
        if (search->task->options.trace_choice == TRACE_SHORTEST)
            search->store.spared_below = search->store.slab.next;
        for (uint32_t i = 0; i < search->level.count && !search->stopped; i++) {
            if (store_node(&search->store, search->level.items[i])->status == NODE_COVERED)
                continue;
            pool_poll(search->task->pool);
            if (++search->visited % NODES_PER_REPORT == 0)
                report_progress(search);
            expand(search, search->level.items[i]);
        }
    }
}

void search_path(const struct search *search, uint32_t node, state_vector *path) {
    uint32_t length = 0;
    for (uint32_t step = node; step; step = store_node(&search->store, step)->parent)
        length++;
    RESERVE(search->task->pool, path, length);
    path->count += length;
    for (uint32_t i = path->count; node; node = store_node(&search->store, node)->parent)
        path->items[--i] = store_state(&search->store, node);
}

static struct trace *trace_to_fault(void *argument) {
    const struct search *search = argument;
    state_vector path = {0};
    search_path(search, search->current, &path);
    return explain_fault(search->task, &path, move_guard(&search->successors.stepper, search->successors.move));
}

bool search_run(struct search *search) {
    struct diagnostic fault;
    const bool completed = pool_try(search->task->pool, run_levels, search, &fault);
    search->level.count = search->next_level.count = 0;
    report_progress(search);
    search->task->result->discrete = search->store.records.count;
    if (completed)
        return search->stopped;
    if (fault.kind == FAULT_RUNTIME && search->successors.move) {
        struct task tracing = *search->task;
        tracing.options.no_trace = false;
        task_attach_trace(&tracing, trace_to_fault, search);
    }
    pool_raise(search->task->pool, &fault);
}
