#include "store/passed_list.h"

enum { FEW_ZONES = 5000, MANY_ZONES_PER_STATE = 4 };

void passed_init(struct passed_list *passed, struct pool *pool, const struct network *network,
                 enum passed_policy policy, bool has_local_zones) {
    *passed = (struct passed_list){policy, has_local_zones, .spared_below = 0};
    discrete_init(&passed->records, pool, network->state_words);
    slab_init(&passed->nodes, sizeof(struct node) + has_local_zones * sizeof(uint32_t), NODE_HANDLE_BITS);
    slab_init(&passed->blobs, SLAB_WORD, 32);
}

void passed_keep_origins(struct passed_list *passed) {
    passed->has_origins = true;
    slab_init(&passed->nodes, passed->nodes.unit + sizeof(struct origin), NODE_HANDLE_BITS);
}

struct writer *passed_add_writer(struct passed_list *passed, struct pool *owner, struct pool *pool) {
    struct writer *writer = NEW(pool, struct writer);
    *writer = (struct writer){.supply = {.pool = pool},
                              .records = {.slab = &passed->records.slab, .supply = &writer->supply},
                              .nodes = {.slab = &passed->nodes, .supply = &writer->supply},
                              .blobs = {.slab = &passed->blobs, .supply = &writer->supply},
                              .zones = {.shared = {.cursor = &writer->blobs}},
                              .lists = {.cursor = &writer->blobs}};
    PUSH(owner, &passed->writers, writer);
    return writer;
}

static struct node_list *list_of(const struct passed_list *passed, const struct record *record) {
    return atomic_load_explicit(&record->listed, memory_order_relaxed)
               ? slab_word_at(&passed->blobs, record_nodes(record))
               : NULL;
}

// Goes through the nodes of a record that may be related to a zone. A lone node has no list.
struct scan {
    const struct passed_list *passed;
    struct record *record;
    struct list_scan in_list;
    struct listed_node lone; // until it has been the current one
    struct listed_node current;
};

static inline struct scan begin_scan(const struct passed_list *passed, struct record *record,
                                     const struct coded_zone *zone) {
    struct node_list *list = list_of(passed, record);
    return (struct scan){passed, record, list_scan_begin(&passed->blobs, list, zone),
                         .lone = {list ? 0 : record_nodes(record), record_zone(record)}};
}

// Steps to the next one, and gives how the zone relates to it. ORDER_UNRELATED means that there is none.
static inline enum order scan_next(struct scan *scan) {
    const struct coded_zone *zone = scan->in_list.zone;
    while (scan->lone.node || list_scan_back(&scan->in_list)) {
        scan->current = scan->lone.node ? scan->lone : scan->in_list.list->items[scan->in_list.index];
        scan->lone.node = 0;
        const enum order order =
            scan->current.zone == zone->handle
                ? ORDER_EQUAL
                : code_compare(zone->shape, zone->code, passed_code(scan->passed, scan->current.zone));
        if (scan->passed->policy == POLICY_EQUAL ? order == ORDER_EQUAL : order != ORDER_UNRELATED)
            return order;
    }
    return ORDER_UNRELATED;
}

static struct node *scanned_node(const struct scan *scan) {
    return passed_node(scan->passed, scan->current.node);
}

static void scan_remove(const struct scan *scan, struct writer *writer) {
    writer->node_count--;
    if (scan->in_list.list)
        list_scan_remove(&scan->in_list);
    else
        atomic_store_explicit(&scan->record->nodes, 0, memory_order_release);
}

// Returns whether the new zone is still wanted, and removes the nodes that it covers.
static bool apply_covering(struct scan *scan, struct writer *writer, uint32_t *overtaken) {
    for (enum order order = scan_next(scan); order; order = scan_next(scan)) {
        if (order & ORDER_BELOW)
            return false;
        *overtaken = node_status(scanned_node(scan)) == NODE_DONE ? scan->current.node : *overtaken;
        if (scan->current.node >= scan->passed->spared_below)
            node_set_status(scanned_node(scan), NODE_COVERED);
        scan_remove(scan, writer);
    }
    return true;
}

static bool apply_cycles(struct scan *scan, uint32_t *equal) {
    for (enum order order = scan_next(scan); order; order = scan_next(scan)) {
        if ((order & ORDER_BELOW) && node_status(scanned_node(scan)) == NODE_DONE) {
            *equal = 0;
            return false;
        }
        *equal = order == ORDER_EQUAL ? scan->current.node : *equal;
    }
    return !*equal;
}

