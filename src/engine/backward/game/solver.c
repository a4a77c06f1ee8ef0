#include "engine/backward/game/solver.h"

#include "engine/backward/game/turns.h"

#include <string.h>

static struct position *position_at(const struct solver *solver, uint32_t index) {
    return solver->arena->positions.items[index];
}

static bool is_attack(const struct solver *solver, uint32_t index) {
    return position_at(solver, index)->key.phase == PHASE_ATTACK;
}

static void enqueue(struct solver *solver, index_vector *queue, uint32_t index) {
    if (!solver->standings[index].is_queued)
        PUSH(solver->arena->pool, queue, index);
    solver->standings[index].is_queued = true;
}

static void count_visit(const struct solver *solver) {
    pool_poll(solver->arena->pool);
    pool_budget(solver->arena->pool)->visited++;
}

// The points of the hull from which the goal is met, after a delay if there can be one. NULL for none.
static struct zone *approach(const struct position *position, const struct zone *goal) {
    struct zone *zone = zone_clone(goal);
    if (position->lets_time_pass)
        zone_past(zone);
    if (zone_intersect(zone, position->hull))
        return zone;
    zone_drop(zone);
    return NULL;
}

// Takes over the goal, which may be NULL. Keeps the tactic, and adds the points that it serves, if some are new.
static bool add_tactic(struct solver *solver, uint32_t index, struct tactic tactic, struct federation *served) {
    struct zone *zone = tactic.goal ? approach(position_at(solver, index), tactic.goal) : NULL;
    const bool is_new = zone && !federation_covers_zone(served, zone);
    if (is_new) {
        tactic.outcome = tactic.outcome ? zone_retain(tactic.outcome) : NULL;
        PUSH(solver->arena->pool, &solver->standings[index].tactics, tactic);
        federation_add(served, zone);
    } else if (tactic.goal) {
        zone_drop(tactic.goal);
    }
    if (zone)
        zone_drop(zone);
    return is_new;
}

static bool find_answers(struct solver *solver, uint32_t index) {
    const struct position *position = position_at(solver, index);
    struct federation *safe = &solver->standings[index].safe;
    bool has_grown = false;
    count_visit(solver);
    FOR_EACH (turn, &position->turns) {
        struct federation targets = federation_copy(&solver->standings[turn->target].safe); // it may be `safe`
        FOR_EACH (zone, &targets) {
            const struct tactic tactic = {turn_preimage(solver->arena, position, turn, *zone), turn, .replaced = NONE};
            has_grown |= add_tactic(solver, index, tactic, safe);
        }
        federation_clear(&targets);
    }
    if (has_grown)
        federation_merge(safe);
    return has_grown;
}

static void enqueue_sources(struct solver *solver, index_vector *queue, uint32_t index, bool attacks) {
    FOR_EACH (source, &position_at(solver, index)->sources)
        if (is_attack(solver, *source) == attacks)
            enqueue(solver, queue, *source);
}

// Extends the queue by all the defender's positions that lead into it, and empties their safe sets.
static void forget_answers(struct solver *solver, index_vector *queue) {
    for (uint32_t next = 0; next < queue->count; next++) {
        struct standing *standing = &solver->standings[queue->items[next]];
        federation_clear(&standing->safe);
        for (uint32_t i = standing->tactics.count; i > 0 && standing->tactics.items[i - 1].replaced == NONE; i--)
            standing->tactics.items[i - 1].replaced = solver->round;
        enqueue_sources(solver, queue, queue->items[next], false);
    }
}

static void renew_answers(struct solver *solver, index_vector *queue, index_vector *attacks) {
    forget_answers(solver, queue);
    FOR_EACH (index, queue)
        enqueue_sources(solver, attacks, *index, true);
    for (uint32_t next = 0; next < queue->count; next++) {
        const uint32_t index = queue->items[next];
        solver->standings[index].is_queued = false;
        if (find_answers(solver, index))
            enqueue_sources(solver, queue, index, false);
    }
    queue->count = 0;
}

static bool cap_by_side(const struct arena *arena, const struct position *position, uint32_t side, struct zone *zone,
                        bool strictly) {
    FOR_EACH (cap, &position_frame(arena, position, side)->caps) {
        struct constraint constraint = position_constraint(arena, position, side, *cap);
        constraint.bound = strictly ? bound_make(bound_value(cap->bound), true) : cap->bound;
        if (!zone_constrain(zone, constraint))
            return false;
    }
    return true;
}

