// Remembers the timed half of steps: which stored zone a guard and some clock updates lead to, from a stored zone into
// a shape. Where it can, a key says all of that in terms of places, so one entry serves like processes too.
//
// A new entry may replace an old one. It compares whole keys, and pauses while it misses more often than it hits.
#ifndef ZONESTEP_STORE_STEP_CACHE_H
#define ZONESTEP_STORE_STEP_CACHE_H

#include "step/plan.h"
#include "store/stored_zones.h"

enum { PLACE_BITS = 4, PLACED_DIMENSION = 1 << PLACE_BITS, PLACED_CUTS = 32 / (2 * PLACE_BITS) };

// Each word has two halves, unless said otherwise. The plan's number tells the first two kinds of key apart.
//
//              ends                  clocks                               details
// by places    source zone, shape    the source place of each target's    plan's constants, places of its guard
// by layouts   source zone, shape    source's layout, target's            plan's timing, local source or 0
// of a list    source zone or the    numbers of two steps                 and of two more
//              list before, mark
struct step_key {
    uint64_t ends, clocks, details; // the first is 0 for no key
};

struct step_result {
    uint32_t zone; // 0 if it is empty
    union {
        uint32_t local_zone; // for a step in local time
        uint32_t number;     // else: one that no other key has had
    };
};

struct known_step {
    struct step_key key;
    struct step_result result;
};

struct opened_zone;

struct step_cache {
    struct pool *pool;
    const struct slab *slab;
    struct interner timings; // for the planner
    struct known_step *entries;
    void *memory; // that holds them
    uint32_t room, count, learned;
    uint64_t hits, misses, pauses;
    bool prefers_places; // such keys take longer to make, so they wait until the others miss often
    struct opened_zone *opened;
    uint32_t openings;
};

void step_cache_init(struct step_cache *cache, struct pool *pool, const struct slab *slab);

// Whether to use it for the steps from a stored zone. To be asked once for each node.
bool step_cache_takes(struct step_cache *cache, uint32_t zone);

// code_decode(), for a zone that it takes. Returns `spare`, or a zone that must not change; either with a new
// reference.
struct zone *step_cache_open(struct step_cache *cache, const struct frame *frame, uint32_t handle, struct zone *spare);

// For a step from a zone that it takes. `local_source` is NONE for an ordinary step, and else a shared blob or 0.
static inline struct step_key step_key_by_layouts(const struct frame *from, uint32_t zone, const struct plan *plan,
                                                  struct frame_parts to, uint32_t local_source) {
    return (struct step_key){plan->timing ? zone | (uint64_t)to.shape << 32 : 0,
                             from->parts.layout | (uint64_t)to.layout << 32,
                             plan->timing | (uint64_t)local_source << 32};
}

// For an ordinary one. Gives a key by layouts if the places do not fit.
struct step_key step_key_by_places(const struct step_cache *cache, const struct frame *from, uint32_t zone,
                                   const struct plan *plan, struct frame_parts to);

// True of each key by layouts that leads into this one, and of few others.
static inline bool step_key_names_layout(struct step_key key, uint32_t target_layout) {
    return key.clocks >> 32 == target_layout;
}

static inline uint32_t step_key_hash(struct step_key key) {
    const uint64_t sum =
        key.ends * 0x9E3779B97F4A7C15U + key.clocks * 0xC2B2AE3D27D4EB4FU + key.details * 0x165667B19E3779F9U;
    return (uint32_t)((sum ^ sum >> 32) * 0xD6E8FEB86659FD93U >> 32);
}

// Two entries, the newer one first, which fill one line of the processor's cache.
static inline struct known_step *step_cache_place(const struct step_cache *cache, uint32_t hash) {
    return &cache->entries[hash & (cache->room - 2)];
}

static inline bool step_keys_equal(const struct step_key *a, const struct step_key *b) {
    return !((a->ends ^ b->ends) | (a->clocks ^ b->clocks) | (a->details ^ b->details));
}

// Returns NULL if the key is not known.
static inline const struct step_result *step_cache_find(struct step_cache *cache, const struct step_key *key,
                                                        uint32_t hash) {
    const struct known_step *known = step_cache_place(cache, hash);
    known += !step_keys_equal(&known->key, key);
    if (!step_keys_equal(&known->key, key))
        return NULL;
    cache->hits++;
    return &known->result;
}

// To be called for each step that had to be computed although the cache takes its zone.
static inline void step_cache_note_miss(struct step_cache *cache) {
    cache->misses++;
}

// The result's zones must be shared. One that has no local zone gets a number. Returns the result as it is kept.
struct step_result step_cache_add(struct step_cache *cache, const struct step_key *key, struct step_result result);

// A key for some numbered steps from one zone, in which the caller may keep a fact about them.
struct step_key step_key_of_list(struct step_cache *cache, uint32_t zone, const index_vector *numbers);

#endif
