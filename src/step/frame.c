#include "step/frame.h"

#include <string.h>

// For frames that no store keeps, which are seldom many.
struct own_slab {
    struct slab slab;
    struct slab_supply supply;
    struct slab_cursor cursor;
};

static struct slab_cursor *create_slab(struct pool *pool) {
    struct own_slab *own = NEW(pool, struct own_slab);
    slab_init(&own->slab, SLAB_WORD, 32);
    own->supply.pool = pool;
    own->cursor = (struct slab_cursor){.slab = &own->slab, .supply = &own->supply};
    return &own->cursor;
}

void frames_init(struct frames *frames, struct pool *pool, const struct network *network,
                 const struct ceilings *ceilings) {
    const uint32_t count = ceilings ? ceilings->clock_count : network->clocks.count;
    struct pool *lasting = pool_child(pool);
    *frames = (struct frames){.pool = pool,
                              .lasting = lasting,
                              .ceilings = ceilings,
                              .clock_count = count,
                              .layouts = {.cursor = create_slab(lasting)},
                              .shape_keys = {.pool = lasting},
                              .known_parts = {.pool = pool},
                              .lower = NEW_ARRAY(pool, int32_t, count),
                              .upper = NEW_ARRAY(pool, int32_t, count),
                              .places = NEW_ARRAY(pool, uint16_t, 2 * count + 1)};
    frames->clocks = frames->places + count;
}

void frames_keep_in(struct frames *frames, struct slab_cursor *cursor) {
    frames->layouts.cursor = cursor;
}

static void raise_all(struct frames *frames, const ceiling_vector *ceilings) {
    int32_t *const lower = frames->lower;
    int32_t *const upper = frames->upper;
    FOR_EACH (ceiling, ceilings) {
        lower[ceiling->clock] = max32(lower[ceiling->clock], ceiling->lower);
        upper[ceiling->clock] = max32(upper[ceiling->clock], ceiling->upper);
    }
}

static void gather_ceilings(struct frames *frames, const struct stepper *stepper) {
    const struct network *network = stepper->network;
    if (!frames->ceilings)
        return;
    memset(frames->lower + 1, NO_CEILING, (frames->clock_count - 1) * sizeof *frames->lower);
    memset(frames->upper + 1, NO_CEILING, (frames->clock_count - 1) * sizeof *frames->upper);
    raise_all(frames, &frames->ceilings->global);
    for (uint32_t process = 0; process < network->processes.count; process++)
        raise_all(frames, ceilings_of(frames->ceilings, network, process, stepper->machine.memory.items));
}

// Returns the dimension. Clocks with an upper ceiling come first, as signatures want.
static uint32_t place_clocks(struct frames *frames) {
    uint16_t *const clocks = frames->clocks;
    uint32_t dimension = 0;
    for (uint32_t clock = 0; clock < frames->clock_count; clock++) {
        const bool placed = frames->upper[clock] != NO_CEILING;
        frames->places[clock] = placed ? (uint16_t)dimension : 0;
        clocks[dimension] = (uint16_t)clock;
        dimension += placed;
    }
    for (uint32_t clock = 0; clock < frames->clock_count; clock++) {
        if (frames->upper[clock] == NO_CEILING && frames->lower[clock] != NO_CEILING) {
            frames->places[clock] = (uint16_t)dimension;
            clocks[dimension++] = (uint16_t)clock;
        }
    }
    return dimension;
}

enum { WORD_DIMENSION, WORD_DELAYS, WORD_COMMITTED, WORD_CAPS, WORD_COLUMNS, WORD_CONSTRAINTS, HEADER_WORDS };
enum { WORDS_PER_CONSTRAINT = sizeof(struct constraint) / sizeof(int32_t) };

static bool is_stopped(const struct stepper *stepper, uint32_t clock) {
    return clock < stepper->network->clocks.count && stepper->stopped[clock];
}

static bool stops_active_clock(const struct frames *frames, const struct stepper *stepper, uint32_t dimension) {
    for (uint32_t place = 1; stepper->stopped && place < dimension; place++)
        if (is_stopped(stepper, frames->clocks[place]))
            return true;
    return false;
}

