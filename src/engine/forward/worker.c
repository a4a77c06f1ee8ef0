#include "engine/forward/worker.h"

struct worker *worker_create(const struct task *task, const struct ceilings *ceilings, struct passed_list *passed,
                             struct writer *writer, const struct formula *goal) {
    struct pool *pool = writer->cursor.pool;
    struct worker *worker = NEW(pool, struct worker);
    *worker = (struct worker){
        pool, passed, writer, goal, .encoder = {.pool = pool}, .scratch = zone_create(pool, ceilings->clock_count)};
    for (uint32_t i = 0; i < LANE_COUNT; i++)
        worker->lanes[i].zone = zone_create(pool, ceilings->clock_count);
    task_init_successors(task, pool, ceilings, true, &worker->successors);
    worker->successors.faults = FAULTS_RAISED_IF_SLOW;
    evaluator_init(&worker->evaluator, pool, task->network, task->program);
    worker->evaluator.planner = &worker->successors.planner;
    return worker;
}

void worker_use_local_time(struct worker *worker, const struct timelines *timelines) {
    local_time_init(&worker->local, worker->pool, timelines, worker->successors.frames.clock_count);
    local_zones_init(&worker->local_zones, &worker->passed->records.slab, &worker->writer->cursor,
                     worker->local.source->capacity);
}

// The zone is the one that the node was made from, and perhaps only one of its cells.
static void check_goal(struct worker *worker, uint32_t node, struct zone *zone) {
    struct record *record = passed_record(worker->passed, passed_node(worker->passed, node)->record);
    const uint32_t current = worker->current;
    if (atomic_load_explicit(&record->misses_goal, memory_order_relaxed))
        return;
    if (worker->goal->timed && record->frame->diagonals.count) {
        zone = worker->scratch;
        if (!passed_decode_valid(worker->passed, node, zone))
            return;
    }
    worker->current = 0; // a fault in the goal is the query's, not the move's
    evaluator_load(&worker->evaluator, record->state, record->frame);
    if (evaluator_meets(&worker->evaluator, worker->goal, zone))
        PUSH(worker->pool, &worker->hits, node);
    else if (!worker->goal->timed)
        atomic_store_explicit(&record->misses_goal, true, memory_order_relaxed);
    worker->current = current;
}

// Lets a node and the zone that was just encoded both become their hull. False if the node covers the zone already.
static bool grow_hull(struct worker *worker, uint32_t handle, struct zone *zone) {
    const struct frame *frame = passed_record_of(worker->passed, handle)->frame;
    struct node *node = passed_node(worker->passed, handle);
    if (code_compare(frame, worker->encoder.codes.items, passed_code(worker->passed, node)) & ORDER_BELOW)
        return false;
    passed_decode_valid(worker->passed, handle, worker->scratch);
    zone_hull(zone, worker->scratch);
    encoder_run(&worker->encoder, frame, zone);
    passed_replace(worker->passed, worker->writer, node, worker->encoder.codes.items);
    if (node_status(node) == NODE_DONE)
        PUSH(worker->pool, &worker->arrivals.nodes, handle);
    node_set_status(node, NODE_WAITING);
    return true;
}

// Returns the node that must be held against the goal, or 0.
static uint32_t store_code(struct worker *worker, uint32_t record, const uint8_t *code, struct zone *zone) {
    const uint32_t hull = worker->keeps_hulls ? record_zones(passed_record(worker->passed, record)) : 0;
    if (hull)
        return grow_hull(worker, hull, zone) && worker->goal && worker->goal->timed ? hull : 0;
    const struct insertion insertion = passed_insert(worker->passed, worker->writer, record, code, worker->current);
    if (insertion.node)
        arrivals_add(worker->pool, &worker->arrivals, insertion);
    return insertion.node;
}

// `local_zone` may be NULL.
static void deliver(struct worker *worker, const state_word *state, struct lookup lookup, const struct frame *frame,
                    struct zone *zone, const struct zone *local_zone) {
    struct discrete_states *records = &worker->passed->records;
    encoder_run(&worker->encoder, frame, zone);
    if (!lookup.record && discrete_add(records, worker->writer, state, frame, &lookup))
        PUSH(worker->pool, &worker->records, lookup.record);
    for (uint32_t at = 0; at < worker->encoder.codes.count; at += code_size(frame)) {
        writer_take(records, worker->writer, &passed_record(worker->passed, lookup.record)->latch);
        const uint32_t node = store_code(worker, lookup.record, worker->encoder.codes.items + at, zone);
        writer_release(worker->writer);
        if (node && local_zone)
            *passed_node(worker->passed, node)->local_zone = local_zones_put(&worker->local_zones, local_zone);
        if (node && worker->goal)
            check_goal(worker, node, zone);
    }
}

void worker_store(struct worker *worker, const state_word *state, const struct frame *frame, struct zone *zone) {
    deliver(worker, state, discrete_find(&worker->passed->records, state), frame, zone, NULL);
}

void worker_store_starts(struct worker *worker) {
    struct successors *successors = &worker->successors;
    FOR_EACH (start, &successors->stepper.network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        FOR_EACH (zone, &zones) {
            frame_settle(frame, *zone);
            worker_store(worker, start->state, frame, *zone);
        }
        federation_clear(&zones);
    }
    if (discrete_count(&worker->passed->records) == 0)
        fail_without_start(&successors->stepper);
}

// A hull that grows from now on must be queued again.
static void take_hull(struct worker *worker, struct lane *lane) {
    struct node *node = passed_node(worker->passed, lane->node);
    writer_take(&worker->passed->records, worker->writer, &passed_record(worker->passed, node->record)->latch);
    node_set_status(node, NODE_DONE);
    passed_decode(worker->passed, lane->node, lane->zone);
    writer_release(worker->writer);
}

