#include "engine/backward/game/arena_builder.h"

#include "engine/backward/game/turns.h"

// After so many around a cycle, a hull has no bounds between the networks any more.
enum { MOST_GROWTHS = 30 };

struct growth {
    uint8_t count;
    bool is_queued;
};

struct construction {
    struct arena *arena;
    VECTOR(struct growth) growths; // by position
    index_vector queue;
};

static const bool *find_internal_arcs(const struct side *side, const struct relation *relation) {
    const struct graph *graph = side->graph;
    bool *has_internal = NEW_ARRAY(graph->pool, bool, graph->vertices.count);
    for (uint32_t arc = 0; relation->is_weak && arc < graph->arcs.count; arc++)
        has_internal[graph->arcs.items[arc].source] |= side->labels[arc] == EMPTY_LABEL;
    return has_internal;
}

static struct position describe_position(const struct arena *arena, struct position_key key) {
    struct position position = {.key = key};
    const struct frame *first = position_frame(arena, &position, 0);
    const struct frame *second = position_frame(arena, &position, 1);
    position.dimension = first->dimension + second->dimension - (key.phase != PHASE_DELAY);
    position.lets_time_pass = key.phase == PHASE_DELAY;
    for (uint32_t side = 0; key.phase == PHASE_ATTACK && side < arena->attacker_count; side++)
        position.lets_time_pass |= delays_plainly(arena, &position, side);
    position.lets_time_pass &= first->delays && second->delays;
    return position;
}

static bool keep_reachable(const struct arena *arena, const struct position *position, struct zone *zone) {
    for (uint32_t side = 0; side < 2; side++) {
        const struct zone *hull = position_vertex(arena, position, side)->hull;
        if (!hull || !position_restrict(arena, position, side, zone, hull))
            return false;
    }
    return position->key.phase != PHASE_DELAY ||
           zone_constrain(zone, constraint_make(position->dimension - 1, 0, bound_make(arena->longest_delay, false)));
}

static uint32_t add_position(struct construction *construction, const struct position *position) {
    struct arena *arena = construction->arena;
    const uint32_t index = interner_add(&arena->keys, &position->key, sizeof position->key);
    if (index >= construction->growths.count) {
        PUSH(arena->pool, &arena->positions, pool_copy(arena->pool, position, sizeof *position));
        PUSH(arena->pool, &construction->growths, (struct growth){0});
        pool_budget(arena->pool)->stored++;
    }
    return index;
}

static void grow_hull(struct construction *construction, uint32_t index, struct zone *zone, bool closes_cycle) {
    struct position *position = construction->arena->positions.items[index];
    struct growth *growth = &construction->growths.items[index];
    if (position->lets_time_pass) {
        zone_future(zone);
        keep_reachable(construction->arena, position, zone);
    }
    const bool is_first = !position->hull;
    if (!hull_grow(&position->hull, zone, closes_cycle, &growth->count, MOST_GROWTHS))
        return;
    if (!is_first)
        keep_reachable(construction->arena, position, position->hull);
    if (!growth->is_queued)
        PUSH(construction->arena->pool, &construction->queue, index);
    growth->is_queued = true;
}

// An answer that can go no further is over.
static struct position_key simplify(const struct arena *arena, struct position_key key) {
    const bool is_over = key.phase == PHASE_ANSWER && key.label == NONE &&
                         !arena->sides[key.defender].has_internal[key.vertices[key.defender]];
    return is_over ? (struct position_key){{key.vertices[0], key.vertices[1]}, .phase = PHASE_ATTACK} : key;
}

static void try_turn(struct construction *construction, uint32_t from, struct turn turn, struct position_key key) {
    struct arena *arena = construction->arena;
    struct position *source = arena->positions.items[from];
    const struct position target = describe_position(arena, simplify(arena, key));
    struct zone *zone = turn_image(arena, source, &turn, &target);
    if (zone && keep_reachable(arena, &target, zone)) {
        turn.target = add_position(construction, &target);
        PUSH(arena->pool, &source->turns, turn);
        grow_hull(construction, turn.target, zone, turn.target <= from);
    }
    if (zone)
        zone_drop(zone);
}

static bool is_internal(const struct arena *arena, uint32_t label) {
    return arena->relation->is_weak && label == EMPTY_LABEL;
}

static void add_attacks(struct construction *construction, uint32_t from, uint32_t attacker) {
    const struct arena *arena = construction->arena;
    const struct position *source = arena->positions.items[from];
    const struct side *side = &arena->sides[attacker];
    const struct vertex *vertex = position_vertex(arena, source, attacker);
    struct position_key key = source->key;
    key.defender = !attacker;
    key.phase = PHASE_DELAY;
    if (vertex->frame->delays && !delays_plainly(arena, source, attacker))
        try_turn(construction, from, (struct turn){TURN_SET_TIMER, attacker, NONE, NONE}, key);
    key.phase = PHASE_ANSWER;
    for (uint32_t arc = vertex->first_arc; arc < vertex->first_arc + vertex->arc_count; arc++) {
        key.vertices[attacker] = side->graph->arcs.items[arc].target;
        key.label = is_internal(arena, side->labels[arc]) ? NONE : side->labels[arc];
        try_turn(construction, from, (struct turn){TURN_STEP, attacker, arc, NONE}, key);
    }
}

