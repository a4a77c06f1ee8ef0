#include "store/discrete_states.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_BUCKET_COUNT = 256, SHARDS_FOR_EACH_THREAD = 4, USUAL_EIGHTHS = 5, MOST_EIGHTHS = 7 };

// A bucket has the hash in its upper half and the record in its lower.
struct table {
    struct pool *pool;
    uint32_t mask;
    char apart[CACHE_LINE];
    _Atomic uint64_t buckets[];
};

// Every lookup reads the first part, and every addition writes the second.
struct shard {
    _Atomic(struct table *) table;
    char apart[CACHE_LINE];
    latch_t latch;
    uint32_t count;
    char apart_from_next[CACHE_LINE];
};

static size_t table_size(uint32_t bucket_count) {
    return sizeof(struct table) + bucket_count * sizeof(uint64_t);
}

static struct table *create_table(struct pool *pool, uint32_t bucket_count) {
    struct table *table = pool_allocate(pool, table_size(bucket_count));
    table->pool = pool;
    table->mask = bucket_count - 1;
    return table;
}

static void release_table(struct table *table) {
    pool_release(table->pool, table, table_size(table->mask + 1));
}

static struct shard *create_shards(struct pool *pool, uint32_t count) {
    struct shard *shards = NEW_ARRAY(pool, struct shard, count);
    for (uint32_t i = 0; i < count; i++)
        atomic_init(&shards[i].table, create_table(pool, FIRST_BUCKET_COUNT));
    return shards;
}

void discrete_init(struct discrete_states *records, struct pool *pool, uint32_t state_words) {
    *records = (struct discrete_states){state_words, 1, create_shards(pool, 1), .shared = false};
    slab_init(&records->slab, pool);
}

static inline struct shard *shard_for(const struct discrete_states *records, uint32_t hash) {
    return &records->shards[(uint64_t)hash * records->shard_count >> 32];
}

static inline struct table *table_of(const struct shard *shard) {
    return atomic_load_explicit(&shard->table, memory_order_acquire);
}

static inline struct lookup bucket_at(const struct table *table, uint32_t at) {
    const uint64_t bucket = atomic_load_explicit(&table->buckets[at & table->mask], memory_order_acquire);
    return (struct lookup){(uint32_t)(bucket >> 32), (uint32_t)bucket};
}

static bool holds_state(const struct discrete_states *records, uint32_t record, const state_word *state) {
    const state_word *held = ((const struct record *)slab_at(&records->slab, record))->state;
    for (uint32_t word = 0; word < records->state_words; word++)
        if (held[word] != state[word])
            return false;
    return true;
}

// With no state, the first record that has the hash will do.
static inline struct lookup find_hashed(const struct discrete_states *records, const state_word *state, uint32_t hash) {
    const struct table *table = table_of(shard_for(records, hash));
    for (uint32_t at = hash;; at++) {
        const struct lookup bucket = bucket_at(table, at);
        if (!bucket.record || (bucket.hash == hash && (!state || holds_state(records, bucket.record, state))))
            return (struct lookup){hash, bucket.record};
    }
}

static uint32_t hash_of(const struct discrete_states *records, const state_word *state) {
    return (uint32_t)XXH3_64bits(state, records->state_words * sizeof *state);
}

struct lookup discrete_find(const struct discrete_states *records, const state_word *state) {
    return find_hashed(records, state, hash_of(records, state));
}

struct lookup discrete_announce(const struct discrete_states *records, const state_word *state) {
    const uint32_t hash = hash_of(records, state);
    const struct table *table = table_of(shard_for(records, hash));
    __builtin_prefetch(&table->buckets[hash & table->mask]);
    return (struct lookup){hash, 0};
}

void discrete_guess(const struct discrete_states *records, struct lookup *lookups, uint32_t count) {
    for (struct lookup *lookup = lookups; count > 0; lookup++, count--) {
        *lookup = find_hashed(records, NULL, lookup->hash);
        __builtin_prefetch(lookup->record ? slab_at(&records->slab, lookup->record)
                                          : (void *)&shard_for(records, lookup->hash)->latch);
    }
}

struct lookup discrete_confirm(const struct discrete_states *records, const state_word *state, struct lookup guess) {
    return guess.record && holds_state(records, guess.record, state) ? guess : find_hashed(records, state, guess.hash);
}

