#include "verify/store.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_BUCKET_COUNT = 256 };

static struct shard *create_shard(struct pool *pool, uint32_t bucket_count) {
    struct shard *shard = NEW(pool, struct shard);
    *shard = (struct shard){{.pool = pool}, NEW_ARRAY(pool, struct store_bucket, bucket_count), bucket_count, 0, 0};
    return shard;
}

void store_init(struct store *store, struct pool *pool, const struct network *network, enum store_policy policy) {
    *store = (struct store){policy, network->state_words, 1, NEW(pool, struct shard *), .spared_below = 0};
    store->shards[0] = create_shard(pool, FIRST_BUCKET_COUNT);
    slab_init(&store->slab, pool);
}

static struct shard *shard_for(const struct store *store, uint32_t hash) {
    return store->shards[store_shard_of(store, hash)];
}

static bool holds_state(const struct store *store, uint32_t record, const state_word *state) {
    const state_word *held = store_record(store, record)->state;
    for (uint32_t word = 0; word < store->state_words; word++)
        if (held[word] != state[word])
            return false;
    return true;
}

uint32_t store_find_hashed(const struct store *store, const state_word *state, uint32_t hash) {
    const struct shard *shard = shard_for(store, hash);
    const uint32_t mask = shard->bucket_count - 1;
    for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
        const struct store_bucket bucket = shard->buckets[at];
        if (!bucket.record || (bucket.hash == hash && holds_state(store, bucket.record, state)))
            return bucket.record;
    }
}

struct lookup store_find(const struct store *store, const state_word *state) {
    const uint32_t hash = (uint32_t)XXH3_64bits(state, store->state_words * sizeof *state);
    return (struct lookup){state, hash, store_find_hashed(store, state, hash)};
}

void store_prefetch(const struct store *store, uint32_t hash) {
    const struct shard *shard = shard_for(store, hash);
    __builtin_prefetch(&shard->buckets[hash & (shard->bucket_count - 1)]);
}

static void put_bucket(struct store_bucket *buckets, uint32_t count, struct store_bucket bucket) {
    uint32_t at = bucket.hash & (count - 1);
    while (buckets[at].record)
        at = (at + 1) & (count - 1);
    buckets[at] = bucket;
}

static void grow_table(struct shard *shard) {
    struct pool *pool = shard->cursor.pool;
    if (shard->bucket_count > INT32_MAX)
        pool_fail(pool, FAULT_MEMORY, "the state store is full");
    const uint32_t count = 2 * shard->bucket_count;
    struct store_bucket *buckets = NEW_ARRAY(pool, struct store_bucket, count);
    for (uint32_t i = 0; i < shard->bucket_count; i++)
        if (shard->buckets[i].record)
            put_bucket(buckets, count, shard->buckets[i]);
    pool_release(pool, shard->buckets, shard->bucket_count * sizeof *buckets);
    shard->buckets = buckets;
    shard->bucket_count = count;
}

static void add_bucket(struct shard *shard, struct store_bucket bucket) {
    if (shard->record_count >= shard->bucket_count / 8 * 5)
        grow_table(shard);
    put_bucket(shard->buckets, shard->bucket_count, bucket);
    shard->record_count++;
}

struct shard *store_split(struct store *store, uint32_t count) {
    struct shard *whole = store->shards[0];
    store->shards = NEW_ARRAY(whole->cursor.pool, struct shard *, count);
    store->shard_count = count;
    return whole;
}

// Only the sum of the node counts matters, so the first shard takes them all.
void store_fill_shard(struct store *store, uint32_t index, struct pool *pool, const struct shard *whole) {
    struct shard *shard = store->shards[index] = create_shard(pool, FIRST_BUCKET_COUNT);
    shard->node_count = index == 0 ? whole->node_count : 0;
    for (uint32_t i = 0; i < whole->bucket_count; i++)
        if (whole->buckets[i].record && store_shard_of(store, whole->buckets[i].hash) == index)
            add_bucket(shard, whole->buckets[i]);
}

