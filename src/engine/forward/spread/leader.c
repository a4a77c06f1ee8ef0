#include "engine/forward/spread/leader.h"

#include "engine/forward/spread/partitioning.h"
#include "engine/forward/spread/settings.h"
#include "engine/forward/spread/share.h"

#include <inttypes.h>

enum {
    // A round takes as long as some hundreds of nodes, so a narrow search stays on one rank until memory is short.
    WIDTH_WORTH_SPREADING = 512,
    SHARE_OF_MEMORY_WORTH_SPREADING = 8,
};

struct leader {
    struct search_peers peers; // first, so that its functions can find the rest
    struct cluster *cluster;
    struct search *search;
    struct search settings; // as the caller made them
    struct share share;

    uint32_t levels_checked, level; // the first: by the caller's check, before the search started again
    bool has_outgrown;

    struct message *replies; // copies, as a visitor may give further orders
    struct wire kept;
    struct guest hit, faulty;
    uint64_t left_of_level, waiting, visited_elsewhere, most_zones;
    struct traffic sent;
};

static void keep_replies(struct leader *leader, const struct message *replies) {
    const uint32_t size = leader->peers.partition.size;
    size_t at = 0;
    leader->kept.written.count = 0;
    for (uint32_t rank = 0; rank < size; rank++)
        wire_write(&leader->kept, replies[rank].bytes, replies[rank].size);
    for (uint32_t rank = 0; rank < size; at += replies[rank++].size)
        leader->replies[rank] = (struct message){MESSAGE_REPLY, leader->kept.written.items + at, replies[rank].size};
}

static void add_up_reports(struct leader *leader) {
    struct search_peers *peers = &leader->peers;
    uint64_t visited = 0;
    peers->zones = peers->states = peers->waiting = 0;
    leader->left_of_level = leader->waiting = leader->most_zones = 0;
    leader->sent = (struct traffic){0};
    for (uint32_t rank = 0; rank < peers->partition.size; rank++) {
        struct report report;
        memcpy(&report, leader->replies[rank].bytes, sizeof report);
        leader->left_of_level += report.left_of_level;
        leader->waiting += report.waiting;
        leader->most_zones = report.zones > leader->most_zones ? report.zones : leader->most_zones;
        leader->sent = (struct traffic){leader->sent.zones + report.sent.zones, leader->sent.bytes + report.sent.bytes};
        if (rank == 0)
            continue;
        peers->zones += report.zones;
        peers->states += report.states;
        peers->waiting += report.waiting;
        visited += report.visited;
    }
    leader->search->visited += visited - leader->visited_elsewhere;
    leader->cluster->question.visited_elsewhere += visited - leader->visited_elsewhere;
    leader->visited_elsewhere = visited;
}

// Gives the first worker the faults of another rank, as if it had met them.
static void adopt_faults(struct leader *leader, uint32_t rank, const struct report *report, struct wire *wire) {
    const struct task *task = leader->search->task;
    struct worker *worker = leader->search->crew.workers[0];
    struct successors *successors = &worker->expander.successors;
    if (report->missed_difference >= 0)
        difference_miss(task->pool, task->program->guess, report->missed_difference);
    if (report->met_unsupported && !successors->met_unsupported)
        successors->unsupported = report->unsupported;
    successors->met_unsupported |= report->met_unsupported;
    if (report->has_faulty_node && (report->must_raise_now || !worker->faulty))
        worker->faulty = guest_read(wire, rank, worker, &leader->faulty);
    if (report->must_raise_now)
        worker_raise_fault(worker, worker->faulty);
}

static void read_reply(struct leader *leader, uint32_t rank) {
    struct search *search = leader->search;
    struct wire wire = wire_reading(search->task->pool, leader->replies[rank]);
    struct report report;
    CARRY(&wire, report);
    for (uint32_t i = 0; i < report.hit_count && !search->stopped; i++)
        search->stopped = leader->settings.visit(leader->settings.context, search,
                                                 guest_read(&wire, rank, search->crew.workers[0], &leader->hit));
    if (rank != 0 && !search->stopped)
        adopt_faults(leader, rank, &report, &wire);
}

static bool take_step(struct search_peers *peers, enum search_step step) {
    struct leader *leader = (struct leader *)peers;
    if (step != STEP_START && (step == STEP_NEXT_LEVEL ? leader->waiting : leader->left_of_level) == 0)
        return false;
    do {
        cluster_order(leader->cluster, (struct message){ORDER_SEARCH_STEP, &step, sizeof step});
        keep_replies(leader, share_take_step(&leader->share, step));
        add_up_reports(leader);
        for (uint32_t rank = 0; rank < peers->partition.size && !leader->search->stopped; rank++)
            read_reply(leader, rank);
    } while (step == STEP_NEXT_LEVEL && leader->left_of_level == 0);
    return true;
}