static void add_answers(struct construction *construction, uint32_t from) {
    const struct arena *arena = construction->arena;
    const struct position *source = arena->positions.items[from];
    const struct position_key own = source->key;
    const struct side *side = &arena->sides[own.defender];
    const struct vertex *vertex = position_vertex(arena, source, own.defender);
    if (own.phase == PHASE_DELAY || own.label == NONE)
        try_turn(construction, from, (struct turn){TURN_END_ANSWER, own.defender, NONE, NONE},
                 (struct position_key){{own.vertices[0], own.vertices[1]}, .phase = PHASE_ATTACK});
    for (uint32_t arc = vertex->first_arc; arc < vertex->first_arc + vertex->arc_count; arc++) {
        const bool is_owed = own.phase == PHASE_ANSWER && side->labels[arc] == own.label;
        struct position_key key = own;
        key.vertices[own.defender] = side->graph->arcs.items[arc].target;
        key.label = is_owed ? NONE : own.label;
        if (is_owed || is_internal(arena, side->labels[arc]))
            try_turn(construction, from, (struct turn){TURN_STEP, own.defender, arc, NONE}, key);
    }
}

// The last visit to a position, with its whole hull, leaves its turns.
static void find_positions(struct construction *construction) {
    struct arena *arena = construction->arena;
    for (uint32_t next = 0; next < construction->queue.count; next++) {
        const uint32_t index = construction->queue.items[next];
        struct position *position = arena->positions.items[index];
        pool_poll(arena->pool);
        construction->growths.items[index].is_queued = false;
        position->turns.count = 0;
        if (position->key.phase != PHASE_ATTACK)
            add_answers(construction, index);
        for (uint32_t side = 0; position->key.phase == PHASE_ATTACK && side < arena->attacker_count; side++)
            add_attacks(construction, index, side);
    }
    for (uint32_t index = 0; index < arena->positions.count; index++)
        FOR_EACH (turn, &arena->positions.items[index]->turns)
            PUSH(arena->pool, &arena->positions.items[turn->target]->sources, index);
}

static const struct excerpt *excerpt_of(const struct arena *arena) {
    static const struct excerpt whole = {0};
    const struct excerpt *excerpt = side_network(arena, 0)->excerpt;
    return excerpt ? excerpt : &whole;
}

static bool have_common_values(const struct arena *arena, const struct entrance *const entrances[2]) {
    FOR_EACH (slot, &excerpt_of(arena)->common_slots)
        if (state_value(side_network(arena, 0), entrances[0]->start->state, *slot) !=
            state_value(side_network(arena, 1), entrances[1]->start->state, *slot))
            return false;
    return true;
}

static bool equate_common_clocks(const struct arena *arena, const struct position *position, struct zone *zone) {
    FOR_EACH (clock, &excerpt_of(arena)->common_clocks) {
        const uint32_t left = position_frame(arena, position, 0)->places[*clock];
        const uint32_t right = position_place(arena, position, 1, position_frame(arena, position, 1)->places[*clock]);
        if (left && right &&
            !(zone_constrain(zone, constraint_make(left, right, BOUND_ZERO)) &&
              zone_constrain(zone, constraint_make(right, left, BOUND_ZERO))))
            return false;
    }
    return true;
}

static void add_opening(struct construction *construction, uint32_t first, uint32_t second) {
    struct arena *arena = construction->arena;
    const struct entrance *const entrances[2] = {&arena->sides[0].graph->entrances.items[first],
                                                 &arena->sides[1].graph->entrances.items[second]};
    pool_poll(arena->pool);
    if (!have_common_values(arena, entrances))
        return;
    const struct position position = describe_position(
        arena, (struct position_key){{entrances[0]->vertex, entrances[1]->vertex}, .phase = PHASE_ATTACK});
    struct opening_position opening = {{first, second}, NONE, {0}};
    FOR_EACH (left, &entrances[0]->zones) {
        FOR_EACH (right, &entrances[1]->zones) {
            struct zone *zone = zone_create(arena->pool, position.dimension);
            position_restrict(arena, &position, 0, zone, *left);
            position_restrict(arena, &position, 1, zone, *right);
            if (equate_common_clocks(arena, &position, zone)) {
                opening.position = add_position(construction, &position);
                federation_adopt(&opening.zones, zone_clone(zone));
                grow_hull(construction, opening.position, zone, false);
            }
            zone_drop(zone);
        }
    }
    if (opening.position == NONE)
        return;
    PUSH(arena->pool, &arena->sides[0].openings[first], arena->openings.count);
    PUSH(arena->pool, &arena->sides[1].openings[second], arena->openings.count);
    PUSH(arena->pool, &arena->openings, opening);
}

struct arena *arena_create(struct pool *pool, struct graph *const graphs[2], const struct relation *relation) {
    struct arena *arena = NEW(pool, struct arena);
    const uint32_t room = zone_stride(graphs[0]->ceilings->clock_count + graphs[1]->ceilings->clock_count);
    *arena = (struct arena){pool,
                            .relation = relation,
                            .attacker_count = relation->is_mutual ? 2 : 1,
                            .longest_delay = 1,
                            .label_names = {.pool = pool},
                            .keys = {.pool = pool},
                            .map = {.source = NEW_ARRAY(pool, int32_t, room)},
                            .offsets = NEW_ARRAY(pool, int32_t, room)};
    for (uint32_t i = 0; i < 2; i++) {
        struct side *side = &arena->sides[i];
        side->graph = graphs[i];
        side->openings = NEW_ARRAY(pool, index_vector, graphs[i]->entrances.count);
        side->labels = labels_of_arcs(&arena->label_names, graphs[i], relation);
        side->has_internal = find_internal_arcs(side, relation);
        arena->longest_delay =
            max64(arena->longest_delay, ceilings_largest(graphs[i]->ceilings, graphs[i]->task->network) + 1);
    }
    struct construction construction = {.arena = arena};
    for (uint32_t first = 0; first < graphs[0]->entrances.count; first++)
        for (uint32_t second = 0; second < graphs[1]->entrances.count; second++)
            add_opening(&construction, first, second);
    find_positions(&construction);
    RELEASE(pool, &construction.queue);
    return arena;
}