uint32_t store_add_record(struct store *store, struct lookup lookup, const struct frame *frame) {
    struct shard *shard = shard_for(store, lookup.hash);
    const size_t size = store->state_words * sizeof *lookup.state;
    const uint32_t handle = slab_allocate(&store->slab, &shard->cursor, offsetof(struct record, state) + size);
    struct record *record = store_record(store, handle);
    record->frame = frame;
    record->first_node = 0;
    memcpy(record->state, lookup.state, size);
    add_bucket(shard, (struct store_bucket){lookup.hash, handle});
    return handle;
}

static enum order compare(const struct store *store, const struct frame *frame, const uint8_t *a, const uint8_t *b) {
    const enum order order = code_compare(frame, a, b);
    return store->policy == STORE_EQUAL && order != ORDER_EQUAL ? ORDER_UNRELATED : order;
}

bool store_covers(const struct store *store, uint32_t record, const uint8_t *code) {
    const struct record *held = store_record(store, record);
    for (uint32_t node = held->first_node; node; node = store_node(store, node)->next)
        if (compare(store, held->frame, code, store_node(store, node)->code) & ORDER_BELOW)
            return true;
    return false;
}

// Returns whether the new code is still wanted, and removes the nodes that it covers.
static bool apply_covering(struct store *store, struct lookup lookup, const uint8_t *code, bool *overtakes) {
    struct record *record = store_record(store, lookup.record);
    for (uint32_t *link = &record->first_node; *link;) {
        struct node *node = store_node(store, *link);
        const enum order order = compare(store, record->frame, code, node->code);
        if (order & ORDER_BELOW)
            return false;
        if (order == ORDER_UNRELATED) {
            link = &node->next;
            continue;
        }
        *overtakes |= node->status == NODE_DONE;
        if (*link >= store->spared_below)
            node->status = NODE_COVERED;
        *link = node->next;
        shard_for(store, lookup.hash)->node_count--;
    }
    return true;
}

static bool apply_cycles(const struct store *store, const struct record *record, const uint8_t *code, uint32_t *equal) {
    for (uint32_t handle = record->first_node; handle; handle = store_node(store, handle)->next) {
        const struct node *node = store_node(store, handle);
        const enum order order = code_compare(record->frame, code, node->code);
        if ((order & ORDER_BELOW) && node->status == NODE_DONE) {
            *equal = 0;
            return false;
        }
        *equal = order == ORDER_EQUAL ? handle : *equal;
    }
    return !*equal;
}

struct insertion store_insert(struct store *store, struct lookup lookup, const uint8_t *code, uint32_t parent) {
    struct record *record = store_record(store, lookup.record);
    struct insertion insertion = {0};
    if (!(store->policy == STORE_CYCLES ? apply_cycles(store, record, code, &insertion.node)
                                        : apply_covering(store, lookup, code, &insertion.overtakes)))
        return insertion;
    struct shard *shard = shard_for(store, lookup.hash);
    insertion.node = slab_allocate(&store->slab, &shard->cursor, sizeof(struct node) + code_size(record->frame));
    struct node *node = store_node(store, insertion.node);
    *node = (struct node){record->first_node, lookup.record, parent, NODE_WAITING};
    memcpy(node->code, code, code_size(record->frame));
    record->first_node = insertion.node;
    shard->node_count++;
    return insertion;
}

void store_finish(struct store *store, uint32_t node) {
    struct node *finished = store_node(store, node);
    struct record *record = store_record(store, finished->record);
    for (uint32_t *link = &record->first_node; *link;) {
        struct node *other = store_node(store, *link);
        if (other != finished && other->status != NODE_OPEN &&
            (code_compare(record->frame, other->code, finished->code) & ORDER_BELOW)) {
            other->status = NODE_DONE;
            *link = other->next;
            store->shards[0]->node_count--;
        } else {
            link = &other->next;
        }
    }
    finished->status = NODE_DONE;
}

// A shard is missing if memory ran out during a split.
uint64_t store_record_count(const struct store *store) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < store->shard_count; i++)
        count += store->shards[i] ? store->shards[i]->record_count : 0;
    return count;
}

uint64_t store_node_count(const struct store *store) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < store->shard_count; i++)
        count += store->shards[i] ? store->shards[i]->node_count : 0;
    return count;
}
