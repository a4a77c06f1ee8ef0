// Many states share a list of clocks or a zone. So each is given by its number, and is spelt out only the first time,
// when that number is the count of those so far.
#include "certify/body.h"

// No sum along a path of the most clocks then comes near infinity.
#define LARGEST_BOUND (INT64_C(1) << 38)

struct writing {
    struct text text;
    struct interner lists, zones;
};

static void put(struct writing *writing, int64_t number) {
    RESERVE(writing->text.pool, &writing->text.bytes, LONGEST_NUMBER);
    uint8_t *start = (uint8_t *)writing->text.bytes.items + writing->text.bytes.count;
    writing->text.bytes.count += (uint32_t)(number_write(start, number) - start);
}

// Returns whether it is new.
static bool put_number_of(struct writing *writing, struct interner *known, const void *bytes, size_t size) {
    const uint32_t count = known->keys.count;
    put(writing, interner_add(known, bytes, size));
    return known->keys.count > count;
}

// 0 is infinity, and the other bounds from 0 on move up by one.
static void put_zone(struct writing *writing, const struct dbm *zone) {
    const uint32_t size = put_number_of(writing, &writing->zones, zone, dbm_size(zone->over)) ? zone->over->count : 0;
    for (uint32_t i = 0; i < size * size; i++)
        if (i % (size + 1))
            put(writing, zone->bounds[i] == BOUND_INFINITY ? 0 : zone->bounds[i] + (zone->bounds[i] >= 0));
}

static void put_state(struct writing *writing, struct interned key, const struct listed_state *state) {
    const struct clock_list *list = state->clocks;
    put(writing, key.length);
    text_add_bytes(&writing->text, key.bytes, key.length);
    if (put_number_of(writing, &writing->lists, list->clocks, list->count * sizeof *list->clocks))
        for (uint32_t clock = 1; clock < list->total; clock++)
            put(writing, list->places[clock] != 0);
    put(writing, state->zones.count);
    FOR_EACH (listed, &state->zones) {
        put_zone(writing, listed->zone);
        put(writing, listed->rank);
    }
}

struct text body_write(struct pool *pool, const struct query *query, const struct certificate *certificate) {
    struct pool *tables = pool_child(pool);
    struct writing writing = {{.pool = pool}, {.pool = tables}, {.pool = tables}};
    put(&writing, query->clock_count);
    put(&writing, certificate->rankings.count);
    FOR_EACH (ranking, &certificate->rankings)
        put(&writing, ranking->used ? ranking->tick : -1);
    for (uint32_t i = 0; i < certificate->states.count; i++)
        if (certificate->states.items[i].zones.count)
            put_state(&writing, certificate->keys.keys.items[i], &certificate->states.items[i]);
    pool_destroy(tables);
    return writing.text;
}

struct reading {
    struct number_reader *numbers;
    struct scratch memory; // which is never cleared
    uint32_t clock_count;
    VECTOR(const struct clock_list *) lists;
    VECTOR(const struct dbm *) zones;
};

static const struct clock_list *take_list(struct reading *reading) {
    const int64_t number = number_read(reading->numbers, 0, reading->lists.count);
    if (reading->lists.count && number < reading->lists.count)
        return reading->lists.items[number];
    bool *listed = NEW_ARRAY(reading->memory.pool, bool, reading->clock_count);
    for (uint32_t clock = 1; clock < reading->clock_count; clock++)
        listed[clock] = number_read(reading->numbers, 0, 1);
    PUSH(reading->memory.pool, &reading->lists, clock_list_make(&reading->memory, listed, reading->clock_count));
    return LAST(&reading->lists);
}

static const struct dbm *take_zone(struct reading *reading, const struct clock_list *over) {
    const int64_t number = number_read(reading->numbers, 0, reading->zones.count);
    if (number >= reading->zones.count) {
        struct dbm *zone = dbm_create(&reading->memory, over);
        for (uint32_t i = 0; i < over->count; i++) {
            for (uint32_t j = 0; j < over->count; j++) {
                const int64_t code = i == j ? 0 : number_read(reading->numbers, -LARGEST_BOUND, LARGEST_BOUND);
                zone->bounds[i * over->count + j] =
                    min64(dbm_at(zone, i, j), code ? code - (code > 0) : BOUND_INFINITY);
            }
        }
        PUSH(reading->memory.pool, &reading->zones, dbm_close(zone));
    }
    const struct dbm *zone = reading->zones.items[number];
    if (!zone || zone->over != over)
        pool_fail(reading->memory.pool, FAULT_UNDECIDED, "a zone is empty, or is over other clocks than its state");
    return zone;
}

static void take_state(struct reading *reading, struct certificate *certificate) {
    struct number_reader *numbers = reading->numbers;
    const int64_t length = number_read(numbers, 1, UINT32_MAX);
    if (length > numbers->end - numbers->next ||
        interner_add(&certificate->keys, numbers->next, (size_t)length) != certificate->states.count)
        pool_fail(numbers->pool, FAULT_UNDECIDED, "a state is incomplete, or is listed twice");
    numbers->next += length;
    struct listed_state state = {.clocks = take_list(reading)};
    for (int64_t count = number_read(numbers, 0, UINT32_MAX); count > 0; count--) {
        const struct dbm *zone = take_zone(reading, state.clocks);
        PUSH(numbers->pool, &state.zones, (struct listed_zone){zone, (uint32_t)number_read(numbers, 0, UINT32_MAX)});
        pool_poll(numbers->pool);
    }
    PUSH(numbers->pool, &certificate->states, state);
}

struct certificate *body_read(const struct query *query, struct number_reader *reader) {
    struct pool *pool = reader->pool;
    struct certificate *certificate = NEW(pool, struct certificate);
    struct reading reading = {reader, {.pool = pool}, .clock_count = query->clock_count + 1};
    certificate->keys.pool = pool;
    number_read(reader, query->clock_count, query->clock_count);
    for (int64_t count = number_read(reader, 0, UINT32_MAX); count > 0; count--) {
        const int32_t tick = (int32_t)number_read(reader, -1, LARGEST_CLOCK_CONSTANT);
        PUSH(pool, &certificate->rankings, (struct ranking){tick >= 0, max32(tick, 0)});
    }
    while (reader->next != reader->end)
        take_state(&reading, certificate);
    return certificate;
}
