#include "store/discrete_states.h"

enum { FIRST_BUCKET_COUNT = 256, SHARDS_FOR_EACH_THREAD = 4 };

// How full a table may get. Probes cost little beside the wait for the first bucket of a large one, and its memory
// much.
enum { SMALL_SIXTEENTHS = 9, LARGE_SIXTEENTHS = 13, MOST_SIXTEENTHS = 15, LARGE_BUCKET_COUNT = 1 << 20 };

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
    slab_init(&records->slab, sizeof(struct record) + state_words * sizeof(state_word), 32);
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

static inline bool holds_state(const struct discrete_states *records, uint32_t record, const state_word *state) {
    return state_words_equal(records->state_words, ((const struct record *)slab_at(&records->slab, record))->state,
                             state);
}

// The first that has the hash, or 0.
static inline uint32_t guess_record(const struct table *table, uint32_t hash) {
    for (uint32_t at = hash;; at++) {
        const struct lookup bucket = bucket_at(table, at);
        if (!bucket.record || bucket.hash == hash)
            return bucket.record;
    }
}

static inline struct lookup find_hashed(const struct discrete_states *records, const state_word *state, uint32_t hash) {
    const struct table *table = table_of(shard_for(records, hash));
    for (uint32_t at = hash;; at++) {
        const struct lookup bucket = bucket_at(table, at);
        if (!bucket.record || (bucket.hash == hash && holds_state(records, bucket.record, state)))
            return (struct lookup){hash, bucket.record};
    }
}

struct lookup discrete_find(const struct discrete_states *records, const state_word *state) {
    return find_hashed(records, state, state_words_hash(records->state_words, state));
}

struct lookup discrete_find_again(const struct discrete_states *records, const state_word *state,
                                  struct lookup lookup) {
    return find_hashed(records, state, lookup.hash);
}

// Each loop asks for the memory that the next one reads.
void discrete_find_all(const struct discrete_states *records, const state_word *states, uint32_t count,
                       struct lookup *lookups) {
    const uint32_t words = records->state_words;
    const struct table *const only = records->shared ? NULL : table_of(records->shards);
    const struct lookup *const end = lookups + count;
    const state_word *state = states;
    for (struct lookup *lookup = lookups; lookup < end; lookup++, state += words) {
        lookup->hash = state_words_hash(words, state);
        const struct table *table = only ? only : table_of(shard_for(records, lookup->hash));
        __builtin_prefetch(&table->buckets[lookup->hash & table->mask]);
    }
    for (struct lookup *lookup = lookups; lookup < end; lookup++) {
        lookup->record = guess_record(only ? only : table_of(shard_for(records, lookup->hash)), lookup->hash);
        if (lookup->record)
            __builtin_prefetch(slab_at(&records->slab, lookup->record));
    }
    state = states;
    for (struct lookup *lookup = lookups; lookup < end; lookup++, state += words)
        if (lookup->record && !holds_state(records, lookup->record, state))
            *lookup = find_hashed(records, state, lookup->hash);
}

static inline void put_bucket(struct table *table, struct lookup bucket) {
    uint32_t at = bucket.hash;
    while (bucket_at(table, at).record)
        at++;
    atomic_store_explicit(&table->buckets[at & table->mask], (uint64_t)bucket.hash << 32 | bucket.record,
                          memory_order_release);
}

static inline bool is_fuller_than(const struct shard *shard, uint32_t sixteenths) {
    return shard->count > table_of(shard)->mask / 16 * sixteenths;
}

static inline bool is_full(const struct discrete_states *records, const struct shard *shard) {
    const bool is_large = ((uint64_t)table_of(shard)->mask + 1) * records->shard_count >= LARGE_BUCKET_COUNT;
    return is_fuller_than(shard, is_large ? LARGE_SIXTEENTHS + records->extra_sixteenths : SMALL_SIXTEENTHS);
}

void discrete_grow_like(struct discrete_states *records, uint64_t mean) {
    const uint64_t sixteenths = 1 + LARGE_SIXTEENTHS * discrete_count(records) / (mean + 1);
    records->extra_sixteenths = (uint32_t)max64(0, min64((int64_t)sixteenths, MOST_SIXTEENTHS) - LARGE_SIXTEENTHS);
}

// The writer holds the shard's latch.
static void grow(const struct discrete_states *records, struct writer *writer, struct shard *shard) {
    struct pool *pool = writer->supply.pool;
    struct table *old = table_of(shard);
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
static inline void add_bucket(const struct discrete_states *records, struct writer *writer, struct lookup bucket) {
    struct shard *shard = shard_for(records, bucket.hash);
    if (records->shared ? is_fuller_than(shard, MOST_SIXTEENTHS) : is_full(records, shard))
        grow(records, writer, shard);
    put_bucket(table_of(shard), bucket);
    shard->count++;
}

void discrete_make_room(struct discrete_states *records, struct writer *writer, uint32_t thread) {
    for (uint32_t i = thread * SHARDS_FOR_EACH_THREAD; i < (thread + 1) * SHARDS_FOR_EACH_THREAD; i++) {
        writer_take(records, writer, &records->shards[i].latch);
        if (is_full(records, &records->shards[i]))
            grow(records, writer, &records->shards[i]);
        writer_release(writer);
    }
}

void discrete_share(struct discrete_states *records, struct pool *pool, uint32_t thread_count) {
    struct table *whole = table_of(records->shards);
    const uint32_t count = SHARDS_FOR_EACH_THREAD * thread_count;
    const struct discrete_states split = {.shard_count = count, .shards = create_shards(pool, count)};
    struct writer writer = {.supply = {.pool = pool}};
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

bool discrete_add(struct discrete_states *records, struct writer *writer, const state_word *state, uint32_t layout,
                  uint32_t zone, struct lookup *lookup) {
    struct shard *shard = shard_for(records, lookup->hash);
    const uint32_t handle = slab_allocate(&writer->records, 1);
    struct record *record = slab_at(&records->slab, handle);
    *record = (struct record){layout, zone, .listed = false};
    state_words_copy(records->state_words, record->state, state);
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