// After the header come columns by place: the lower and the upper ceilings, and perhaps which clocks are stopped. Then
// comes the invariant.
static void write_shape_key(struct frames *frames, struct stepper *stepper, uint32_t dimension) {
    const uint32_t count = stepper->invariant.count;
    const bool delays = stepper_allows_delay(stepper);
    const size_t columns = delays && stops_active_clock(frames, stepper, dimension) ? 3 : 2;
    const size_t words = HEADER_WORDS + columns * dimension + WORDS_PER_CONSTRAINT * (size_t)count;
    frames->shape_key.count = 0;
    RESERVE(frames->pool, &frames->shape_key, words);
    int32_t *const key = frames->shape_key.items;
    int32_t *const invariant = key + HEADER_WORDS + columns * dimension;
    for (uint32_t place = 0; place < dimension; place++) {
        key[HEADER_WORDS + place] = frames->lower[frames->clocks[place]];
        key[HEADER_WORDS + dimension + place] = frames->upper[frames->clocks[place]];
    }
    for (uint32_t place = 0; columns == 3 && place < dimension; place++)
        key[HEADER_WORDS + 2 * dimension + place] = place == 0 || is_stopped(stepper, frames->clocks[place]);
    size_t caps = 0;
    size_t others = count;
    FOR_EACH (constraint, &stepper->invariant) {
        const struct constraint placed =
            constraint_make(frames->places[constraint->left], frames->places[constraint->right], constraint->bound);
        const size_t index = constraint->right == 0 && constraint->left != 0 ? caps++ : --others;
        memcpy(invariant + WORDS_PER_CONSTRAINT * index, &placed, sizeof placed);
    }
    key[WORD_DIMENSION] = (int32_t)dimension;
    key[WORD_CAPS] = (int32_t)caps;
    key[WORD_COLUMNS] = (int32_t)columns;
    key[WORD_DELAYS] = delays;
    key[WORD_COMMITTED] = !key[WORD_DELAYS] && stepper_is_committed(stepper);
    key[WORD_CONSTRAINTS] = (int32_t)count;
    frames->shape_key.count = (uint32_t)words;
}

// The key ends with two words for each diagonal between active clocks: its number, and their places.
static void add_diagonals_to_key(struct frames *frames) {
    for (uint32_t i = 0; frames->ceilings && i < frames->ceilings->diagonals.count; i++) {
        const struct diagonal *diagonal = &frames->ceilings->diagonals.items[i];
        if (!frames->places[diagonal->left] || !frames->places[diagonal->right])
            continue;
        PUSH(frames->pool, &frames->shape_key, (int32_t)i);
        PUSH(frames->pool, &frames->shape_key, frames->places[diagonal->left] << 16 | frames->places[diagonal->right]);
    }
}

static bool bounds_time(const struct frame *frame, struct constraints constraints) {
    FOR_EACH (constraint, &constraints)
        if (frame->stopped ? !frame->stopped[constraint->left] && frame->stopped[constraint->right]
                           : constraint->left && !constraint->right)
            return true;
    return false;
}

static uint32_t make_shape(struct frames *frames, const struct interned *interned) {
    const int32_t *key = interned->bytes;
    const uint32_t dimension = (uint32_t)key[WORD_DIMENSION];
    const uint32_t caps = (uint32_t)key[WORD_CAPS];
    const uint32_t columns = (uint32_t)key[WORD_COLUMNS];
    const int32_t *lower = key + HEADER_WORDS;
    const struct constraint *invariant = (const struct constraint *)(lower + (size_t)columns * dimension);
    const uint32_t constraint_count = (uint32_t)key[WORD_CONSTRAINTS];
    struct frame shape = {.dimension = dimension,
                          .clock_count = frames->clock_count,
                          .delays = key[WORD_DELAYS],
                          .committed = key[WORD_COMMITTED],
                          .caps = {invariant, caps},
                          .others = {invariant + caps, constraint_count - caps},
                          .stopped = columns == 3 ? lower + 2 * (size_t)dimension : NULL,
                          .lower = lower,
                          .upper = lower + dimension};
    shape.endless = shape.delays && !bounds_time(&shape, shape.caps) && !bounds_time(&shape, shape.others);
    struct signature_form *form = frames->ceilings ? NEW(frames->lasting, struct signature_form) : NULL;
    if (form)
        signature_form_init(form, frames->lasting, dimension, shape.lower, shape.upper);
    shape.form = form;
    const int32_t *const end = key + interned->length / sizeof *key;
    for (const int32_t *word = (const int32_t *)(invariant + constraint_count); form && word < end; word += 2)
        PUSH(frames->lasting, &shape.diagonals, &frames->ceilings->diagonals.items[*word]);
    shape.parts.shape = slab_allocate(frames->layouts.cursor, slab_words(sizeof shape));
    memcpy(slab_at(frames->layouts.cursor->slab, shape.parts.shape), &shape, sizeof shape);
    return shape.parts.shape;
}

