#include "engine/forward/spread/rounds.h"

static void keep_replies(struct rounds *rounds, const struct message *replies) {
    const uint32_t size = rounds->peers.partition.size;
    size_t at = 0;
    rounds->kept.written.count = 0;
    for (uint32_t rank = 0; rank < size; rank++)
        wire_write(&rounds->kept, replies[rank].bytes, replies[rank].size);
    for (uint32_t rank = 0; rank < size; at += replies[rank++].size)
        rounds->replies[rank] = (struct message){MESSAGE_REPLY, rounds->kept.written.items + at, replies[rank].size};
}

static void add_report(struct rounds *rounds, uint32_t rank, const struct report *report) {
    rounds->left_of_level += report->left_of_level;
    rounds->waiting += report->waiting;
    rounds->most_zones = report->zones > rounds->most_zones ? report->zones : rounds->most_zones;
    rounds->sent.zones += report->sent.zones;
    rounds->sent.bytes += report->sent.bytes;
    if (rank == 0)
        return;
    rounds->peers.zones += report->zones;
    rounds->peers.states += report->states;
    rounds->peers.waiting += report->waiting;
    rounds->share.search->visited += report->visited;
    rounds->share.cluster->question.visited_elsewhere += report->visited;
}

static void add_up_reports(struct rounds *rounds) {
    uint64_t busiest = 0;
    rounds->peers.zones = rounds->peers.states = rounds->peers.waiting = 0;
    rounds->left_of_level = rounds->waiting = rounds->most_zones = 0;
    rounds->sent = (struct traffic){0};
    for (uint32_t rank = 0; rank < rounds->peers.partition.size; rank++) {
        struct report report;
        memcpy(&report, rounds->replies[rank].bytes, sizeof report);
        busiest = report.visited > busiest ? report.visited : busiest;
        add_report(rounds, rank, &report);
    }
    rounds->busiest_visits += busiest;
}

// Gives the first worker the faults of another rank, as if it had met them.
static void adopt_faults(struct rounds *rounds, uint32_t rank, const struct report *report, struct wire *wire) {
    const struct task *task = rounds->share.search->task;
    struct worker *worker = rounds->share.search->crew.workers[0];
    struct successors *successors = &worker->expander.successors;
    if (report->missed_difference >= 0)
        difference_miss(task->pool, task->program->guess, report->missed_difference);
    if (report->met_unsupported && !successors->met_unsupported)
        successors->unsupported = report->unsupported;
    successors->met_unsupported |= report->met_unsupported;
    if (report->has_faulty_node && (report->must_raise_now || !worker->faulty))
        worker->faulty = guest_read(wire, rank, worker, &rounds->faulty);
    if (report->must_raise_now)
        worker_raise_fault(worker, worker->faulty);
}

static void read_reply(struct rounds *rounds, uint32_t rank) {
    struct search *search = rounds->share.search;
    struct wire wire = wire_reading(search->task->pool, rounds->replies[rank]);
    struct report report;
    CARRY(&wire, report);
    for (uint32_t i = 0; i < report.hit_count && !search->stopped; i++)
        search->stopped =
            rounds->visit(rounds->context, search, guest_read(&wire, rank, search->crew.workers[0], &rounds->hit));
    if (rank != 0 && !search->stopped)
        adopt_faults(rounds, rank, &report, &wire);
}

static bool take_step(struct search_peers *peers, enum search_step step) {
    struct rounds *rounds = (struct rounds *)peers;
    if (step != STEP_START && (step == STEP_NEXT_LEVEL ? rounds->waiting : rounds->left_of_level) == 0)
        return false;
    do {
        struct round_order order = {step, search_state_count(rounds->share.search)};
        cluster_order(rounds->share.cluster, (struct message){ORDER_SEARCH_STEP, &order, sizeof order});
        keep_replies(rounds, share_take_step(&rounds->share, order));
        rounds->count++;
        add_up_reports(rounds);
        for (uint32_t rank = 0; rank < peers->partition.size && !rounds->share.search->stopped; rank++)
            read_reply(rounds, rank);
    } while (step == STEP_NEXT_LEVEL && rounds->left_of_level == 0);
    return true;
}

static void append_path(struct search_peers *peers, uint32_t node, struct pool *pool, state_vector *path) {
    struct rounds *rounds = (struct rounds *)peers;
    const size_t state_size = rounds->share.search->passed.records.state_words * sizeof(state_word);
    const uint32_t first = path->count;
    struct address at = node == rounds->hit.node      ? rounds->hit.home
                        : node == rounds->faulty.node ? rounds->faulty.home
                                                      : (struct address){0, node};
    while (at.node) {
        cluster_order(rounds->share.cluster, (struct message){ORDER_PATH, &at, sizeof at});
        struct wire wire = wire_reading(pool, share_trace_back(&rounds->share, at)[at.rank]);
        while (wire.left > sizeof at)
            PUSH(pool, path, pool_copy(pool, wire_read(&wire, state_size), state_size));
        CARRY(&wire, at);
    }
    for (uint32_t low = first, high = path->count - 1; low < high; low++, high--) {
        const state_word *state = path->items[low];
        path->items[low] = path->items[high];
        path->items[high] = state;
    }
}

void rounds_init(struct rounds *rounds, struct search *search, const struct partition *partition, bool is_levelled) {
    struct pool *pool = search->task->pool;
    *rounds = (struct rounds){.peers = {*partition, is_levelled, take_step, .append_path = append_path},
                              .visit = search->visit,
                              .context = search->context,
                              .replies = NEW_ARRAY(pool, struct message, partition->size),
                              .kept = {.pool = pool}};
    search->peers = &rounds->peers;
    share_init(&rounds->share, search->task->options.cluster, search);
}
