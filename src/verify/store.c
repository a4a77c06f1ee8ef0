#include "verify/store.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_BUCKET_COUNT = 256 };

void store_init(struct store *store, struct pool *pool, const struct network *network, const struct frames *frames,
                enum store_policy policy) {
    *store = (struct store){
        .pool = pool,
        .frames = frames,
        .policy = policy,
        .state_words = network->state_words,
        .slab = {.pool = pool},
        .buckets = NEW_ARRAY(pool, struct store_bucket, FIRST_BUCKET_COUNT),
        .bucket_count = FIRST_BUCKET_COUNT,
    };
}

static uint32_t hash_state(const struct store *store, const state_word *state) {
    return (uint32_t)XXH3_64bits(state, store->state_words * sizeof *state);
}

static bool holds_state(const struct store *store, uint32_t record, const state_word *state) {
    const state_word *held = store_record(store, record)->state;
    for (uint32_t word = 0; word < store->state_words; word++)
        if (held[word] != state[word])
            return false;
    return true;
}

uint32_t store_find(const struct store *store, const state_word *state) {
    const uint32_t hash = hash_state(store, state);
    const uint32_t mask = store->bucket_count - 1;
    for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
        const struct store_bucket bucket = store->buckets[at];
        if (!bucket.record || (bucket.hash == hash && holds_state(store, bucket.record, state)))
            return bucket.record;
    }
}

static void put_bucket(struct store_bucket *buckets, uint32_t count, struct store_bucket bucket) {
    uint32_t at = bucket.hash & (count - 1);
    while (buckets[at].record)
        at = (at + 1) & (count - 1);
    buckets[at] = bucket;
}

static void grow_table(struct store *store) {
    if (store->bucket_count > INT32_MAX)
        pool_fail(store->pool, FAULT_MEMORY, "the state store is full");
    const uint32_t count = 2 * store->bucket_count;
    struct store_bucket *buckets = NEW_ARRAY(store->pool, struct store_bucket, count);
    for (uint32_t i = 0; i < store->bucket_count; i++)
        if (store->buckets[i].record)
            put_bucket(buckets, count, store->buckets[i]);
    pool_release(store->pool, store->buckets, store->bucket_count * sizeof *buckets);
    store->buckets = buckets;
    store->bucket_count = count;
}

uint32_t store_add_record(struct store *store, const state_word *state, const struct frame *frame) {
    if (store->records.count >= store->bucket_count / 4 * 3)
        grow_table(store);
    const uint32_t handle = slab_allocate(&store->slab, sizeof(struct record) + store->state_words * sizeof *state);
    struct record *record = store_record(store, handle);
    *record = (struct record){frame->number, 0};
    memcpy(record->state, state, store->state_words * sizeof *state);
    put_bucket(store->buckets, store->bucket_count, (struct store_bucket){hash_state(store, state), handle});
    PUSH(store->pool, &store->records, handle);
    return handle;
}

static size_t cell_bytes(const struct frame *frame) {
    return frame->diagonals.count * sizeof(uint16_t);
}

static enum order compare_nodes(const struct frame *frame, const uint8_t *a, const uint8_t *b) {
    if (frame->diagonals.count && memcmp(a + frame->form.size, b + frame->form.size, cell_bytes(frame)) != 0)
        return ORDER_UNRELATED;
    return signature_compare(&frame->form, a, b);
}

// Returns whether the new signature is still wanted, and removes the nodes that it covers.
static bool apply_covering(struct store *store, struct record *record, const struct frame *frame) {
    for (uint32_t *link = &record->first_node; *link;) {
        struct node *node = store_node(store, *link);
        const enum order order = compare_nodes(frame, store->signature.items, node->signature);
        if (order & ORDER_BELOW)
            return false;
        if (order == ORDER_UNRELATED) {
            link = &node->next;
            continue;
        }
        if (*link >= store->spared_below)
            node->status = NODE_COVERED;
        *link = node->next;
        store->node_count--;
    }
    return true;
}

static bool apply_exact(struct store *store, const struct record *record, const struct frame *frame) {
    uint32_t equal = 0;
    for (uint32_t handle = record->first_node; handle; handle = store_node(store, handle)->next) {
        const struct node *node = store_node(store, handle);
        const enum order order = compare_nodes(frame, store->signature.items, node->signature);
        if ((order & ORDER_BELOW) && node->status == NODE_DONE)
            return false;
        equal = order == ORDER_EQUAL ? handle : equal;
    }
    if (equal)
        PUSH(store->pool, &store->added, equal);
    return !equal;
}

