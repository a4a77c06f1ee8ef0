#include "engine/forward/spread/leader.h"

#include "base/text.h"
#include "engine/forward/spread/partitioning.h"
#include "engine/forward/spread/rounds.h"
#include "engine/forward/spread/settings.h"

#include <inttypes.h>

enum {
    // A round takes as long as some hundreds of nodes, so a narrow search stays on one rank until memory is short.
    WIDTH_WORTH_SPREADING = 512,
    SHARE_OF_MEMORY_WORTH_SPREADING = 8,

    // A partition by terms gets some time to even out.
    GROWTH_BEFORE_BALANCE = 16,
};

// It is given up once a rank has this many times an even share. Starting again costs time, so time gets more room.
static const double most_share_of_zones = 1.15, most_share_of_visits = 1.5;

struct leader {
    struct cluster *cluster;
    struct search *search;
    struct search settings; // as the caller made them
    struct partition partition;
    bool is_levelled;
    uint32_t levels_checked; // by the caller, in any attempt

    // Of the present attempt.
    uint32_t level;
    bool must_restart, has_members;
    struct rounds rounds;
};

static bool is_worth_spreading(const struct cluster *cluster, const struct search *search) {
    const struct budget *budget = pool_budget(search->task->pool);
    const int64_t width = min64(WIDTH_WORTH_SPREADING, (int64_t)cluster->zones_worth_spreading);
    return (search_zone_count(search) >= cluster->zones_worth_spreading && search->waiting.level.count >= width) ||
           (budget->memory_limit && budget->memory_used > budget->memory_limit / SHARE_OF_MEMORY_WORTH_SPREADING);
}

// A hash is as even as the search allows.
static bool is_lopsided(const struct leader *leader, const struct search *search) {
    const double size = leader->partition.size;
    const uint64_t zones = search_zone_count(search);
    if (leader->partition.term_count == 0 || zones / GROWTH_BEFORE_BALANCE < leader->cluster->zones_worth_spreading)
        return false;
    return (double)leader->rounds.most_zones > most_share_of_zones * (double)zones / size ||
           (double)leader->rounds.busiest_visits > most_share_of_visits * (double)search->visited / size;
}

// Returns whether the caller's check, or else the need to start again, ends this attempt.
static bool stops_before_level(void *context, const struct search *search) {
    struct leader *leader = context;
    const struct search_check check = leader->settings.before_level;
    if (++leader->level > leader->levels_checked) {
        leader->levels_checked = leader->level;
        if (check.stops && check.stops(check.context, search))
            return true;
    }
    leader->must_restart = search->peers ? is_lopsided(leader, search) : is_worth_spreading(leader->cluster, search);
    if (leader->must_restart && !search->peers) {
        leader->is_levelled = waiting_list_is_levelled(&search->waiting);
        partition_choose(search, &leader->partition);
    }
    return leader->must_restart;
}

static void run_alone(void *argument) {
    search_run(((struct leader *)argument)->search);
}

static void enlist_members(struct leader *leader) {
    struct task task = *leader->search->task;
    struct search search = *leader->search;
    struct wire wire = {.pool = pool_child(task.pool)};
    cluster_brief(leader->cluster, task.pool);
    settings_carry(&wire, &task, &search);
    cluster_order(leader->cluster, wire_message(&wire, ORDER_BEGIN_SEARCH));
    leader->has_members = true;
    pool_destroy(wire.pool);
    cluster_reply(leader->cluster, task.pool, (struct message){MESSAGE_REPLY, NULL, 0});
}

static void log_rounds(const struct rounds *rounds, const struct search *search) {
    task_log(search->task,
             "spread: %" PRIu64 " rounds sent %" PRIu64 " zones in %" PRIu64 " bytes; the fullest rank has %" PRIu64
             " of %" PRIu64 " zones, and the busiest made %" PRIu64 " of %" PRIu64 " visits",
             rounds->count, rounds->sent.zones, rounds->sent.bytes, rounds->most_zones, search_zone_count(search),
             rounds->busiest_visits, search->visited);
}

static void run_spread(void *argument) {
    struct leader *leader = argument;
    struct search *search = leader->search;
    const struct partition *partition = &leader->partition;
    task_log(search->task, "spread: starting again on %u ranks, by %s", partition->size,
             partition->term_count ? string_format(search->task->pool, "%u parts of the state", partition->term_count)
                                   : "a hash of the state");
    rounds_init(&leader->rounds, search, partition, leader->is_levelled);
    enlist_members(leader);
    search_run(search);
    log_rounds(&leader->rounds, search);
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
    struct leader leader = {
        cluster, search, *search,
        .partition = {0, cluster->transport->size, .state_words = search->task->network->state_words}};
    if (attempt(&leader, run_alone))
        return search->stopped;
    while (!attempt(&leader, run_spread))
        leader.partition.term_count = 0;
    return search->stopped;
}
