#include "engine/forward/spread/leader.h"

#include "base/text.h"
#include "engine/forward/spread/partitioning.h"
#include "engine/forward/spread/settings.h"
#include "engine/forward/spread/share.h"

#include <inttypes.h>

enum {
    // A round takes as long as some hundreds of nodes, so a narrow search stays on one rank until memory is short.
    WIDTH_WORTH_SPREADING = 512,
    SHARE_OF_MEMORY_WORTH_SPREADING = 8,

    // Past this, a partition by terms is given up. It gets some time to even out.
    MOST_PERCENT_OF_EVEN_SHARE = 115,
    GROWTH_BEFORE_BALANCE = 16,
};

// What the rounds of one attempt have brought.
struct rounds {
    struct message *replies; // of the latest; copies, as a visitor may give further orders
    struct wire kept;
    struct guest hit, faulty;
    uint64_t count, left_of_level, waiting, visited_elsewhere, most_zones;
    struct traffic sent;
};

struct leader {
    struct search_peers peers; // first, so that its functions can find the rest
    struct cluster *cluster;
    struct search *search;
    struct search settings; // as the caller made them
    struct share share;

    uint32_t levels_checked, level; // the first: by the caller's check, before the search started again
    bool must_restart, has_members;
    struct rounds rounds;
};

static void keep_replies(struct leader *leader, const struct message *replies) {
    const uint32_t size = leader->peers.partition.size;
    size_t at = 0;
    leader->rounds.kept.written.count = 0;
    for (uint32_t rank = 0; rank < size; rank++)
        wire_write(&leader->rounds.kept, replies[rank].bytes, replies[rank].size);
    for (uint32_t rank = 0; rank < size; at += replies[rank++].size)
        leader->rounds.replies[rank] =
            (struct message){MESSAGE_REPLY, leader->rounds.kept.written.items + at, replies[rank].size};
}

static void add_up_reports(struct leader *leader) {
    struct search_peers *peers = &leader->peers;
    uint64_t visited = 0;
    peers->zones = peers->states = peers->waiting = 0;
    leader->rounds.left_of_level = leader->rounds.waiting = leader->rounds.most_zones = 0;
    leader->rounds.sent = (struct traffic){0};
    for (uint32_t rank = 0; rank < peers->partition.size; rank++) {
        struct report report;
        memcpy(&report, leader->rounds.replies[rank].bytes, sizeof report);
        leader->rounds.left_of_level += report.left_of_level;
        leader->rounds.waiting += report.waiting;
        leader->rounds.most_zones = report.zones > leader->rounds.most_zones ? report.zones : leader->rounds.most_zones;
        leader->rounds.sent = (struct traffic){leader->rounds.sent.zones + report.sent.zones,
                                               leader->rounds.sent.bytes + report.sent.bytes};
        if (rank == 0)
            continue;
        peers->zones += report.zones;
        peers->states += report.states;
        peers->waiting += report.waiting;
        visited += report.visited;
    }
    leader->search->visited += visited - leader->rounds.visited_elsewhere;
    leader->cluster->question.visited_elsewhere += visited - leader->rounds.visited_elsewhere;
    leader->rounds.visited_elsewhere = visited;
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
        worker->faulty = guest_read(wire, rank, worker, &leader->rounds.faulty);
    if (report->must_raise_now)
        worker_raise_fault(worker, worker->faulty);
}

static void read_reply(struct leader *leader, uint32_t rank) {
    struct search *search = leader->search;
    struct wire wire = wire_reading(search->task->pool, leader->rounds.replies[rank]);
    struct report report;
    CARRY(&wire, report);
    for (uint32_t i = 0; i < report.hit_count && !search->stopped; i++)
        search->stopped = leader->settings.visit(leader->settings.context, search,
                                                 guest_read(&wire, rank, search->crew.workers[0], &leader->rounds.hit));
    if (rank != 0 && !search->stopped)
        adopt_faults(leader, rank, &report, &wire);
}

static bool take_step(struct search_peers *peers, enum search_step step) {
    struct leader *leader = (struct leader *)peers;
    if (step != STEP_START && (step == STEP_NEXT_LEVEL ? leader->rounds.waiting : leader->rounds.left_of_level) == 0)
        return false;
    do {
        cluster_order(leader->cluster, (struct message){ORDER_SEARCH_STEP, &step, sizeof step});
        keep_replies(leader, share_take_step(&leader->share, step));
        leader->rounds.count++;
        add_up_reports(leader);
        for (uint32_t rank = 0; rank < peers->partition.size && !leader->search->stopped; rank++)
            read_reply(leader, rank);
    } while (step == STEP_NEXT_LEVEL && leader->rounds.left_of_level == 0);
    return true;
}