static void put_bucket(struct table *table, struct lookup bucket) {
    uint32_t at = bucket.hash;
    while (bucket_at(table, at).record)
        at++;
    atomic_store_explicit(&table->buckets[at & table->mask], (uint64_t)bucket.hash << 32 | bucket.record,
                          memory_order_release);
}

// Doubles a table that is more than so many eighths full. The writer holds the shard's latch.
static void grow_beyond(const struct discrete_states *records, struct writer *writer, struct shard *shard,
                        uint32_t eighths) {
    struct pool *pool = writer->cursor.pool;
    struct table *old = table_of(shard);
    if (shard->count <= old->mask / 8 * eighths)
        return;
    if (old->mask >= INT32_MAX)
        pool_fail(pool, FAULT_MEMORY, "the state store is full");
    struct table *table = create_table(pool, 2 * (old->mask + 1));
    for (uint32_t at = 0; at <= old->mask; at++)
        if (bucket_at(old, at).record)
            put_bucket(table, bucket_at(old, at));
    atomic_store_explicit(&shard->table, table, memory_order_release);
    if (records->shared)
        PUSH(pool, &writer->outgrown, old);
    else
        release_table(old);
}

// A shared table that grows holds up other threads, so it leaves that to discrete_make_room() if it can.
static void add_bucket(const struct discrete_states *records, struct writer *writer, struct lookup bucket) {
    struct shard *shard = shard_for(records, bucket.hash);
    grow_beyond(records, writer, shard, records->shared ? MOST_EIGHTHS : USUAL_EIGHTHS);
    put_bucket(table_of(shard), bucket);
    shard->count++;
}

void discrete_make_room(struct discrete_states *records, struct writer *writer, uint32_t thread) {
    for (uint32_t i = thread * SHARDS_FOR_EACH_THREAD; i < (thread + 1) * SHARDS_FOR_EACH_THREAD; i++) {
        writer_take(records, writer, &records->shards[i].latch);
        grow_beyond(records, writer, &records->shards[i], USUAL_EIGHTHS);
        writer_release(writer);
    }
}

void discrete_share(struct discrete_states *records, struct pool *pool, uint32_t thread_count) {
    struct table *whole = table_of(records->shards);
    const uint32_t count = SHARDS_FOR_EACH_THREAD * thread_count;
    const struct discrete_states split = {.shard_count = count, .shards = create_shards(pool, count)};
    struct writer writer = {.cursor = {.pool = pool}};
    for (uint32_t at = 0; at <= whole->mask; at++)
        if (bucket_at(whole, at).record)
            add_bucket(&split, &writer, bucket_at(whole, at));
    release_table(whole);
    records->shards = split.shards;
    records->shard_count = count;
    records->shared = true;
}

void writer_tidy(struct writer *writer) {
    FOR_EACH (table, &writer->outgrown)
        release_table(*table);
    writer->outgrown.count = 0;
}

bool discrete_add(struct discrete_states *records, struct writer *writer, const state_word *state,
                  const struct frame *frame, struct lookup *lookup) {
    struct shard *shard = shard_for(records, lookup->hash);
    const size_t size = records->state_words * sizeof *state;
    const uint32_t handle = slab_allocate(&records->slab, &writer->cursor, offsetof(struct record, state) + size);
    struct record *record = slab_at(&records->slab, handle);
    *record = (struct record){.frame = frame};
    memcpy(record->state, state, size);
    writer_take(records, writer, &shard->latch);
    const uint32_t rival = records->shared ? find_hashed(records, state, lookup->hash).record : 0;
    lookup->record = rival ? rival : handle;
    if (!rival)
        add_bucket(records, writer, *lookup);
    writer_release(writer);
    return !rival;
}

uint64_t discrete_count(const struct discrete_states *records) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < records->shard_count; i++)
        count += records->shards[i].count;
    return count;
}

void discrete_sample(const struct discrete_states *records, struct pool *pool, uint32_t count, index_vector *sample) {
    for (uint32_t i = 0; i < records->shard_count; i++) {
        const struct table *table = table_of(&records->shards[i]);
        for (uint32_t at = 0; at <= table->mask && sample->count < count; at++)
            if (bucket_at(table, at).record)
                PUSH(pool, sample, bucket_at(table, at).record);
    }
}