// The attacker waits beyond the defender's invariant; or at all, where the defender cannot.
static void find_long_delays(struct solver *solver, uint32_t index, uint32_t attacker, struct federation *lost) {
    const struct arena *arena = solver->arena;
    const struct position *position = position_at(solver, index);
    const struct frame *defender = position_frame(arena, position, !attacker);
    struct zone *allowed = zone_clone(position->hull);
    if (defender->delays)
        zone_future(allowed);
    const bool is_inhabited = cap_by_side(arena, position, attacker, allowed, !defender->delays);
    if (is_inhabited && !defender->delays)
        add_tactic(solver, index, (struct tactic){zone_retain(allowed), .attacker = attacker, .replaced = NONE}, lost);
    for (uint32_t i = 0; is_inhabited && defender->delays && i < defender->caps.count; i++) {
        struct zone *beyond = zone_clone(allowed);
        if (zone_constrain(beyond,
                           constraint_negate(position_constraint(arena, position, !attacker, defender->caps.items[i]))))
            add_tactic(solver, index, (struct tactic){beyond, .attacker = attacker, .replaced = NONE}, lost);
        else
            zone_drop(beyond);
    }
    zone_drop(allowed);
}

static struct federation unsafe_points(const struct solver *solver, uint32_t index) {
    return federation_complement(&solver->standings[index].safe, position_at(solver, index)->hull);
}

// Returns whether the safe set has shrunk.
static bool find_attacks(struct solver *solver, uint32_t index) {
    const struct position *position = position_at(solver, index);
    struct standing *standing = &solver->standings[index];
    const uint32_t known = standing->tactics.count;
    struct federation lost = unsafe_points(solver, index);
    count_visit(solver);
    for (uint32_t side = 0; solver->round == 1 && side < solver->arena->attacker_count; side++)
        if (delays_plainly(solver->arena, position, side))
            find_long_delays(solver, index, side, &lost);
    FOR_EACH (turn, &position->turns) {
        struct federation unsafe = unsafe_points(solver, turn->target);
        FOR_EACH (zone, &unsafe)
            add_tactic(solver, index,
                       (struct tactic){turn_preimage(solver->arena, position, turn, *zone), turn,
                                       turn->kind == TURN_SET_TIMER ? *zone : NULL, .replaced = NONE},
                       &lost);
        federation_clear(&unsafe);
    }
    if (standing->tactics.count > known) {
        federation_subtract(&standing->safe, &lost);
        federation_merge(&standing->safe);
    }
    federation_clear(&lost);
    return standing->tactics.count > known;
}

// Takes from `unanswered` the clock values of one side for which the opening has a safe point.
static void drop_answered(const struct solver *solver, const struct opening_position *opening, uint32_t side,
                          struct federation *unanswered) {
    struct arena *arena = solver->arena;
    const struct position *position = position_at(solver, opening->position);
    const struct clock_map map = {position_frame(arena, position, side)->dimension, arena->map.source, NULL};
    struct federation safe = federation_copy(&opening->zones);
    struct zone *own = zone_create(arena->pool, map.dimension);
    federation_intersect(&safe, &solver->standings[opening->position].safe);
    memset(map.source, 0, zone_stride(map.dimension) * sizeof *map.source);
    for (uint32_t place = 0; place < map.dimension; place++)
        map.source[place] = (int32_t)position_place(arena, position, side, place);
    FOR_EACH (zone, &safe) {
        zone_image(own, *zone, &map);
        federation_subtract_zone(unanswered, own);
    }
    zone_drop(own);
    federation_clear(&safe);
}

static bool has_unanswered_start(struct solver *solver, uint32_t side) {
    const struct graph *graph = solver->arena->sides[side].graph;
    solver->attacker = side;
    for (solver->entrance = 0; solver->entrance < graph->entrances.count; solver->entrance++) {
        federation_replace(&solver->unanswered, federation_copy(&graph->entrances.items[solver->entrance].zones));
        FOR_EACH (opening, &solver->arena->sides[side].openings[solver->entrance])
            drop_answered(solver, &solver->arena->openings.items[*opening], side, &solver->unanswered);
        if (solver->unanswered.count)
            return true;
    }
    return false;
}

// Of the attacks in the queue, which it empties. Fills `answers` with the positions that this puts in doubt.
static void renew_attacks(struct solver *solver, index_vector *attacks, index_vector *answers) {
    const uint32_t count = attacks->count;
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t index = attacks->items[next];
        solver->standings[index].is_queued = false;
        if (!find_attacks(solver, index))
            continue;
        enqueue_sources(solver, answers, index, false);
        enqueue_sources(solver, attacks, index, true);
    }
    attacks->count -= count;
    if (attacks->count)
        memmove(attacks->items, attacks->items + count, attacks->count * sizeof *attacks->items);
}

bool solver_run(struct solver *solver, struct arena *arena) {
    index_vector attacks = {0};
    index_vector answers = {0};
    *solver = (struct solver){arena, NEW_ARRAY(arena->pool, struct standing, arena->positions.count), .round = 0};
    for (uint32_t index = 0; index < arena->positions.count; index++) {
        if (is_attack(solver, index))
            federation_add(&solver->standings[index].safe, position_at(solver, index)->hull);
        enqueue(solver, is_attack(solver, index) ? &attacks : &answers, index);
    }
    do {
        solver->round++;
        renew_answers(solver, &answers, &attacks);
        renew_attacks(solver, &attacks, &answers);
        for (uint32_t side = 0; side < arena->attacker_count; side++)
            if (has_unanswered_start(solver, side))
                return false;
    } while (attacks.count || answers.count);
    return true;
}