struct insertion {
    struct store *store;
    const struct frame *frame;
    uint32_t record, parent;
};

static void insert_cell(const struct insertion *insertion, const struct zone *zone) {
    struct store *store = insertion->store;
    const struct frame *frame = insertion->frame;
    struct record *record = store_record(store, insertion->record);
    const size_t size = frame->form.size + cell_bytes(frame);
    RESERVE(store->pool, &store->signature, size + SIGNATURE_SLACK);
    signature_encode(&frame->form, zone, store->signature.items);
    if (frame->diagonals.count)
        memcpy(store->signature.items + frame->form.size, store->cells.items, cell_bytes(frame));
    if (!(store->policy == STORE_COVERING ? apply_covering(store, record, frame) : apply_exact(store, record, frame)))
        return;
    const uint32_t handle = slab_allocate(&store->slab, sizeof(struct node) + size);
    struct node *node = store_node(store, handle);
    *node = (struct node){record->first_node, insertion->record, insertion->parent, NODE_WAITING};
    memcpy(node->signature, store->signature.items, size);
    record->first_node = handle;
    store->node_count++;
    PUSH(store->pool, &store->added, handle);
}

// Cell i of a diagonal lies beyond cut i - 1 and within cut i.
static bool constrain_to_cell(const struct frame *frame, const struct diagonal *diagonal, uint32_t cell,
                              struct zone *zone) {
    const uint32_t left = frame->places[diagonal->left];
    const uint32_t right = frame->places[diagonal->right];
    const bound_t *cuts = diagonal->cuts.items;
    return (cell == 0 || zone_constrain(zone, constraint_negate(constraint_make(left, right, cuts[cell - 1])))) &&
           (cell == diagonal->cuts.count || zone_constrain(zone, constraint_make(left, right, cuts[cell])));
}

static void split(const struct insertion *insertion, const struct zone *zone, uint32_t next) {
    const struct frame *frame = insertion->frame;
    if (next == frame->diagonals.count) {
        insert_cell(insertion, zone);
        return;
    }
    pool_poll(insertion->store->pool);
    const struct diagonal *diagonal = frame->diagonals.items[next];
    struct zone *part = zone_clone(zone);
    for (uint32_t cell = 0; cell <= diagonal->cuts.count; cell++) {
        const bound_t cut = cell < diagonal->cuts.count ? diagonal->cuts.items[cell] : BOUND_INFINITY;
        const struct constraint within = frame_place(frame, constraint_make(diagonal->left, diagonal->right, cut));
        if (cut != BOUND_INFINITY && !zone_admits(zone, within))
            continue;
        zone_assign(part, zone);
        insertion->store->cells.items[next] = (uint16_t)cell;
        if (constrain_to_cell(frame, diagonal, cell, part))
            split(insertion, part, next + 1);
        if (zone_implies(zone, within))
            break;
    }
    zone_drop(part);
}

void store_add_zone(struct store *store, uint32_t record, const struct zone *zone, uint32_t parent) {
    const struct insertion insertion = {store, store_frame(store, record), record, parent};
    store->added.count = 0;
    RESERVE(store->pool, &store->cells, insertion.frame->diagonals.count);
    split(&insertion, zone, 0);
}

void store_finish(struct store *store, uint32_t node) {
    struct node *finished = store_node(store, node);
    const struct frame *frame = store_frame(store, finished->record);
    for (uint32_t *link = &store_record(store, finished->record)->first_node; *link;) {
        struct node *other = store_node(store, *link);
        if (other != finished && other->status != NODE_OPEN &&
            (compare_nodes(frame, other->signature, finished->signature) & ORDER_BELOW)) {
            other->status = NODE_DONE;
            *link = other->next;
            store->node_count--;
        } else {
            link = &other->next;
        }
    }
    finished->status = NODE_DONE;
}

void store_decode(const struct store *store, uint32_t node, struct zone *zone) {
    const struct node *stored = store_node(store, node);
    const struct frame *frame = store_frame(store, stored->record);
    signature_decode(&frame->form, stored->signature, zone);
    for (uint32_t i = 0; i < frame->diagonals.count; i++) {
        uint16_t cell = 0;
        memcpy(&cell, stored->signature + frame->form.size + i * sizeof cell, sizeof cell);
        constrain_to_cell(frame, frame->diagonals.items[i], cell, zone);
    }
}
