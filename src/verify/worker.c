#include "verify/worker.h"

enum { LETTERS_AT_ONCE = 32 };

// Followed by the state and the code.
struct letter {
    const struct frame *frame;
    uint32_t hash, record, parent;
    uint32_t words : 31, covers : 1;
};

struct worker *worker_create(struct pool *pool, const struct task *task, const struct ceilings *ceilings,
                             struct store *store, const struct formula *goal) {
    struct worker *worker = NEW(pool, struct worker);
    *worker = (struct worker){pool,
                              store,
                              goal,
                              .encoder = {.pool = pool},

                              .hull = zone_create(pool, ceilings->clock_count),
                              .arrival = zone_create(pool, ceilings->clock_count)};
    for (uint32_t i = 0; i < LANE_COUNT; i++)
        worker->lanes[i].zone = zone_create(pool, ceilings->clock_count);
    task_init_successors(task, pool, ceilings, true, &worker->successors);
    if (goal)
        evaluator_init(&worker->evaluator, pool, task->network, task->program);
    return worker;
}

static bool meets_goal(struct worker *worker, uint32_t node) {
    const struct record *record = store_record_of(worker->store, node);
    evaluator_load(&worker->evaluator, record->state, record->frame);
    if (!worker->goal->timed)
        return evaluator_holds(&worker->evaluator, worker->goal);
    struct zone *zone = worker->successors.zone;
    const bool still_held = worker->successors.plan && !worker->keeps_hulls && record->frame->diagonals.count == 0;
    return (still_held || store_decode_valid(worker->store, node, zone)) &&
           evaluator_meets(&worker->evaluator, worker->goal, zone);
}

// Returns whether the node grew.
static bool grow_hull(struct worker *worker, uint32_t handle, const uint8_t *code) {
    const struct frame *frame = store_record_of(worker->store, handle)->frame;
    struct node *node = store_node(worker->store, handle);
    if (code_compare(frame, code, node->code) & ORDER_BELOW)
        return false;
    store_decode_valid(worker->store, handle, worker->hull);
    code_decode(frame, code, worker->arrival);
    frame_apply_invariant(frame, worker->arrival);
    zone_hull(worker->hull, worker->arrival);
    encoder_run(&worker->encoder, frame, worker->hull);
    memcpy(node->code, worker->encoder.codes.items, code_size(frame));
    if (node->status == NODE_DONE)
        PUSH(worker->pool, &worker->arrivals.nodes, handle);
    node->status = NODE_WAITING;
    return true;
}

static void check_goal(struct worker *worker, uint32_t node) {
    const uint32_t current = worker->current;
    worker->current = 0; // a fault in the goal is the query's, not the move's
    if (worker->goal && meets_goal(worker, node))
        PUSH(worker->pool, &worker->hits, node);
    worker->current = current;
}

static void store_code(struct worker *worker, struct lookup *lookup, const struct frame *frame, const uint8_t *code,
                       uint32_t parent, uint32_t first_unseen) {
    if (lookup->record && worker->keeps_hulls) {
        const uint32_t node = store_record(worker->store, lookup->record)->zones;
        if (grow_hull(worker, node, code) && worker->goal && worker->goal->timed)
            check_goal(worker, node);
        return;
    }
    if (!lookup->record) {
        lookup->record = store_add_record(worker->store, *lookup, frame);
        PUSH(worker->pool, &worker->records, lookup->record);
    }
    const struct insertion insertion = store_insert(worker->store, *lookup, code, parent, first_unseen);
    if (!insertion.node)
        return;
    arrivals_add(worker->pool, &worker->arrivals, insertion);
    check_goal(worker, insertion.node);
}

static void mail_code(struct worker *worker, const struct lookup *lookup, const struct frame *frame,
                      const uint8_t *code) {
    const enum order order = lookup->record ? store_survey(worker->store, lookup->record, code) : ORDER_UNRELATED;
    if (order & ORDER_BELOW)
        return;
    mailbox *outbox = &worker->outboxes[store_shard_of(worker->store, lookup->hash)];
    const size_t state_size = worker->store->state_words * sizeof(state_word);
    const uint32_t words = (uint32_t)((sizeof(struct letter) + state_size + code_size(frame) + 7) / 8);
    RESERVE(worker->pool, outbox, words);
    struct letter *letter = (struct letter *)(outbox->items + outbox->count);
    *letter =
        (struct letter){frame, lookup->hash, lookup->record, worker->current, words & INT32_MAX, order == ORDER_ABOVE};
    memcpy(letter + 1, lookup->state, state_size);
    memcpy((char *)(letter + 1) + state_size, code, code_size(frame));
    outbox->count += words;
}

static void deliver(struct worker *worker, struct lookup lookup, const struct frame *frame, const struct zone *zone) {
    encoder_run(&worker->encoder, frame, zone);
    for (uint32_t at = 0; at < worker->encoder.codes.count; at += code_size(frame)) {
        if (worker->outboxes)
            mail_code(worker, &lookup, frame, worker->encoder.codes.items + at);
        else
            store_code(worker, &lookup, frame, worker->encoder.codes.items + at, worker->current, 0);
    }
}

