#include "engine/backward/game/turns.h"

#include <string.h>

static struct zone *kept_if(struct zone *zone, bool is_inhabited) {
    if (!is_inhabited)
        zone_drop(zone);
    return is_inhabited ? zone : NULL;
}

bool position_restrict(const struct arena *arena, const struct position *position, uint32_t side, struct zone *zone,
                       const struct zone *own) {
    struct clock_map map = arena->map;
    map.dimension = own->dimension;
    map.offset = NULL;
    for (uint32_t place = 0; place < own->dimension; place++)
        map.source[place] = (int32_t)position_place(arena, position, side, place);
    return zone_intersect_preimage(zone, own, &map);
}

static const struct action *action_of(const struct arena *arena, const struct turn *turn) {
    return arena->sides[turn->side].graph->arcs.items[turn->arc].action;
}

static void map_side(struct arena *arena, const struct position *source, const struct turn *turn,
                     const struct position *target, uint32_t side) {
    const struct action *action = turn->kind == TURN_STEP && turn->side == side ? action_of(arena, turn) : NULL;
    const struct clock_map *own = frame_map_set(
        &arena->sides[side].graph->successors.map, position_frame(arena, source, side),
        position_frame(arena, target, side), action ? action->updates : NULL, action ? action->update_count : 0);
    for (uint32_t place = 1; place < own->dimension; place++) {
        const uint32_t joint = position_place(arena, target, side, place);
        arena->map.source[joint] = (int32_t)position_place(arena, source, side, (uint32_t)own->source[place]);
        arena->offsets[joint] = own->offset ? own->offset[place] : 0;
    }
    arena->map.offset = own->offset ? arena->offsets : arena->map.offset;
}

const struct clock_map *turn_map(struct arena *arena, const struct position *source, const struct turn *turn,
                                 const struct position *target) {
    const uint32_t timer = target->dimension - 1;
    arena->map.dimension = target->dimension;
    arena->map.offset = NULL;
    memset(arena->map.source, 0, zone_stride(target->dimension) * sizeof *arena->map.source);
    arena->offsets[timer] = 0;
    map_side(arena, source, turn, target, 0);
    map_side(arena, source, turn, target, 1);
    if (source->key.phase == PHASE_DELAY && target->key.phase == PHASE_DELAY)
        arena->map.source[timer] = (int32_t)source->dimension - 1;
    return &arena->map;
}

static bool apply_guard(const struct arena *arena, const struct position *source, const struct turn *turn,
                        struct zone *zone) {
    if (turn->kind == TURN_END_ANSWER && source->key.phase == PHASE_DELAY)
        return zone_constrain(zone,
                              constraint_make(0, source->dimension - 1, bound_make(-arena->longest_delay, false)));
    if (turn->kind != TURN_STEP)
        return true;
    const struct frame *frame = position_frame(arena, source, turn->side);
    FOR_EACH (constraint, &action_of(arena, turn)->guard)
        if (!zone_constrain(zone, position_constraint(arena, source, turn->side, frame_place(frame, *constraint))))
            return false;
    return true;
}

bool keep_allowed_timers(const struct arena *arena, const struct position *delay, struct zone *zone) {
    const uint32_t attacker = !delay->key.defender;
    FOR_EACH (cap, &position_frame(arena, delay, attacker)->caps)
        if (!zone_constrain(zone, constraint_make(position_place(arena, delay, attacker, cap->left),
                                                  delay->dimension - 1, cap->bound - 2 * arena->longest_delay)))
            return false;
    return true;
}

struct zone *turn_image(struct arena *arena, const struct position *source, const struct turn *turn,
                        const struct position *target) {
    struct zone *before = zone_clone(source->hull);
    if (!kept_if(before, apply_guard(arena, source, turn, before)))
        return NULL;
    struct zone *after = zone_create(arena->pool, target->dimension);
    zone_image(after, before, turn_map(arena, source, turn, target));
    zone_drop(before);
    if (turn->kind != TURN_SET_TIMER)
        return after;
    zone_free_clock(after, target->dimension - 1);
    return kept_if(after, keep_allowed_timers(arena, target, after));
}

struct zone *turn_preimage(struct arena *arena, const struct position *source, const struct turn *turn,
                           const struct zone *zone) {
    const struct position *target = arena->positions.items[turn->target];
    struct zone *freed = turn->kind == TURN_SET_TIMER ? zone_clone(zone) : NULL;
    if (freed && !kept_if(freed, keep_allowed_timers(arena, target, freed)))
        return NULL;
    if (freed)
        zone_free_clock(freed, target->dimension - 1);
    struct zone *before = zone_clone(source->hull);
    const bool is_inhabited =
        apply_guard(arena, source, turn, before) &&
        zone_intersect_preimage(before, freed ? freed : zone, turn_map(arena, source, turn, target));
    if (freed)
        zone_drop(freed);
    return kept_if(before, is_inhabited);
}