static void add_node(struct writer *writer, struct record *record, const struct frame *shape,
                     struct listed_node added) {
    const bool listed = atomic_load_explicit(&record->listed, memory_order_relaxed);
    uint32_t nodes = record_nodes(record);
    if (nodes && !listed) {
        nodes = node_list_append(&writer->lists, 0, shape, (struct listed_node){nodes, record_zone(record)});
    } else if (listed && ((const struct node_list *)slab_word_at(writer->blobs.slab, nodes))->count == 0) {
        node_list_release(&writer->lists, nodes); // small zones often come before one that covers them all
        nodes = 0;
    }
    atomic_store_explicit(&record->nodes, nodes ? node_list_append(&writer->lists, nodes, shape, added) : added.node,
                          memory_order_release);
    atomic_store_explicit(&record->listed, nodes != 0, memory_order_release);
    atomic_store_explicit(&record->zone, added.zone, memory_order_release);
    writer->node_count++;
}

static uint32_t create_node(struct passed_list *passed, struct writer *writer, uint32_t record, uint32_t parent,
                            uint32_t zone) {
    const uint32_t spare = writer->spare_nodes;
    const uint32_t handle = spare ? spare : slab_allocate(&writer->nodes, 1);
    struct node *node = passed_node(passed, handle);
    writer->spare_nodes = spare ? node->record : 0;
    node->record = record;
    node->zone = zone;
    node_link(node, parent, NODE_WAITING);
    if (passed->has_local_zones)
        *node->local_zone = 0;
    return handle;
}

void passed_discard(struct passed_list *passed, struct writer *writer, uint32_t node) {
    if (passed->spared_below) // which needs handles in the order of their levels
        return;
    passed_node(passed, node)->record = writer->spare_nodes;
    writer->spare_nodes = node;
}

bool passed_add_record(struct passed_list *passed, struct writer *writer, const state_word *state, uint32_t layout,
                       struct coded_zone *zone, struct lookup *lookup) {
    zone_keeper_store(&writer->zones, zone);
    return discrete_add(&passed->records, writer, state, layout, zone->handle, lookup);
}

struct insertion passed_insert(struct passed_list *passed, struct writer *writer, uint32_t record,
                               struct coded_zone *zone, uint32_t parent) {
    struct insertion insertion = {0};
    struct record *holder = passed_record(passed, record);
    const struct node_list *list = list_of(passed, holder);
    if (list && passed->policy != POLICY_CYCLES && node_list_soon_has(list, zone->handle))
        return insertion;
    if (record_nodes(holder)) {
        struct scan scan = begin_scan(passed, holder, zone);
        if (!(passed->policy == POLICY_CYCLES ? apply_cycles(&scan, &insertion.node)
                                              : apply_covering(&scan, writer, &insertion.overtaken)))
            return insertion;
    }
    zone_keeper_use(&writer->zones, zone);
    insertion.node = create_node(passed, writer, record, parent, zone->handle);
    add_node(writer, holder, zone->shape, (struct listed_node){insertion.node, zone->handle});
    return insertion;
}

void passed_replace(struct passed_list *passed, struct writer *writer, struct node *node, struct coded_zone *zone) {
    if (!blob_at(&passed->blobs, node->zone)->shared) {
        memcpy(stored_zone_at(&passed->blobs, node->zone)->code, zone->code, code_size(zone->shape));
        return;
    }
    zone_keeper_store(&writer->zones, zone);
    node->zone = zone->handle;
    atomic_store_explicit(&passed_record(passed, node->record)->zone, zone->handle, memory_order_release);
}

void passed_finish(struct passed_list *passed, struct writer *writer, uint32_t node) {
    struct node *finished = passed_node(passed, node);
    const struct coded_zone zone = coded_zone_at(&passed->blobs, finished->zone);
    struct scan scan = begin_scan(passed, passed_record(passed, finished->record), &zone);
    for (enum order order = scan_next(&scan); order; order = scan_next(&scan)) {
        if (scan.current.node != node && (order & ORDER_ABOVE) && node_status(scanned_node(&scan)) != NODE_OPEN) {
            node_set_status(scanned_node(&scan), NODE_DONE);
            scan_remove(&scan, writer);
        }
    }
    node_set_status(finished, NODE_DONE);
}

uint32_t passed_some_node(const struct passed_list *passed, uint32_t record) {
    const struct node_list *list = list_of(passed, passed_record(passed, record));
    if (!list)
        return record_nodes(passed_record(passed, record));
    return list->count ? LAST(list).node : 0;
}

bool passed_is_crowded(const struct passed_list *passed) {
    return passed_node_count(passed) > FEW_ZONES + MANY_ZONES_PER_STATE * discrete_count(&passed->records);
}

uint64_t passed_node_count(const struct passed_list *passed) {
    int64_t count = 0;
    FOR_EACH (writer, &passed->writers)
        count += (*writer)->node_count;
    return (uint64_t)count;
}
