#include "verify/store.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    CACHE_LINE = 64,
    FIRST_BUCKET_COUNT = 256,
    FIRST_LIST_ORDER = 1,
    SIFTED_AT_ONCE = 32,
    FEW_ZONES = 5000,
    MANY_ZONES_PER_STATE = 4
};

// The sketches lie side by side, so that most nodes of a state are ruled out without touching them. The nodes follow.
struct list {
    uint32_t order, next_spare; // the first is the logarithm of the capacity
    uint64_t sketches[];
};

static uint32_t *nodes_of(struct list *list) {
    return (uint32_t *)(list->sketches + ((size_t)1 << list->order));
}

static struct shard *create_shard(struct pool *pool, uint32_t bucket_count) {
    struct shard *shard = NEW(pool, struct shard);
    *shard = (struct shard){
        {.pool = pool}, NEW_ARRAY(pool, struct store_bucket, bucket_count), bucket_count, .record_count = 0};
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

static uint32_t store_find_hashed(const struct store *store, const state_word *state, uint32_t hash) {
    const struct shard *shard = shard_for(store, hash);
    const uint32_t mask = shard->bucket_count - 1;
    for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
        const struct store_bucket bucket = shard->buckets[at];
        if (!bucket.record || (bucket.hash == hash && holds_state(store, bucket.record, state)))
            return bucket.record;
    }
}

uint32_t store_hash(const struct store *store, const state_word *state) {
    return (uint32_t)XXH3_64bits(state, store->state_words * sizeof *state);
}

struct lookup store_find_probed(const struct store *store, const state_word *state, struct probe probe) {
    const bool right = probe.record && holds_state(store, probe.record, state);
    return (struct lookup){state, probe.hash, right ? probe.record : store_find_hashed(store, state, probe.hash)};
}

struct lookup store_find(const struct store *store, const state_word *state) {
    const uint32_t hash = store_hash(store, state);
    return (struct lookup){state, hash, store_find_hashed(store, state, hash)};
}

// The first record with this hash, or 0.
static uint32_t likely_record(const struct shard *shard, uint32_t hash) {
    uint32_t at = hash & (shard->bucket_count - 1);
    while (shard->buckets[at].record && shard->buckets[at].hash != hash)
        at = (at + 1) & (shard->bucket_count - 1);
    return shard->buckets[at].record;
}

void store_prefetch_buckets(const struct store *store, const struct probe *probes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const struct shard *shard = shard_for(store, probes[i].hash);
        __builtin_prefetch(&shard->buckets[probes[i].hash & (shard->bucket_count - 1)]);
    }
}

void store_prefetch_records(const struct store *store, struct probe *probes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        probes[i].record = likely_record(shard_for(store, probes[i].hash), probes[i].hash);
        if (probes[i].record)
            __builtin_prefetch(store_record(store, probes[i].record));
    }
}

static inline void prefetch_lines(const void *address, size_t count) {
    for (size_t line = 0; line < count; line++)
        __builtin_prefetch((const char *)address + line * CACHE_LINE);
}

void store_prefetch_zones(const struct store *store, const struct probe *probes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const struct record *record = probes[i].record ? store_record(store, probes[i].record) : NULL;
        if (!record || !record->zones)
            continue;
        prefetch_lines(record->frame, sizeof(struct frame) / CACHE_LINE + 2);
        prefetch_lines(slab_at(&store->slab, record->zones), 2);
    }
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
    *record = (struct record){.frame = frame};
    memcpy(record->state, lookup.state, size);
    add_bucket(shard, (struct store_bucket){lookup.hash, handle});
    return handle;
}

// A code, to be compared with each node of a record, from the last to the first. A lone node has no list.
struct scan {
    const struct store *store;
    const struct frame *frame;
    const uint8_t *code;
    struct list *list;
    const uint32_t *nodes;
    uint64_t sketch, open; // the second has a bit for each node from `sifted` on that is yet to be compared
    uint32_t sifted, first_unseen;
};

static inline void begin_scan(struct scan *scan, const struct store *store, const struct record *record,
                              const uint8_t *code) {
    *scan = (struct scan){store, record->frame, code, .nodes = &record->zones, .open = record->count};
    if (!record->listed)
        return;
    scan->list = slab_at(&store->slab, record->zones);
    scan->nodes = nodes_of(scan->list);
    scan->sketch = signature_sketch(record->frame->form, code);
    scan->open = 0;
    scan->sifted = record->count;
}

// Steps back to the next node that the sketches leave open. False if there is none.
static inline bool scan_back(struct scan *scan, uint32_t *index) {
    do {
        while (!scan->open) {
            if (scan->sifted == 0)
                return false;
            const uint32_t count = scan->sifted < SIFTED_AT_ONCE ? scan->sifted : SIFTED_AT_ONCE;
            scan->sifted -= count;
            scan->open = signature_sift(scan->sketch, scan->list->sketches + scan->sifted, count);
        }
        const uint32_t bit = 63 - (uint32_t)__builtin_clzll(scan->open);
        scan->open ^= (uint64_t)1 << bit;
        *index = scan->sifted + bit;
    } while (scan->nodes[*index] < scan->first_unseen);
    return true;
}

static inline enum order scan_order(const struct scan *scan, uint32_t index) {
    const enum order order = code_compare(scan->frame, scan->code, store_node(scan->store, scan->nodes[index])->code);
    return scan->store->policy == STORE_EQUAL && order != ORDER_EQUAL ? ORDER_UNRELATED : order;
}

