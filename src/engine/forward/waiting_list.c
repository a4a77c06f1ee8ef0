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
static void rank_process(struct waiting_list *waiting, uint32_t process, bool *seen) {
    const struct network *network = waiting->network;
    uint32_t rank = network->processes.items[process].location_count;
    VECTOR(struct visit) stack = {0};
    PUSH(waiting->pool, &stack, (struct visit){state_location(network, network->starts.items[0].state, process), 0});
    seen[LAST(&stack).location] = true;
    while (stack.count) {
        struct visit *top = &LAST(&stack);
        const index_vector *edges = &network->locations.items[top->location].edges;
        if (top->next_edge == edges->count) {
            waiting->ranks[top->location] = --rank;
            stack.count--;
            continue;
        }
        const uint32_t target = network->edges.items[edges->items[top->next_edge++]].target;
        if (!seen[target])
            PUSH(waiting->pool, &stack, (struct visit){target, 0});
        seen[target] = true;
    }
    RELEASE(waiting->pool, &stack);
}

static void move_all(struct pool *pool, index_vector *from, index_vector *to) {
    RESERVE(pool, to, from->count);
    FOR_EACH (item, from)
        to->items[to->count++] = *item;
    from->count = 0;
}

// None is 0, so that a counter cannot hold up the rest.
uint32_t waiting_list_step_length(const struct waiting_list *waiting, const state_word *before,
                                  const state_word *after) {
    const struct network *network = waiting->network;
    uint32_t length = 0;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t from = waiting->ranks[state_location(network, before, process)];
        const uint32_t to = waiting->ranks[state_location(network, after, process)];
        length += to - from + (to < from ? network->processes.items[process].location_count : 0);
    }
    return length ? length : 1;
}

// Of the step that led to a node.
static uint32_t step_length(const struct waiting_list *waiting, uint32_t node) {
    const struct passed_list *passed = waiting->passed;
    const uint32_t parent = node_parent(passed_node(passed, node));
    return passed->has_origins
               ? passed_origin(passed, node)->length
               : waiting_list_step_length(waiting, passed_record_of(passed, parent ? parent : node)->state,
                                          passed_record_of(passed, node)->state);
}

static int64_t distance_from_start(const struct waiting_list *waiting, uint32_t node) {
    int64_t distance = 0;
    pool_poll(waiting->pool);
    for (; node; node = node_parent(passed_node(waiting->passed, node)))
        distance += step_length(waiting, node);
    return distance;
}

static void rank_locations(struct waiting_list *waiting) {
    const struct network *network = waiting->network;
    bool *seen = NEW_ARRAY(waiting->pool, bool, network->locations.count);
    waiting->ranks = NEW_ARRAY(waiting->pool, uint32_t, network->locations.count);
    for (uint32_t process = 0; process < network->processes.count; process++)
        rank_process(waiting, process, seen);
}

static void look_into_race(struct waiting_list *waiting, uint32_t winner, uint32_t loser) {
    if (!waiting->ranks)
        rank_locations(waiting);
    waiting->races++;
    waiting->level_races += distance_from_start(waiting, winner) <= distance_from_start(waiting, loser);
}

void waiting_list_add(struct waiting_list *waiting, struct arrivals *arrivals) {
    if (arrivals->overtakers.count && waiting->may_level && waiting->races < RACES_LOOKED_INTO)
        look_into_race(waiting, LAST(&arrivals->overtakers), arrivals->overtaken);
    move_all(waiting->pool, &arrivals->overtakers, waiting->overtakes ? &waiting->overtakers : &waiting->arrivals);
    move_all(waiting->pool, &arrivals->nodes, &waiting->arrivals);
}

static void stage_arrival(struct waiting_list *waiting, uint32_t node, int64_t levels_ahead) {
    index_vector *stage = &waiting->stages[(waiting->first_stage + levels_ahead) % waiting->stage_count];
    PUSH(waiting->pool, stage, node);
    waiting->staged++;
}

static void create_stages(struct waiting_list *waiting) {
    VECTOR(int64_t) distances = {0};
    int64_t nearest = INT64_MAX;
    FOR_EACH (node, &waiting->arrivals) {
        PUSH(waiting->pool, &distances, distance_from_start(waiting, *node));
        nearest = min64(nearest, LAST(&distances));
    }
    waiting->stage_count = waiting->network->locations.count + MOST_LEAD;
    waiting->stages = NEW_ARRAY(waiting->pool, index_vector, waiting->stage_count);
    for (uint32_t i = 0; i < distances.count; i++)
        stage_arrival(waiting, waiting->arrivals.items[i], min64(distances.items[i] - nearest, MOST_LEAD));
    waiting->arrivals.count = 0;
    RELEASE(waiting->pool, &distances);
}

// Leaves the first stage in `arrivals`.
static void sort_into_stages(struct waiting_list *waiting) {
    if (!waiting->stages)
        create_stages(waiting);
    FOR_EACH (node, &waiting->arrivals)
        stage_arrival(waiting, *node, step_length(waiting, *node));
    waiting->arrivals.count = 0;
    if (waiting->passed->has_origins)
        waiting->first_stage = (waiting->first_stage + 1) % waiting->stage_count;
    while (!waiting->passed->has_origins && waiting->staged && waiting->stages[waiting->first_stage].count == 0)
        waiting->first_stage = (waiting->first_stage + 1) % waiting->stage_count;
    move_all(waiting->pool, &waiting->stages[waiting->first_stage], &waiting->arrivals);
    RELEASE(waiting->pool, &waiting->stages[waiting->first_stage]);
    waiting->staged -= waiting->arrivals.count;
}

bool waiting_list_is_levelled(const struct waiting_list *waiting) {
    return waiting->level_races >= RACES_WORTH_LEVELLING;
}

void waiting_list_level_in_step(struct waiting_list *waiting) {
    waiting->level_races = RACES_WORTH_LEVELLING;
    rank_locations(waiting);
    create_stages(waiting);
}

bool waiting_list_begin_level(struct waiting_list *waiting) {
    if (waiting_list_is_levelled(waiting))
        sort_into_stages(waiting);
    const index_vector emptied = waiting->level;
    waiting->level = waiting->arrivals;
    waiting->arrivals = emptied;
    waiting->arrivals.count = waiting->position = 0;
    return waiting->level.count > 0;
}

bool waiting_list_take(struct waiting_list *waiting, uint32_t size, index_vector *batch) {
    batch->count = 0;
    RESERVE(waiting->pool, batch, size);
    while (batch->count < size && waiting->overtakers.count)
        batch->items[batch->count++] = waiting->overtakers.items[--waiting->overtakers.count];
    while (batch->count < size && waiting->position < waiting->level.count)
        batch->items[batch->count++] = waiting->level.items[waiting->position++];
    return batch->count > 0;
}

uint64_t waiting_list_count_level(const struct waiting_list *waiting) {
    return (uint64_t)waiting->overtakers.count + waiting->level.count - waiting->position;
}

uint64_t waiting_list_count(const struct waiting_list *waiting) {
    return waiting->staged + waiting->arrivals.count + waiting_list_count_level(waiting);
}
