#include "analysis/dataflow/components.h"

#include "analysis/dataflow/accesses.h"
#include "analysis/ranges.h"

// Of masks, in comparing each process with each other.
enum { MOST_WORDS = 20000000 };

struct partition {
    struct access_finder finder;
    uint32_t *parents;         // by process, and one more for the goal
    struct accesses *accesses; // likewise
};

static uint32_t root_of(const struct partition *partition, uint32_t member) {
    while (partition->parents[member] != member)
        member = partition->parents[member] = partition->parents[partition->parents[member]];
    return member;
}

static void join(const struct partition *partition, uint32_t a, uint32_t b) {
    const uint32_t root = root_of(partition, b);
    partition->parents[root_of(partition, a)] = root;
}

static void join_partners(const struct partition *partition, const struct network *network) {
    uint32_t *users = NEW_ARRAY(partition->finder.pool, uint32_t, network->channels.count); // a process, plus one
    FOR_EACH (edge, &network->edges) {
        const struct range range =
            edge->channel ? range_of_term(&network->program, edge->channel) : (struct range){0, -1};
        for (int32_t i = max32(range.low, 0); i <= min32(range.high, (int32_t)network->channels.count - 1); i++) {
            if (users[i])
                join(partition, edge->process, users[i] - 1);
            users[i] = edge->process + 1;
        }
    }
    FOR_EACH (rendezvous, &network->rendezvous)
        FOR_EACH (party, &rendezvous->parties)
            join(partition, party->process, rendezvous->parties.items[0].process);
}

static bool is_connected(const struct partition *partition, uint32_t process_count) {
    for (uint32_t process = 1; process < process_count; process++)
        if (root_of(partition, process) != root_of(partition, 0))
            return false;
    return true;
}

static struct accesses accesses_of_process(struct access_finder *finder, const struct process *process) {
    const struct network *network = finder->network;
    const struct accesses accesses = accesses_create(finder);
    pool_poll(finder->pool);
    mask_add_slot(finder, accesses.writes, process->slot);
    for (uint32_t i = 0; i < process->location_count; i++)
        accesses_add_condition(finder, accesses, &network->locations.items[process->first_location + i].invariant);
    for (uint32_t i = 0; i < process->edge_count; i++) {
        const struct edge *edge = &network->edges.items[process->first_edge + i];
        accesses_add_condition(finder, accesses, &edge->guard);
        accesses_add(finder, accesses, edge->channel);
        accesses_add(finder, accesses, edge->update);
    }
    mask_unite(finder->words, accesses.reads, accesses.writes);
    return accesses;
}

static void join_sharers(struct partition *partition, const struct network *network, const struct formula *goal) {
    struct access_finder *finder = &partition->finder;
    const uint32_t count = network->processes.count;
    formula_vector atoms = {0};
    for (uint32_t process = 0; process < count; process++)
        partition->accesses[process] = accesses_of_process(finder, &network->processes.items[process]);
    partition->accesses[count] = accesses_create(finder);
    formula_list_atoms(finder->pool, goal, &atoms);
    FOR_EACH (atom, &atoms)
        accesses_add_condition(finder, partition->accesses[count], &(*atom)->condition);
    for (uint32_t writer = 0; writer < count; writer++)
        for (uint32_t other = 0; other <= count; other++)
            if (root_of(partition, writer) != root_of(partition, other) &&
                masks_meet(finder->words, partition->accesses[writer].writes, partition->accesses[other].reads))
                join(partition, writer, other);
}

static struct independent_parts number_components(struct pool *pool, const struct partition *partition,
                                                  uint32_t count) {
    struct independent_parts parts = {1, NEW_ARRAY(pool, uint32_t, count)};
    uint32_t *numbers = NEW_ARRAY(partition->finder.pool, uint32_t, count + 1); // by root
    const uint32_t observed = root_of(partition, count);
    for (uint32_t process = 0; process < count; process++) {
        const uint32_t root = root_of(partition, process);
        if (root != observed && !numbers[root])
            numbers[root] = parts.count++;
        parts.of[process] = numbers[root];
    }
    return parts;
}

const struct independent_parts *components_of_network(struct pool *pool, const struct network *network,
                                                      const struct program *program, const struct formula *goal) {
    const uint32_t count = network->processes.count;
    if (network->has_priorities || network->has_rates || formula_contains(goal, FORMULA_DEADLOCK) ||
        formula_contains(goal, FORMULA_FAILS) ||
        (uint64_t)count * count * (network->state_words + network->clocks.count / 32) > MOST_WORDS)
        return NULL;
    struct pool *scratch = pool_child(pool);
    struct partition partition = {.parents = NEW_ARRAY(scratch, uint32_t, count + 1),
                                  .accesses = NEW_ARRAY(scratch, struct accesses, count + 1)};
    struct independent_parts parts = {0};
    access_finder_init(&partition.finder, scratch, network, program);
    for (uint32_t member = 0; member <= count; member++)
        partition.parents[member] = member;
    join_partners(&partition, network);
    if (!is_connected(&partition, count))
        join_sharers(&partition, network, goal);
    if (!is_connected(&partition, count))
        parts = number_components(pool, &partition, count);
    pool_destroy(scratch);
    return parts.count > 1 ? pool_copy(pool, &parts, sizeof parts) : NULL;
}

const struct network *network_of_component(struct pool *pool, const struct network *network,
                                           const struct independent_parts *parts, uint32_t component) {
    struct network *copy = pool_copy(pool, network, sizeof *network);
    const struct condition none = {term_constant(pool, (struct span){0}, 1), .entry = NONE, .ordered_entry = NONE};
    UNSHARE(pool, &copy->locations);
    FOR_EACH (location, &copy->locations)
        if (parts->of[location->process] != component)
            *location = (struct location){location->name, location->span, location->process, .invariant = none};
    return copy;
}