static uint32_t store_layout(struct frames *frames, uint32_t dimension) {
    const size_t size = (frames->clock_count + dimension) * sizeof *frames->places;
    if (!frames->is_passing)
        return blob_share(&frames->layouts, frames->places, size);
    if (!frames->passing_layout)
        frames->passing_layout =
            blob_create(frames->layouts.cursor, frames->places, 2 * sizeof *frames->places * frames->clock_count);
    struct blob *layout = blob_at(frames->layouts.cursor->slab, frames->passing_layout);
    layout->size = (uint32_t)size;
    memcpy(layout->bytes, frames->places, size);
    return frames->passing_layout;
}

enum outcome frames_find_parts(struct frames *frames, struct stepper *stepper, struct frame_parts *parts) {
    stepper->invariant.count = 0;
    const enum outcome outcome = stepper_invariant(stepper, &stepper->invariant);
    if (outcome != OUTCOME_TRUE)
        return outcome;
    gather_ceilings(frames, stepper);
    const uint32_t dimension = place_clocks(frames);
    if (frames->ceilings && stepper->rates.count && stepper_check_rates(stepper, frames->places) == OUTCOME_FAULT)
        return OUTCOME_FAULT;
    write_shape_key(frames, stepper, dimension);
    add_diagonals_to_key(frames);
    // Each entry is made from its key alone, so one that a lack of memory left out is made up for later.
    const uint32_t number =
        interner_add(&frames->shape_keys, frames->shape_key.items, frames->shape_key.count * sizeof(int32_t));
    while (frames->shapes.count <= number)
        PUSH(frames->pool, &frames->shapes, make_shape(frames, &frames->shape_keys.keys.items[frames->shapes.count]));
    *parts = (struct frame_parts){frames->shapes.items[number], store_layout(frames, dimension)};
    return OUTCOME_TRUE;
}

const struct frame *frames_get(struct frames *frames, struct frame_parts parts) {
    const uint32_t number = interner_add(&frames->known_parts, &parts, sizeof parts);
    while (frames->all.count <= number) {
        const struct frame_parts *known = frames->known_parts.keys.items[frames->all.count].bytes;
        struct frame *frame = NEW(frames->lasting, struct frame);
        frame_assemble(frames->layouts.cursor->slab, *known, frame);
        PUSH(frames->pool, &frames->all, frame);
    }
    return frames->all.items[number];
}

enum outcome frames_find(struct frames *frames, struct stepper *stepper, const struct frame **frame) {
    struct frame_parts parts;
    const enum outcome outcome = frames_find_parts(frames, stepper, &parts);
    if (outcome == OUTCOME_TRUE)
        *frame = frames_get(frames, parts);
    return outcome;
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

// Waiting changes only the difference between a running clock and a stopped one. Lifting those bounds keeps the rest
// tight.
static bool settle_with_stopped_clocks(const struct frame *frame, struct zone *zone) {
    if (!frame_apply_invariant(frame, zone))
        return false;
    for (uint32_t i = 1; i < zone->dimension; i++)
        for (uint32_t j = 0; !frame->stopped[i] && j < zone->dimension; j++)
            if (frame->stopped[j])
                zone_put(zone, i, j, BOUND_INFINITY);
    return frame_apply_invariant(frame, zone);
}

// Waiting keeps a lower bound or a difference true, and cannot make an upper bound true, so each is applied once.
bool frame_settle(const struct frame *frame, struct zone *zone) {
    if (frame->stopped)
        return settle_with_stopped_clocks(frame, zone);
    if (!apply_others(frame, zone))
        return false;
    return frame->delays ? zone_future_within(zone, frame->caps) : zone_cap(zone, frame->caps);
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
