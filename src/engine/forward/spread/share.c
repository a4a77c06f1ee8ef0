#include "engine/forward/spread/share.h"

// A round ends at either limit. It should be long beside the wait for the slowest rank, and short for the buffers.
enum {
    NODES_FOR_EACH_THREAD = 32768,
    BYTES_FOR_ALL_RANKS = 2 << 20,
    LEAST_BYTES_FOR_ONE_RANK = 64 << 10,
};

static bool note_hit(void *context, struct search *search, uint32_t node) {
    struct share *share = context;
    guest_write(&share->reply, &search->passed, node);
    share->report.hit_count++;
    return false;
}

void share_init(struct share *share, struct cluster *cluster, struct search *search) {
    *share = (struct share){cluster, search, .reply = {.pool = search->task->pool}};
    delivery_init(&share->delivery, search);
    search->visit = note_hit;
    search->context = share;
}

static bool round_may_go_on(const struct share *share, uint64_t nodes) {
    const struct search *search = share->search;
    const size_t room = (size_t)max64(LEAST_BYTES_FOR_ONE_RANK, BYTES_FOR_ALL_RANKS / search->peers->partition.size);
    return (share->step == STEP_EXPAND || share->step == STEP_TEST) && waiting_list_count_level(&search->waiting) &&
           nodes < (uint64_t)NODES_FOR_EACH_THREAD * search->crew.count && share->reply.written.count < room &&
           delivery_fullest(&share->delivery) < room;
}

static void take_own_step(void *argument) {
    struct share *share = argument;
    uint64_t nodes = 0;
    while (search_take_step(share->search, share->step) && round_may_go_on(share, nodes += share->search->batch.count))
        continue;
    delivery_pack(&share->delivery);
}

static int32_t missed_difference(const struct search *search) {
    const struct difference_guess *guess = search->task->program->guess;
    return guess ? guess->missed : -1;
}

// Two faults need more than their message to be understood, so rank 0 has to meet them again.
static void run_or_halt(struct share *share, void (*job)(void *)) {
    const struct search *search = share->search;
    struct diagnostic fault;
    if (share->is_halted || pool_try(search->task->pool, job, share, &fault))
        return;
    share->report.must_raise_now = fault.kind == FAULT_RUNTIME && search_stranded_worker(search);
    share->is_halted =
        search->peers->partition.rank != 0 &&
        (share->report.must_raise_now || (fault.kind == FAULT_UNSUPPORTED && missed_difference(search) >= 0));
    if (!share->is_halted)
        pool_raise(search->task->pool, &fault);
}

static void begin_round(void *argument) {
    struct share *share = argument;
    share->report = (struct report){.visited = share->search->visited};
    share->reply.written.count = 0;
    CARRY(&share->reply, share->report);
    run_or_halt(share, take_own_step);
}

static void store_arrivals(void *argument) {
    struct share *share = argument;
    delivery_unpack(&share->delivery, share->arrived);
}

static void report_faults(struct share *share) {
    const struct search *search = share->search;
    struct report *report = &share->report;
    uint32_t faulty = report->must_raise_now ? search_stranded_worker(search)->expander.intake.parent : 0;
    for (uint32_t member = 0; member < search->crew.count; member++) {
        const struct worker *worker = search->crew.workers[member];
        faulty = faulty ? faulty : worker->faulty;
        if (worker->expander.successors.met_unsupported && !report->met_unsupported)
            report->unsupported = worker->expander.successors.unsupported;
        report->met_unsupported |= worker->expander.successors.met_unsupported;
    }
    report->missed_difference = share->is_halted && !report->must_raise_now ? missed_difference(search) : -1;
    report->has_faulty_node = faulty;
    if (faulty)
        guest_write(&share->reply, &search->passed, faulty);
}

static void end_round(void *argument) {
    struct share *share = argument;
    const struct search *search = share->search;
    struct report *report = &share->report;
    if (share->arrived)
        run_or_halt(share, store_arrivals);
    report_faults(share);
    report->zones = passed_node_count(&search->passed);
    report->states = discrete_count(&search->passed.records);
    report->waiting = waiting_list_count(&search->waiting);
    report->left_of_level = waiting_list_count_level(&search->waiting);
    report->visited = search->visited - report->visited;
    report->sent = share->delivery.sent;
    memcpy(share->reply.written.items, report, sizeof *report);
}

const struct message *share_take_step(struct share *share, struct round_order order) {
    struct cluster *cluster = share->cluster;
    struct pool *pool = share->search->task->pool;
    discrete_grow_like(&share->search->passed.records, order.states / cluster->transport->size);
    share->step = order.step;
    share->arrived = NULL;
    cluster_try(cluster, pool, begin_round, share);
    if (order.step == STEP_START || order.step == STEP_EXPAND)
        share->arrived =
            cluster_exchange(cluster, cluster->has_failed || share->is_halted ? NULL : share->delivery.messages);
    cluster_try(cluster, pool, end_round, share);
    return cluster_reply(cluster, pool, wire_message(&share->reply, MESSAGE_REPLY));
}

static void write_ancestors(void *argument) {
    struct share *share = argument;
    const struct passed_list *passed = &share->search->passed;
    struct address at = share->sought;
    while (at.node && at.rank == share->sought.rank) {
        wire_write(&share->reply, passed_record_of(passed, at.node)->state,
                   passed->records.state_words * sizeof(state_word));
        at = (struct address){passed_origin(passed, at.node)->rank, node_parent(passed_node(passed, at.node))};
    }
    CARRY(&share->reply, at);
}

const struct message *share_trace_back(struct share *share, struct address address) {
    struct pool *pool = share->search->task->pool;
    share->sought = address;
    share->reply.written.count = 0;
    if (address.rank == share->search->peers->partition.rank)
        cluster_try(share->cluster, pool, write_ancestors, share);
    return cluster_reply(share->cluster, pool, wire_message(&share->reply, MESSAGE_REPLY));
}
