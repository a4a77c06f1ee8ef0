#include "store/step_cache.h"

enum {
    FIRST_ROOM = 32,
    FREE_ROOM = 4096, // a larger table must have had some hits for each entry
    HITS_FOR_EACH_ENTRY = 2,
    MOST_ROOM = 1 << 18,

    // A miss wastes about half of what a hit saves. While it pauses, it lets in a few nodes to see if that has changed.
    FREE_MISSES = 2048,
    MISSES_FOR_EACH_HIT = 2,
    PAUSES_FOR_EACH_MISS = 16,

    MISSES_BEFORE_PLACES = 512,
    HITS_FOR_EACH_RARE_MISS = 8,

    OPENINGS_BEFORE_TABLE = 64,
    OPENED_ORDER = 13,
    NUMBERS_IN_A_KEY = 4,
};

// In place of a shape, whose handle is never so small.
enum list_mark { LIST_CONTINUED = 1, LIST_ENDED = 2, LIST_STARTED = 4 };

struct opened_zone {
    uint32_t handle;
    struct zone *zone;
};

static size_t table_size(uint32_t room) {
    return room * sizeof(struct known_step) + CACHE_LINE;
}

static void put(struct step_cache *cache, struct known_step step) {
    struct known_step *place = step_cache_place(cache, step_key_hash(step.key));
    cache->count += !place[1].key.ends;
    place[1] = place[0];
    place[0] = step;
}

static void resize(struct step_cache *cache, uint32_t room) {
    const struct step_cache old = *cache;
    char *memory = pool_allocate(cache->pool, table_size(room));
    cache->memory = memory;
    cache->entries = (struct known_step *)(memory + (-(uintptr_t)memory & (CACHE_LINE - 1)));
    cache->room = room;
    cache->count = 0;
    for (uint32_t i = old.room; i-- > 0;)
        if (old.entries[i].key.ends)
            put(cache, old.entries[i]);
    pool_release(cache->pool, old.memory, table_size(old.room));
}

void step_cache_init(struct step_cache *cache, struct pool *pool, const struct slab *slab) {
    *cache = (struct step_cache){pool, slab, .timings = {.pool = pool}};
    resize(cache, FIRST_ROOM);
}

// The numbers must not come round again.
bool step_cache_takes(struct step_cache *cache, uint32_t zone) {
    if (cache->misses <= FREE_MISSES + MISSES_FOR_EACH_HIT * cache->hits + cache->pauses / PAUSES_FOR_EACH_MISS)
        return blob_at(cache->slab, zone)->shared && cache->learned < INT32_MAX;
    cache->pauses++;
    return false;
}

// A zone is copied only when it comes again, as in some searches none does.
struct zone *step_cache_open(struct step_cache *cache, const struct frame *frame, uint32_t handle, struct zone *spare) {
    if (!cache->opened && ++cache->openings > OPENINGS_BEFORE_TABLE)
        cache->opened = NEW_ARRAY(cache->pool, struct opened_zone, 1U << OPENED_ORDER);
    struct opened_zone *opened = cache->opened ? &cache->opened[handle * 0x9E3779B1U >> (32 - OPENED_ORDER)] : NULL;
    if (opened && opened->zone && opened->handle == handle)
        return zone_retain(opened->zone);
    code_decode(frame, stored_zone_at(cache->slab, handle)->code, spare);
    if (opened && frame->dimension <= PLACED_DIMENSION) {
        struct zone *copy = opened->handle == handle ? zone_clone_into(cache->pool, spare) : NULL;
        if (opened->zone)
            zone_drop(opened->zone);
        *opened = (struct opened_zone){handle, copy};
    }
    return zone_retain(spare);
}

// An offset belongs to a place too, but is rare enough for the other kind of key.
struct step_key step_key_by_places(const struct step_cache *cache, const struct frame *from, uint32_t zone,
                                   const struct plan *plan, struct frame_parts to) {
    const struct blob *layout = blob_at(cache->slab, to.layout);
    const uint16_t *const old_places = from->places;
    const uint16_t *const places = (const uint16_t *)layout->bytes;
    const uint16_t *const clocks = places + from->clock_count;
    const uint16_t *clock = (const uint16_t *)(layout->bytes + layout->size);
    const struct constraints guard = plan_guard(plan);
    uint64_t map = 0;
    uint64_t cuts = 0;
    if (!plan->constants || clock - clocks > PLACED_DIMENSION || from->dimension > PLACED_DIMENSION ||
        guard.count > PLACED_CUTS)
        return step_key_by_layouts(from, zone, plan, to, NONE);
    while (--clock > clocks)
        map = (map | old_places[*clock]) << PLACE_BITS;
    for (const struct constraint *cut = guard.items; cut < guard.items + guard.count; cut++)
        cuts = (cuts << PLACE_BITS | old_places[cut->left]) << PLACE_BITS | old_places[cut->right];
    const struct clock_update *update = plan_updates(plan);
    for (const struct clock_update *const end = update + plan->update_count; update < end; update++) {
        const uint32_t shift = PLACE_BITS * (uint32_t)places[update->clock];
        if (update->offset)
            return step_key_by_layouts(from, zone, plan, to, NONE);
        map = (map & ~((uint64_t)(PLACED_DIMENSION - 1) << shift)) | (uint64_t)old_places[update->source] << shift;
    }
    // The inactive clocks were given to place 0.
    return (struct step_key){zone | (uint64_t)to.shape << 32, map >> PLACE_BITS, plan->constants | cuts << 32};
}

struct step_result step_cache_add(struct step_cache *cache, const struct step_key *key, struct step_result result) {
    if (cache->count >= cache->room / 2 && cache->room < MOST_ROOM &&
        (cache->room < FREE_ROOM || cache->hits > (uint64_t)HITS_FOR_EACH_ENTRY * cache->room))
        resize(cache, 2 * cache->room);
    cache->learned++;
    cache->prefers_places |= cache->misses > MISSES_BEFORE_PLACES + cache->hits / HITS_FOR_EACH_RARE_MISS;
    result.number = result.local_zone ? result.local_zone : cache->learned;
    put(cache, (struct known_step){*key, result});
    return result;
}

struct step_key step_key_of_list(struct step_cache *cache, uint32_t zone, const index_vector *numbers) {
    uint64_t before = zone | (uint64_t)LIST_STARTED << 32;
    for (uint32_t first = 0;; first += NUMBERS_IN_A_KEY) {
        const bool ends = first + NUMBERS_IN_A_KEY >= numbers->count;
        uint64_t part[NUMBERS_IN_A_KEY] = {0};
        for (uint32_t i = 0; i < NUMBERS_IN_A_KEY && first + i < numbers->count; i++)
            part[i] = numbers->items[first + i];
        const struct step_key key = {before | (uint64_t)(ends ? LIST_ENDED : LIST_CONTINUED) << 32,
                                     part[0] | part[1] << 32, part[2] | part[3] << 32};
        if (ends)
            return key;
        const struct step_result *known = step_cache_find(cache, &key, step_key_hash(key));
        before = known ? known->number : step_cache_add(cache, &key, (struct step_result){0}).number;
    }
}