static void remove_entry(struct shard *shard, struct record *record, const struct scan *scan, uint32_t index) {
    record->count--;
    shard->node_count--;
    if (!scan->list)
        return;
    scan->list->sketches[index] = scan->list->sketches[record->count];
    nodes_of(scan->list)[index] = scan->nodes[record->count];
}

enum order store_survey(const struct store *store, uint32_t record, const uint8_t *code) {
    struct scan scan;
    begin_scan(&scan, store, store_record(store, record), code);
    for (uint32_t i = 0; scan_back(&scan, &i);) {
        // No node covers another, so a code that covers one is covered by none.
        const enum order order = scan_order(&scan, i);
        if (order != ORDER_UNRELATED)
            return order;
    }
    return ORDER_UNRELATED;
}

// Returns whether the new code is still wanted, and removes the nodes that it covers.
static bool apply_covering(struct shard *shard, struct record *record, struct scan *scan, uint32_t *overtaken) {
    for (uint32_t i = 0; scan_back(scan, &i);) {
        const enum order order = scan_order(scan, i);
        if (order == ORDER_UNRELATED)
            continue;
        if (order & ORDER_BELOW)
            return false;
        struct node *node = store_node(scan->store, scan->nodes[i]);
        *overtaken = node->status == NODE_DONE ? scan->nodes[i] : *overtaken;
        if (scan->nodes[i] >= scan->store->spared_below)
            node->status = NODE_COVERED;
        remove_entry(shard, record, scan, i);
    }
    return true;
}

static bool apply_cycles(struct scan *scan, uint32_t *equal) {
    for (uint32_t i = 0; scan_back(scan, &i);) {
        const enum order order = scan_order(scan, i);
        if ((order & ORDER_BELOW) && store_node(scan->store, scan->nodes[i])->status == NODE_DONE) {
            *equal = 0;
            return false;
        }
        *equal = order == ORDER_EQUAL ? scan->nodes[i] : *equal;
    }
    return !*equal;
}

static struct list *give_list(struct store *store, struct shard *shard, struct record *record, uint32_t order) {
    const uint32_t spare = shard->spare_lists[order];
    record->zones = spare ? spare
                          : slab_allocate(&store->slab, &shard->cursor,
                                          sizeof(struct list) + ((sizeof(uint64_t) + sizeof(uint32_t)) << order));
    record->listed = true;
    struct list *list = slab_at(&store->slab, record->zones);
    shard->spare_lists[order] = spare ? list->next_spare : 0;
    list->order = order;
    return list;
}

static void put_entry(const struct store *store, struct list *list, uint32_t index, uint32_t node) {
    list->sketches[index] = signature_sketch(store_record_of(store, node)->frame->form, store_node(store, node)->code);
    nodes_of(list)[index] = node;
}

static void add_entry(struct store *store, struct shard *shard, struct record *record, uint32_t node) {
    const uint32_t held = record->zones;
    if (!record->listed && record->count == 1)
        put_entry(store, give_list(store, shard, record, FIRST_LIST_ORDER), 0, held);
    struct list *list = record->listed ? slab_at(&store->slab, record->zones) : NULL;
    if (list && record->count == 1U << list->order) {
        struct list *full = list;
        list = give_list(store, shard, record, full->order + 1);
        memcpy(list->sketches, full->sketches, record->count * sizeof *list->sketches);
        memcpy(nodes_of(list), nodes_of(full), record->count * sizeof(uint32_t));
        full->next_spare = shard->spare_lists[full->order];
        shard->spare_lists[full->order] = held;
    }
    if (list)
        put_entry(store, list, record->count, node);
    else
        record->zones = node;
    record->count++;
    shard->node_count++;
}

struct insertion store_insert(struct store *store, struct lookup lookup, const uint8_t *code, uint32_t parent,
                              uint32_t first_unseen) {
    struct record *record = store_record(store, lookup.record);
    struct shard *shard = shard_for(store, lookup.hash);
    struct insertion insertion = {0};
    struct scan scan;
    begin_scan(&scan, store, record, code);
    scan.first_unseen = first_unseen;
    if (!(store->policy == STORE_CYCLES ? apply_cycles(&scan, &insertion.node)
                                        : apply_covering(shard, record, &scan, &insertion.overtaken)))
        return insertion;
    insertion.node = slab_allocate(&store->slab, &shard->cursor, sizeof(struct node) + code_size(record->frame));
    struct node *node = store_node(store, insertion.node);
    *node = (struct node){lookup.record, parent, NODE_WAITING};
    memcpy(node->code, code, code_size(record->frame));
    add_entry(store, shard, record, insertion.node);
    return insertion;
}

void store_finish(struct store *store, uint32_t node) {
    struct node *finished = store_node(store, node);
    struct record *record = store_record(store, finished->record);
    struct scan scan;
    begin_scan(&scan, store, record, finished->code);
    for (uint32_t i = 0; scan_back(&scan, &i);) {
        struct node *other = store_node(store, scan.nodes[i]);
        if (other != finished && (scan_order(&scan, i) & ORDER_ABOVE) && other->status != NODE_OPEN) {
            other->status = NODE_DONE;
            remove_entry(store->shards[0], record, &scan, i);
        }
    }
    finished->status = NODE_DONE;
}

bool store_is_crowded(const struct store *store) {
    return store_node_count(store) > FEW_ZONES + MANY_ZONES_PER_STATE * store_record_count(store);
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