static void prepare(struct worker *worker, struct lane *lane, uint32_t node) {
    const struct discrete_states *records = &worker->passed->records;
    lane->lookups.count = 0;
    lane->node = node;
    if (node_status(passed_node(worker->passed, node)) == NODE_COVERED)
        return;
    if (worker->keeps_hulls)
        take_hull(worker, lane);
    else
        passed_decode(worker->passed, node, lane->zone);
    const struct record *record = passed_record_of(worker->passed, node);
    successors_prepare(&worker->successors, record->state, record->frame, lane->zone, &lane->departure);
    const uint32_t words = worker->successors.orbit.symmetry ? 0 : lane->departure.targets.count;
    for (uint32_t at = 0; at < words; at += records->state_words)
        PUSH(worker->pool, &lane->lookups, discrete_announce(records, lane->departure.targets.items + at));
}

// Any ordinary zone can start a local one, so a node need not have brought its own.
static bool load_local_source(struct worker *worker, const struct frame *frame) {
    if (!worker->has_local_source && passed_decode_valid(worker->passed, worker->current, worker->scratch)) {
        local_time_begin(&worker->local, frame, worker->scratch);
        worker->has_local_source = true;
    }
    return worker->has_local_source;
}

static bool is_within(struct worker *worker, const state_word *state) {
    evaluator_load(&worker->evaluator, state, NULL);
    return evaluator_holds(&worker->evaluator, worker->within);
}

static void take_move(struct worker *worker, struct lookup lookup) {
    struct successors *successors = &worker->successors;
    const struct frame *from = successors->departure->frame;
    const struct frame *to =
        lookup.record ? passed_record(worker->passed, lookup.record)->frame : successors_frame(successors);
    const bool locally = worker->local.timelines && to &&
                         local_time_applies(&worker->local, from, successors->plan, to) &&
                         load_local_source(worker, from);
    if (locally ? !local_time_step(&worker->local, from, successors->plan, to, successors->zone)
                : !successors_enter(successors, to))
        return;
    if (worker->within && !lookup.record && !is_within(worker, successors->target))
        return;
    for (uint32_t i = 0; worker->fired && i < successors->plan->edge_count; i++)
        worker->fired[plan_edges(successors->plan)[i]] = true;
    deliver(worker, successors->target, lookup, to, successors->zone, locally ? worker->local.target : NULL);
}

static void expand(struct worker *worker, const struct lane *lane) {
    struct successors *successors = &worker->successors;
    const struct passed_list *passed = worker->passed;
    struct node *node = passed_node(passed, lane->node);
    worker->has_local_source = passed->has_local_zones && *node->local_zone;
    if (worker->has_local_source) {
        local_zones_take(&worker->local_zones, *node->local_zone, worker->local.source);
        *node->local_zone = 0;
    }
    if (node_status(node) == NODE_COVERED)
        return;
    if (!worker->keeps_hulls)
        node_set_status(node, NODE_DONE);
    pool_poll(worker->pool);
    worker->visited++;
    worker->current = lane->node;
    successors_depart(successors, &lane->departure);
    while (successors_next(successors))
        take_move(worker, lane->lookups.count ? discrete_confirm(&passed->records, successors->target,
                                                                 lane->lookups.items[successors->taken - 1])
                                              : discrete_find(&passed->records, successors->target));
    worker->current = 0;
    if (successors->met_fault && !worker->faulty)
        worker->faulty = lane->node;
}

// Each line reads what the one before asked for on the last call. Another thread may be replacing the code of a hull.
static void prefetch_nodes(const struct worker *worker, const uint32_t *nodes, uint32_t count, uint32_t at) {
    const struct passed_list *passed = worker->passed;
    if (at + 3 < count)
        __builtin_prefetch(passed_node(passed, nodes[at + 3]));
    if (at + 2 < count)
        __builtin_prefetch(passed_record_of(passed, nodes[at + 2]));
    for (size_t line = 0; at + 2 < count && line < 2 && !worker->keeps_hulls; line++)
        __builtin_prefetch(passed_code(passed, passed_node(passed, nodes[at + 2])) + line * CACHE_LINE);
    for (size_t line = 0; at + 1 < count && line < 3; line++)
        __builtin_prefetch((const char *)passed_record_of(passed, nodes[at + 1])->frame + line * CACHE_LINE);
}

// Each lookup waits for memory three times. So a node passes through four stages, while others fill the waits.
void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count) {
    const struct passed_list *passed = worker->passed;
    for (uint32_t at = 0; at < count + LANE_COUNT - 1; at++) {
        struct lane *const second = &worker->lanes[(at - 1) % LANE_COUNT];
        struct lane *const third = &worker->lanes[(at - 2) % LANE_COUNT];
        prefetch_nodes(worker, nodes, count, at);
        if (at < count)
            prepare(worker, &worker->lanes[at % LANE_COUNT], nodes[at]);
        if (at >= 1 && at - 1 < count)
            discrete_guess(&passed->records, second->lookups.items, second->lookups.count);
        if (at >= 2 && at - 2 < count)
            passed_prefetch(passed, third->lookups.items, third->lookups.count);
        if (at >= 3)
            expand(worker, &worker->lanes[(at - 3) % LANE_COUNT]);
    }
}

void worker_raise_fault(struct worker *worker, uint32_t node) {
    worker->successors.faults = FAULTS_RAISED;
    node_set_status(passed_node(worker->passed, node), NODE_WAITING);
    worker_expand(worker, &node, 1);
    pool_fail(worker->pool, FAULT_INTERNAL, "an invalid evaluation did not happen again");
}
