#include "step/frame.h"

#include <string.h>

void frames_init(struct frames *frames, struct pool *pool, const struct network *network,
                 const struct ceilings *ceilings) {
    *frames = (struct frames){.pool = pool,
                              .ceilings = ceilings,
                              .keys = {.pool = pool},
                              .clock_count = ceilings ? ceilings->clock_count : network->clocks.count};
}

static void raise_all(const ceiling_vector *ceilings, int32_t *lower, int32_t *upper) {
    FOR_EACH (ceiling, ceilings) {
        lower[ceiling->clock] = max32(lower[ceiling->clock], ceiling->lower);
        upper[ceiling->clock] = max32(upper[ceiling->clock], ceiling->upper);
    }
}

// A key lists each clock's lower ceiling, each one's upper ceiling, whether time passes, and the invariant.
static void write_key(struct frames *frames, struct stepper *stepper) {
    const struct network *network = stepper->network;
    const size_t count = frames->clock_count;
    const size_t invariant_words = 2 * (size_t)frames->invariant.count;
    frames->key.count = 0;
    RESERVE(frames->pool, &frames->key, 2 * count + 1 + invariant_words);
    int32_t *key = frames->key.items;
    frames->key.count = (uint32_t)(2 * count + 1 + invariant_words);
    memset(key, frames->ceilings ? NO_CEILING : 0, 2 * count * sizeof *key);
    key[0] = key[count] = 0;
    if (frames->ceilings) {
        raise_all(&frames->ceilings->global, key, key + count);
        for (uint32_t process = 0; process < network->processes.count; process++)
            raise_all(ceilings_of(frames->ceilings, network, process, stepper->machine.memory.items), key, key + count);
    }
    key[2 * count] = stepper_allows_delay(stepper);
    if (invariant_words)
        memcpy(key + 2 * count + 1, frames->invariant.items, invariant_words * sizeof *key);
}

// Clocks with an upper ceiling come first, as signatures want.
static void place_clocks(struct frames *frames, struct frame *frame) {
    const uint32_t count = frames->clock_count;
    const int32_t *all_lower = frames->key.items;
    const int32_t *all_upper = all_lower + count;
    uint32_t active = 0;
    for (uint32_t clock = 0; clock < count; clock++)
        active += all_lower[clock] != NO_CEILING || all_upper[clock] != NO_CEILING;
    uint16_t *clocks = NEW_ARRAY(frames->pool, uint16_t, active + count);
    int32_t *ceilings = NEW_ARRAY(frames->pool, int32_t, 2 * active);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t clock = 0; clock < count; clock++) {
            if (pass ? all_upper[clock] != NO_CEILING || all_lower[clock] == NO_CEILING
                     : all_upper[clock] == NO_CEILING)
                continue;
            clocks[active + clock] = (uint16_t)frame->dimension;
            ceilings[frame->dimension] = all_lower[clock];
            ceilings[active + frame->dimension] = all_upper[clock];
            clocks[frame->dimension++] = (uint16_t)clock;
        }
    }
    frame->clocks = clocks;
    frame->places = clocks + active;
    frame->lower = ceilings;
    frame->upper = ceilings + active;
}

static void place_invariant(struct frames *frames, struct frame *frame) {
    const uint32_t count = frames->invariant.count;
    struct constraint *placed = NEW_ARRAY(frames->pool, struct constraint, count);
    uint32_t caps = 0;
    uint32_t others = count;
    FOR_EACH (constraint, &frames->invariant)
        placed[constraint->right == 0 && constraint->left != 0 ? caps++ : --others] = frame_place(frame, *constraint);
    frame->caps = (struct constraints){placed, caps};
    frame->others = (struct constraints){placed + caps, count - caps};
}

static const struct frame *make_frame(struct frames *frames) {
    struct frame *frame = NEW(frames->pool, struct frame);
    frame->number = frames->all.count;
    frame->delays = frames->key.items[2 * (size_t)frames->clock_count];
    place_clocks(frames, frame);
    place_invariant(frames, frame);
    if (!frames->ceilings)
        return frame;
    signature_form_init(&frame->form, frames->pool, frame->dimension, frame->lower, frame->upper);
    FOR_EACH (diagonal, &frames->ceilings->diagonals)
        if (frame->places[diagonal->left] && frame->places[diagonal->right])
            PUSH(frames->pool, &frame->diagonals, diagonal);
    return frame;
}

enum outcome frames_find(struct frames *frames, struct stepper *stepper, const struct frame **frame) {
    stepper->invariant.count = 0;
    const enum outcome outcome = stepper_invariant(stepper, &stepper->invariant);
    if (outcome != OUTCOME_TRUE)
        return outcome;
    frames->invariant = (struct constraints){stepper->invariant.items, stepper->invariant.count};
    write_key(frames, stepper);
    const size_t length = frames->key.count * sizeof(int32_t);
    uint32_t number = interner_find(&frames->keys, frames->key.items, length);
    if (number == NONE) {
        RESERVE(frames->pool, &frames->all, 1);
        const struct frame *made = make_frame(frames);
        number = interner_add(&frames->keys, frames->key.items, length);
        PUSH(frames->pool, &frames->all, made);
    }
    *frame = frames->all.items[number];
    return OUTCOME_TRUE;
}

bool frame_constrain(const struct frame *frame, struct zone *zone, struct constraints constraints) {
    FOR_EACH (constraint, &constraints)
        if (!zone_constrain(zone, frame_place(frame, *constraint)))
            return false;
    return true;
}

static bool apply_others(const struct frame *frame, struct zone *zone) {
    FOR_EACH (constraint, &frame->others)
        if (!zone_constrain(zone, *constraint))
            return false;
    return true;
}

bool frame_apply_invariant(const struct frame *frame, struct zone *zone) {
    return apply_others(frame, zone) && zone_cap(zone, frame->caps);
}

// Waiting keeps a lower bound or a difference true, and cannot make an upper bound true, so each is applied once.
bool frame_settle(const struct frame *frame, struct zone *zone) {
    if (!apply_others(frame, zone))
        return false;
    if (frame->delays)
        zone_future(zone);
    return zone_cap(zone, frame->caps);
}

void frame_map_init(struct frame_map *map, struct pool *pool, uint32_t clock_count) {
    map->map.source = NEW_ARRAY(pool, int32_t, zone_stride(clock_count));
    map->offsets = NEW_ARRAY(pool, int32_t, clock_count);
}

const struct clock_map *frame_map_set(struct frame_map *map, const struct frame *from, const struct frame *to,
                                      const struct clock_update *updates, uint32_t update_count) {
    int32_t *source = map->map.source;
    map->map.dimension = to->dimension;
    map->map.offset = NULL;
    memset(source + zone_stride(to->dimension) - ZONE_LANES, 0, ZONE_LANES * sizeof *source);
    for (uint32_t place = 0; place < to->dimension; place++)
        source[place] = from->places[to->clocks[place]];
    for (uint32_t i = 0; i < update_count; i++) {
        const uint32_t place = to->places[updates[i].clock];
        if (place == 0)
            continue;
        source[place] = from->places[updates[i].source];
        if (updates[i].offset && !map->map.offset)
            map->map.offset = memset(map->offsets, 0, to->dimension * sizeof *map->offsets);
        if (updates[i].offset)
            map->offsets[place] = updates[i].offset;
    }
    return &map->map;
}
