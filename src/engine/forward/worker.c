#include "engine/forward/worker.h"

// What a batch touches should stay in the processor's cache.
enum { ZONE_BYTES_IN_A_BATCH = 1 << 16, TARGET_WORDS_IN_A_BATCH = 1 << 12, MOVES_IN_A_BATCH = 128 };

// Of the model's loops, so that one which never ends is reported before the next node runs into it too.
enum { ROUNDS_IN_A_BATCH = 1 << 20 };

struct worker *worker_create(const struct search_setup *setup, struct passed_list *passed, struct writer *writer) {
    const int64_t clocks = setup->ceilings->clock_count;
    struct worker *worker = NEW(writer->supply.pool, struct worker);
    expander_init(&worker->expander, setup, passed, writer);
    worker->source_room =
        (uint32_t)min64(MOST_SOURCES, 1 + ZONE_BYTES_IN_A_BATCH / (clocks * clocks * (int64_t)sizeof(narrow_t)));
    return worker;
}

void worker_store(struct worker *worker, const state_word *state, const struct frame *frame, struct zone *zone) {
    struct intake *intake = &worker->expander.intake;
    struct destination to = intake_find(intake, state);
    to.parts = frame->parts;
    intake_store_all(intake, &to, frame, zone);
}

void worker_store_starts(struct worker *worker) {
    struct successors *successors = &worker->expander.successors;
    bool has_start = false;
    FOR_EACH (start, &successors->stepper.network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        FOR_EACH (zone, &zones) {
            frame_settle(frame, *zone);
            worker_store(worker, start->state, frame, *zone);
            has_start |= worker->expander.intake.encoder.codes.count > 0;
        }
        federation_clear(&zones);
    }
    if (!has_start)
        fail_without_start(&successors->stepper);
}

struct frame_parts worker_frame_parts(struct worker *worker, const state_word *state) {
    struct frame_table *table = &worker->expander.successors.frame_table;
    struct frame_parts parts = frame_table_recall(table, state);
    if (!parts.shape && frame_table_learn(table, state, &parts) != OUTCOME_TRUE)
        pool_fail(worker->expander.intake.pool, FAULT_INTERNAL, "a state from another rank violates an invariant");
    return parts;
}

// A hull that grows from now on must be queued again.
static void take_hull(struct intake *intake, struct node *node, const struct frame *frame, struct zone *zone) {
    const struct passed_list *passed = intake->passed;
    writer_take(&passed->records, intake->writer, &passed_record(passed, node->record)->latch);
    node_set_status(node, NODE_DONE);
    code_decode(frame, passed_code(passed, node->zone), zone);
    writer_release(intake->writer);
}

static struct zone *open_zone(struct expander *expander, struct node *node, struct source_node *source,
                              struct zone *spare) {
    source->stored_zone = expander->intake.keeps_hulls ? 0 : node->zone;
    source->cached = expander->caches_steps && step_cache_takes(&expander->steps, node->zone);
    if (source->cached)
        return step_cache_open(&expander->steps, &source->frame, node->zone, spare);
    if (expander->intake.keeps_hulls)
        take_hull(&expander->intake, node, &source->frame, spare);
    else
        code_decode(&source->frame, passed_code(expander->intake.passed, node->zone), spare);
    return zone_retain(spare);
}

static void list_moves(struct worker *worker, uint32_t index, uint32_t handle, struct node *node) {
    struct expander *expander = &worker->expander;
    const struct passed_list *passed = expander->intake.passed;
    const struct record *record = passed_record(passed, node->record);
    struct source_node *source = &worker->sources[index];
    if (!worker->zones[index])
        worker->zones[index] = zone_create(expander->intake.pool, expander->successors.frames.clock_count);
    passed_frame(passed, record, &source->frame);
    source->node = handle;
    source->local_zone = passed->has_local_zones ? *node->local_zone : 0;
    source->zone = open_zone(expander, node, source, worker->zones[index]);
    source->first_move = expander->moves.plans.count;
    successors_list(&expander->successors, record->state, &source->frame, source->zone, &expander->moves);
    source->end_move = expander->moves.plans.count;
}

static inline void release_local_zone(struct intake *intake, struct node *node) {
    if (!intake->passed->has_local_zones || !*node->local_zone)
        return;
    local_zones_release(&intake->local_zones, *node->local_zone);
    *node->local_zone = 0;
}

// Returns whether the node has been covered, and is gone.
static inline bool discard_if_covered(struct intake *intake, uint32_t handle, struct node *node) {
    if (node_status(node) != NODE_COVERED)
        return false;
    release_local_zone(intake, node);
    passed_discard(intake->passed, intake->writer, handle);
    return true;
}

static void expand(struct worker *worker, const struct source_node *source) {
    struct intake *intake = &worker->expander.intake;
    struct node *node = passed_node(intake->passed, source->node);
    if (discard_if_covered(intake, source->node, node))
        return;
    if (!intake->keeps_hulls)
        node_set_status(node, NODE_DONE);
    worker->visited++;
    expander_take_moves(&worker->expander, source);
    if (worker->expander.successors.met_fault && !worker->faulty)
        worker->faulty = source->node;
    release_local_zone(intake, node);
}

static inline bool is_batch_full(const struct expander *expander, uint64_t rounds_before) {
    return expander->moves.plans.count >= MOVES_IN_A_BATCH ||
           expander->moves.targets.count >= TARGET_WORDS_IN_A_BATCH ||
           expander->successors.stepper.machine.rounds >= rounds_before + ROUNDS_IN_A_BATCH;
}

// Returns how many of the nodes that has dealt with.
static uint32_t expand_batch(struct worker *worker, const uint32_t *nodes, uint32_t count) {
    struct expander *expander = &worker->expander;
    const uint64_t rounds = expander->successors.stepper.machine.rounds;
    uint32_t taken = 0;
    uint32_t sources = 0;
    pool_poll(expander->intake.pool);
    successors_clear(&expander->successors, &expander->moves);
    for (; taken < count && sources < worker->source_room && !is_batch_full(expander, rounds); taken++) {
        struct node *node = passed_node(expander->intake.passed, nodes[taken]);
        if (!discard_if_covered(&expander->intake, nodes[taken], node))
            list_moves(worker, sources++, nodes[taken], node);
    }
    expander_look_ahead(expander, worker->sources, sources);
    for (const struct source_node *source = worker->sources; source < worker->sources + sources; source++) {
        expand(worker, source);
        zone_drop(source->zone);
    }
    return taken;
}

void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count) {
    const struct passed_list *passed = worker->expander.intake.passed;
    for (uint32_t i = 0; i < count; i++)
        __builtin_prefetch(passed_record_of(passed, nodes[i]));
    for (uint32_t at = 0; at < count;)
        at += expand_batch(worker, nodes + at, count - at);
}

void worker_raise_fault(struct worker *worker, uint32_t node) {
    struct intake *intake = &worker->expander.intake;
    worker->expander.successors.faults = FAULTS_RAISED;
    node_set_status(passed_node(intake->passed, node), NODE_WAITING);
    worker_expand(worker, &node, 1);
    pool_fail(intake->pool, FAULT_INTERNAL, "an invalid evaluation did not happen again");
}