static void append_path(struct search_peers *peers, uint32_t node, struct pool *pool, state_vector *path) {
    struct leader *leader = (struct leader *)peers;
    const size_t state_size = leader->search->passed.records.state_words * sizeof(state_word);
    const uint32_t first = path->count;
    struct address at = node == leader->rounds.hit.node      ? leader->rounds.hit.home
                        : node == leader->rounds.faulty.node ? leader->rounds.faulty.home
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

// A hash is as even as the search allows.
static bool is_lopsided(const struct leader *leader, const struct search *search) {
    const uint64_t zones = search_zone_count(search);
    return leader->peers.partition.term_count &&
           zones >= GROWTH_BEFORE_BALANCE * leader->cluster->zones_worth_spreading &&
           leader->rounds.most_zones * leader->peers.partition.size * 100 > zones * MOST_PERCENT_OF_EVEN_SHARE;
}

// Returns whether the caller's check, or else the need to start again, ends this attempt.
static bool stops_before_level(void *context, const struct search *search) {
    struct leader *leader = context;
    if (++leader->level > leader->levels_checked) {
        leader->levels_checked = leader->level;
        if (caller_stops(leader, search))
            return true;
    }
    leader->must_restart = search->peers ? is_lopsided(leader, search) : is_worth_spreading(leader->cluster, search);
    if (leader->must_restart && !search->peers) {
        leader->peers.is_levelled = waiting_list_is_levelled(&search->waiting);
        partition_choose(search, &leader->peers.partition);
    }
    return leader->must_restart;
}

static void run_alone(void *argument) {
    search_run(((struct leader *)argument)->search);
}

static struct message write_order(struct leader *leader, struct pool *pool) {
    struct task task = *leader->search->task;
    struct search search = *leader->search;
    struct wire wire = {.pool = pool};
    settings_carry(&wire, &task, &search);
    return wire_message(&wire, ORDER_BEGIN_SEARCH);
}

static void run_spread(void *argument) {
    struct leader *leader = argument;
    struct search *search = leader->search;
    struct pool *pool = search->task->pool;
    const struct partition *partition = &leader->peers.partition;
    task_log(search->task, "spread: starting again on %u ranks, by %s", partition->size,
             partition->term_count ? string_format(pool, "%u parts of the state", partition->term_count)
                                   : "a hash of the state");
    cluster_brief(leader->cluster, pool);
    leader->rounds =
        (struct rounds){.kept = {.pool = pool}, .replies = NEW_ARRAY(pool, struct message, partition->size)};
    leader->peers.zones = leader->peers.states = leader->peers.waiting = 0;
    search->peers = &leader->peers;
    share_init(&leader->share, leader->cluster, search);
    struct pool *scratch = pool_child(pool);
    cluster_order(leader->cluster, write_order(leader, scratch));
    leader->has_members = true;
    pool_destroy(scratch);
    cluster_reply(leader->cluster, pool, (struct message){MESSAGE_REPLY, NULL, 0});
    search_run(search);
    task_log(search->task,
             "spread: %" PRIu64 " zones were sent in %" PRIu64 " bytes and %" PRIu64
             " rounds; the fullest rank has %" PRIu64 " of %" PRIu64 " stored",
             leader->rounds.sent.zones, leader->rounds.sent.bytes, leader->rounds.count, leader->rounds.most_zones,
             search_zone_count(search));
}

// Returns false if the search must start again. Then its memory is free.
static bool attempt(struct leader *leader, void (*run)(void *)) {
    struct search *search = leader->search;
    const struct task branch = task_branch(leader->settings.task);
    struct diagnostic fault;
    *search = leader->settings;
    search->task = pool_copy(branch.pool, &branch, sizeof branch);
    search->before_level = (struct search_check){stops_before_level, leader};
    leader->level = 0;
    leader->must_restart = leader->has_members = false;
    const bool completed = pool_try(branch.pool, run, leader, &fault);
    if (leader->has_members)
        cluster_order(leader->cluster, (struct message){ORDER_END_SEARCH, NULL, 0});
    search->peers = NULL;
    if (!completed && (fault.kind != FAULT_MEMORY || run != run_alone))
        pool_raise(branch.pool, &fault);
    if (completed && !leader->must_restart)
        return true;
    pool_budget(branch.pool)->stored -= search->reported_stored;
    pool_destroy(branch.pool);
    return false;
}

bool search_run_spread(struct search *search) {
    struct cluster *cluster = search->task->options.cluster;
    if (!search->may_spread || !cluster_can_share(cluster, search->task->program))
        return search_run(search);
    const struct partition hashed = {0, cluster->transport->size, .state_words = search->task->network->state_words};
    struct leader leader = {
        {hashed, .take_step = take_step, .append_path = append_path}, cluster, search, .settings = *search};
    if (attempt(&leader, run_alone))
        return search->stopped;
    while (!attempt(&leader, run_spread))
        leader.peers.partition = hashed;
    return search->stopped;
}
