#include "engine/forward/waiting_list.h"

enum {
    RACES_LOOKED_INTO = 64,
    RACES_WORTH_LEVELLING = 4,
    MOST_LEAD = 4096, // when the stages begin, a node that is further ahead of the others counts as this far
};

struct visit {
    uint32_t location, next_edge;
};

// The reverse of the order in which a depth-first search finishes the locations.
static void rank_process(struct agenda *agenda, uint32_t process, bool *seen) {
    const struct network *network = agenda->network;
    uint32_t rank = network->processes.items[process].location_count;
    VECTOR(struct visit) stack = {0};
    PUSH(agenda->pool, &stack, (struct visit){state_location(network, network->starts.items[0].state, process), 0});
    seen[LAST(&stack).location] = true;
    while (stack.count) {
        struct visit *top = &LAST(&stack);
        const index_vector *edges = &network->locations.items[top->location].edges;
        if (top->next_edge == edges->count) {
            agenda->ranks[top->location] = --rank;
            stack.count--;
            continue;
        }
        const uint32_t target = network->edges.items[edges->items[top->next_edge++]].target;
        if (!seen[target])
            PUSH(agenda->pool, &stack, (struct visit){target, 0});
        seen[target] = true;
    }
    RELEASE(agenda->pool, &stack);
}

static void move_all(struct pool *pool, index_vector *from, index_vector *to) {
    RESERVE(pool, to, from->count);
    FOR_EACH (item, from)
        to->items[to->count++] = *item;
    from->count = 0;
}

// Of the step that led to a node. None is 0, so that a counter cannot hold up the rest.
static uint32_t step_length(const struct agenda *agenda, uint32_t node) {
    const struct network *network = agenda->network;
    const uint32_t parent = store_node(agenda->store, node)->parent;
    const state_word *before = store_record_of(agenda->store, parent ? parent : node)->state;
    const state_word *after = store_record_of(agenda->store, node)->state;
    uint32_t length = 0;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t from = agenda->ranks[state_location(network, before, process)];
        const uint32_t to = agenda->ranks[state_location(network, after, process)];
        length += to - from + (to < from ? network->processes.items[process].location_count : 0);
    }
    return length ? length : 1;
}

static int64_t distance_from_start(const struct agenda *agenda, uint32_t node) {
    int64_t distance = 0;
    pool_poll(agenda->pool);
    for (; node; node = store_node(agenda->store, node)->parent)
        distance += step_length(agenda, node);
    return distance;
}

static void look_into_race(struct agenda *agenda, uint32_t winner, uint32_t loser) {
    const struct network *network = agenda->network;
    if (!agenda->ranks) {
        bool *seen = NEW_ARRAY(agenda->pool, bool, network->locations.count);
        agenda->ranks = NEW_ARRAY(agenda->pool, uint32_t, network->locations.count);
        for (uint32_t process = 0; process < network->processes.count; process++)
            rank_process(agenda, process, seen);
    }
    agenda->races++;
    agenda->level_races += distance_from_start(agenda, winner) <= distance_from_start(agenda, loser);
}

void agenda_add(struct agenda *agenda, struct arrivals *arrivals) {
    if (arrivals->overtakers.count && agenda->may_level && agenda->races < RACES_LOOKED_INTO)
        look_into_race(agenda, LAST(&arrivals->overtakers), arrivals->overtaken);
    move_all(agenda->pool, &arrivals->overtakers, agenda->overtakes ? &agenda->overtakers : &agenda->arrivals);
    move_all(agenda->pool, &arrivals->nodes, &agenda->arrivals);
}

static void stage_arrival(struct agenda *agenda, uint32_t node, int64_t levels_ahead) {
    index_vector *stage = &agenda->stages[(agenda->first_stage + levels_ahead) % agenda->stage_count];
    PUSH(agenda->pool, stage, node);
    agenda->staged++;
}

static void create_stages(struct agenda *agenda) {
    VECTOR(int64_t) distances = {0};
    int64_t nearest = INT64_MAX;
    FOR_EACH (node, &agenda->arrivals) {
        PUSH(agenda->pool, &distances, distance_from_start(agenda, *node));
        nearest = min64(nearest, LAST(&distances));
    }
    agenda->stage_count = agenda->network->locations.count + MOST_LEAD;
    agenda->stages = NEW_ARRAY(agenda->pool, index_vector, agenda->stage_count);
    for (uint32_t i = 0; i < distances.count; i++)
        stage_arrival(agenda, agenda->arrivals.items[i], min64(distances.items[i] - nearest, MOST_LEAD));
    agenda->arrivals.count = 0;
    RELEASE(agenda->pool, &distances);
}

// Leaves the first stage in `arrivals`.
static void sort_into_stages(struct agenda *agenda) {
    if (!agenda->stages)
        create_stages(agenda);
    FOR_EACH (node, &agenda->arrivals)
        stage_arrival(agenda, *node, step_length(agenda, *node));
    agenda->arrivals.count = 0;
    while (agenda->staged && agenda->stages[agenda->first_stage].count == 0)
        agenda->first_stage = (agenda->first_stage + 1) % agenda->stage_count;
    move_all(agenda->pool, &agenda->stages[agenda->first_stage], &agenda->arrivals);
    RELEASE(agenda->pool, &agenda->stages[agenda->first_stage]);
    agenda->staged -= agenda->arrivals.count;
}

bool agenda_begin_level(struct agenda *agenda) {
    if (agenda->level_races >= RACES_WORTH_LEVELLING)
        sort_into_stages(agenda);
    const index_vector emptied = agenda->level;
    agenda->level = agenda->arrivals;
    agenda->arrivals = emptied;
    agenda->arrivals.count = agenda->position = 0;
    return agenda->level.count > 0;
}

bool agenda_take(struct agenda *agenda, uint32_t size, index_vector *batch) {
    batch->count = 0;
    RESERVE(agenda->pool, batch, size);
    while (batch->count < size && agenda->overtakers.count)
        batch->items[batch->count++] = agenda->overtakers.items[--agenda->overtakers.count];
    while (batch->count < size && agenda->position < agenda->level.count)
        batch->items[batch->count++] = agenda->level.items[agenda->position++];
    return batch->count > 0;
}

uint64_t agenda_count(const struct agenda *agenda) {
    return agenda->staged + agenda->overtakers.count + agenda->arrivals.count + agenda->level.count - agenda->position;
}