static void append_path(struct search_peers *peers, uint32_t node, struct pool *pool, state_vector *path) {
    struct leader *leader = (struct leader *)peers;
    const size_t state_size = leader->search->passed.records.state_words * sizeof(state_word);
    const uint32_t first = path->count;
    struct address at = node == leader->hit.node      ? leader->hit.home
                        : node == leader->faulty.node ? leader->faulty.home
                                                      : (struct address){0, node};
    while (at.node) {
        cluster_order(leader->cluster, (struct message){ORDER_PATH, &at, sizeof at});
        struct wire wire = wire_reading(pool, share_trace_back(&leader->share, at)[at.rank]);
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

static bool caller_stops(const struct leader *leader, const struct search *search) {
    const struct search_check check = leader->settings.before_level;
    return check.stops && check.stops(check.context, search);
}

static bool is_worth_spreading(const struct cluster *cluster, const struct search *search) {
    const struct budget *budget = pool_budget(search->task->pool);
    return cluster->zones_worth_spreading == 0 ||
           (search_zone_count(search) >= cluster->zones_worth_spreading &&
            search->waiting.level.count >= min64(WIDTH_WORTH_SPREADING, (int64_t)cluster->zones_worth_spreading)) ||
           (budget->memory_limit && budget->memory_used > budget->memory_limit / SHARE_OF_MEMORY_WORTH_SPREADING);
}

static bool stops_alone(void *context, const struct search *search) {
    struct leader *leader = context;
    if (caller_stops(leader, search))
        return true;
    leader->levels_checked++;
    return leader->has_outgrown = is_worth_spreading(leader->cluster, search);
}

static bool stops_when_spread(void *context, const struct search *search) {
    struct leader *leader = context;
    return ++leader->level > leader->levels_checked && caller_stops(leader, search);
}

static void run(void *argument) {
    search_run(argument);
}

// Returns false if the search must start again. Then its memory is free.
static bool finish_alone(struct leader *leader) {
    struct search *search = leader->search;
    const struct task *task = leader->settings.task;
    const struct task branch = task_branch(task);
    struct diagnostic fault;
    search->task = pool_copy(branch.pool, &branch, sizeof branch);
    search->before_level = (struct search_check){stops_alone, leader};
    const bool completed = pool_try(task->pool, run, search, &fault);
    search->before_level = leader->settings.before_level;
    if (!completed && fault.kind != FAULT_MEMORY)
        pool_raise(task->pool, &fault);
    if (completed && !leader->has_outgrown)
        return true;
    leader->peers.is_levelled = leader->has_outgrown && search->was_levelled;
    partition_choose(task->pool, task->network, leader->has_outgrown ? &search->passed : NULL,
                     &leader->peers.partition);
    pool_budget(task->pool)->stored -= search->reported_stored;
    pool_destroy(branch.pool);
    *search = leader->settings;
    return false;
}

static struct message write_order(struct leader *leader, struct pool *pool) {
    struct task task = *leader->search->task;
    struct search search = *leader->search;
    struct search_peers peers = leader->peers;
    struct wire wire = {.pool = pool};
    search.peers = &peers;
    settings_carry(&wire, &task, &search);
    return wire_message(&wire, ORDER_BEGIN_SEARCH);
}

static void run_with_peers(void *argument) {
    struct leader *leader = argument;
    cluster_reply(leader->cluster, leader->search->task->pool, (struct message){MESSAGE_REPLY, NULL, 0});
    search_run(leader->search);
}

static void log_traffic(const struct leader *leader, uint64_t zones) {
    task_log(leader->search->task,
             "spread: %" PRIu64 " zones were sent in %" PRIu64 " bytes; the fullest rank has %" PRIu64 " of %" PRIu64
             " stored",
             leader->sent.zones, leader->sent.bytes, leader->most_zones, zones);
}

static void spread(struct leader *leader) {
    struct search *search = leader->search;
    struct pool *pool = search->task->pool;
    struct diagnostic fault;
    task_log(search->task, "spread: starting again on %u ranks", leader->peers.partition.size);
    cluster_brief(leader->cluster, pool);
    struct pool *scratch = pool_child(pool);
    const struct message order = write_order(leader, scratch);
    leader->replies = NEW_ARRAY(pool, struct message, leader->peers.partition.size);
    leader->kept.pool = pool;
    search->peers = &leader->peers;
    search->before_level = (struct search_check){stops_when_spread, leader};
    share_init(&leader->share, leader->cluster, search);
    cluster_order(leader->cluster, order);
    pool_destroy(scratch);
    const bool completed = pool_try(pool, run_with_peers, leader, &fault);
    cluster_order(leader->cluster, (struct message){ORDER_END_SEARCH, NULL, 0});
    search->peers = NULL;
    if (!completed)
        pool_raise(pool, &fault);
    log_traffic(leader, search->reported_stored);
}

bool search_run_spread(struct search *search) {
    struct cluster *cluster = search->task->options.cluster;
    if (!search->may_spread || !cluster_can_share(cluster, search->task->program))
        return search_run(search);
    struct leader leader = {{{0, .size = cluster->transport->size}, .take_step = take_step, .append_path = append_path},
                            cluster,
                            search,
                            .settings = *search};
    if (!finish_alone(&leader))
        spread(&leader);
    return search->stopped;
}