void worker_store_starts(struct worker *worker) {
    struct successors *successors = &worker->successors;
    FOR_EACH (start, &successors->stepper.network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        FOR_EACH (zone, &zones) {
            frame_settle(frame, *zone);
            deliver(worker, store_find(worker->store, start->state), frame, *zone);
        }
        federation_clear(&zones);
    }
    if (store_record_count(worker->store) == 0)
        fail_without_start(&successors->stepper);
}

static void prepare(struct worker *worker, struct lane *lane, uint32_t handle) {
    const struct store *store = worker->store;
    struct node *node = store_node(store, handle);
    lane->probes.count = 0;
    lane->node = node->status == NODE_COVERED ? 0 : handle;
    if (!lane->node)
        return;
    if (worker->keeps_hulls) // any growth from now on must queue it again
        node->status = NODE_DONE;
    const struct record *record = store_record(store, node->record);
    store_decode(store, handle, lane->zone);
    successors_prepare(&worker->successors, record->state, record->frame, lane->zone, &lane->departure);
    for (uint32_t at = 0; !worker->successors.orbit.symmetry && at < lane->departure.targets.count;
         at += store->state_words)
        PUSH(worker->pool, &lane->probes, (struct probe){store_hash(store, lane->departure.targets.items + at), 0});
    store_prefetch_buckets(store, lane->probes.items, lane->probes.count);
}

static void expand(struct worker *worker, const struct lane *lane) {
    struct successors *successors = &worker->successors;
    const struct store *store = worker->store;
    if (!lane->node || store_node(store, lane->node)->status == NODE_COVERED)
        return;
    if (!worker->keeps_hulls)
        store_node(store, lane->node)->status = NODE_DONE;
    pool_poll(worker->pool);
    worker->visited++;
    worker->current = lane->node;
    successors_depart(successors, &lane->departure);
    while (successors_next(successors)) {
        const struct lookup lookup =
            lane->probes.count ? store_find_probed(store, successors->target, lane->probes.items[successors->taken - 1])
                               : store_find(store, successors->target);
        const struct frame *frame =
            lookup.record ? store_record(store, lookup.record)->frame : successors_frame(successors);
        if (!successors_enter(successors, frame))
            continue;
        for (uint32_t i = 0; worker->fired && i < successors->plan->edge_count; i++)
            worker->fired[plan_edges(successors->plan)[i]] = true;
        deliver(worker, lookup, frame, successors->zone);
    }
    worker->current = 0;
}

static void prefetch_nodes(const struct store *store, const uint32_t *nodes, uint32_t count, uint32_t at) {
    if (at + 3 < count) {
        __builtin_prefetch(store_node(store, nodes[at + 3]));
        __builtin_prefetch(store_node(store, nodes[at + 3])->code + 64);
    }
    if (at + 2 < count)
        __builtin_prefetch(store_record_of(store, nodes[at + 2]));
    if (at + 1 < count)
        __builtin_prefetch(store_record_of(store, nodes[at + 1])->frame);
}

// Each lookup waits for memory three times. So a node passes through four stages, while others fill the waits.
void worker_expand(struct worker *worker, const uint32_t *nodes, uint32_t count) {
    const struct store *store = worker->store;
    for (uint32_t at = 0; at < count + LANE_COUNT - 1; at++) {
        struct lane *const second = &worker->lanes[(at - 1) % LANE_COUNT];
        struct lane *const third = &worker->lanes[(at - 2) % LANE_COUNT];
        prefetch_nodes(store, nodes, count, at);
        if (at < count)
            prepare(worker, &worker->lanes[at % LANE_COUNT], nodes[at]);
        if (at >= 1 && at - 1 < count)
            store_prefetch_records(store, second->probes.items, second->probes.count);
        if (at >= 2 && at - 2 < count)
            store_prefetch_zones(store, third->probes.items, third->probes.count);
        if (at >= 3)
            expand(worker, &worker->lanes[(at - 3) % LANE_COUNT]);
    }
}

static void store_letter(struct worker *worker, const struct letter *letter, struct probe probe,
                         uint32_t first_unseen) {
    const state_word *state = (const state_word *)(letter + 1);
    struct lookup lookup = store_find_probed(worker->store, state, probe);
    store_code(worker, &lookup, letter->frame, (const uint8_t *)(state + worker->store->state_words), letter->parent,
               letter->covers ? 0 : first_unseen);
}

void worker_store_mail(struct worker *worker, const uint64_t *mail, uint32_t words, uint32_t first_unseen) {
    for (uint32_t at = 0; at < words;) {
        const struct letter *letters[LETTERS_AT_ONCE];
        struct probe probes[LETTERS_AT_ONCE];
        uint32_t count = 0;
        for (; count < LETTERS_AT_ONCE && at < words; count++) {
            letters[count] = (const struct letter *)(mail + at);
            probes[count] = (struct probe){letters[count]->hash, 0};
            at += letters[count]->words;
        }
        store_prefetch_buckets(worker->store, probes, count);
        store_prefetch_records(worker->store, probes, count);
        store_prefetch_zones(worker->store, probes, count);
        for (uint32_t i = 0; i < count; i++)
            store_letter(worker, letters[i], probes[i], first_unseen);
    }
}
