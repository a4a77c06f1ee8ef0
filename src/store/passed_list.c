#include "store/passed_list.h"

#include "store/zone_boxes.h"

enum { FIRST_LIST_ORDER = 1, BOXED_ORDER = 8, FEW_ZONES = 5000, MANY_ZONES_PER_STATE = 4 };

// The sketches lie side by side, so that most nodes of a state are ruled out without touching them. The nodes follow,
// and in a list of BOXED_ORDER or more the handle of its boxes.
struct list {
    uint32_t order; // the logarithm of the capacity
    union {
        uint32_t count, next_spare;
    };
    uint64_t sketches[];
};

static uint32_t *nodes_of(struct list *list) {
    return (uint32_t *)(list->sketches + ((size_t)1 << list->order));
}

static struct list *list_of(const struct passed_list *passed, const struct record *record) {
    return record->listed ? slab_at(&passed->records.slab, record_zones(record)) : NULL;
}

static struct zone_boxes boxes_of(const struct passed_list *passed, const struct record *record, struct list *list) {
    return (struct zone_boxes){record->frame->form, slab_at(&passed->records.slab, nodes_of(list)[1U << list->order]),
                               list->order};
}

static void note_in_boxes(const struct passed_list *passed, const struct record *record, struct list *list,
                          uint32_t index, bool appended) {
    if (list->order >= BOXED_ORDER)
        zone_boxes_note(boxes_of(passed, record, list), index,
                        passed_code(passed, passed_node(passed, nodes_of(list)[index])), appended);
}

static void set_zones(struct record *record, uint32_t zones) {
    atomic_store_explicit(&record->zones, zones, memory_order_release);
}

void passed_init(struct passed_list *passed, struct pool *pool, const struct network *network,
                 enum passed_policy policy) {
    *passed = (struct passed_list){.policy = policy};
    discrete_init(&passed->records, pool, network->state_words);
}

struct writer *passed_add_writer(struct passed_list *passed, struct pool *owner, struct pool *pool) {
    struct writer *writer = NEW(pool, struct writer);
    writer->cursor.pool = pool;
    PUSH(owner, &passed->writers, writer);
    return writer;
}

static inline void prefetch_lines(const void *address, size_t count) {
    for (size_t line = 0; line < count; line++)
        __builtin_prefetch((const char *)address + line * CACHE_LINE);
}

void passed_prefetch(const struct passed_list *passed, const struct lookup *lookups, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (!lookups[i].record)
            continue;
        const struct record *record = passed_record(passed, lookups[i].record);
        prefetch_lines(record->frame, sizeof(struct frame) / CACHE_LINE + 2);
        const uint32_t zones = record_zones(record);
        if (zones)
            prefetch_lines(slab_at(&passed->records.slab, zones), 2);
    }
}

// A code, to be compared with each node of a record, from the last to the first. A lone node has no list.
struct scan {
    const struct passed_list *passed;
    struct record *record;
    const uint8_t *code;
    struct list *list;
    uint64_t sketch, open; // the second has a bit for each node from `sifted` on that is yet to be compared
    uint32_t sifted;

    // The current one.
    uint32_t index, handle;
    struct node *node;
};

static inline struct scan begin_scan(const struct passed_list *passed, struct record *record, const uint8_t *code) {
    struct scan scan = {passed, record, code, list_of(passed, record), .handle = record_zones(record)};
    if (scan.list) {
        scan.sketch = signature_sketch(record->frame->form, code);
        scan.sifted = scan.list->count;
    } else {
        scan.open = scan.handle != 0;
    }
    return scan;
}

// Steps back to the next node that the sketches leave open. False if there is none.
static inline bool scan_back(struct scan *scan) {
    while (!scan->open) {
        if (scan->sifted && scan->list->order >= BOXED_ORDER)
            scan->sifted = zone_boxes_skip(boxes_of(scan->passed, scan->record, scan->list), scan->sifted, scan->code);
        if (scan->sifted == 0)
            return false;
        const uint32_t count = (scan->sifted - 1) % ZONES_IN_A_BOX + 1;
        scan->sifted -= count;
        scan->open = signature_sift(scan->sketch, scan->list->sketches + scan->sifted, count);
    }
    const uint32_t bit = 63 - (uint32_t)__builtin_clzll(scan->open);
    scan->open ^= (uint64_t)1 << bit;
    scan->index = scan->sifted + bit;
    scan->handle = scan->list ? nodes_of(scan->list)[scan->index] : scan->handle;
    scan->node = passed_node(scan->passed, scan->handle);
    return true;
}

static inline enum order scan_order(const struct scan *scan) {
    const enum order order = code_compare(scan->record->frame, scan->code, passed_code(scan->passed, scan->node));
    return scan->passed->policy == POLICY_EQUAL && order != ORDER_EQUAL ? ORDER_UNRELATED : order;
}

static void scan_remove(const struct scan *scan, struct writer *writer) {
    struct list *list = scan->list;
    writer->node_count--;
    if (!list) {
        set_zones(scan->record, 0);
        return;
    }
    list->count--;
    list->sketches[scan->index] = list->sketches[list->count];
    nodes_of(list)[scan->index] = nodes_of(list)[list->count];
    if (scan->index < list->count)
        note_in_boxes(scan->passed, scan->record, list, scan->index, false);
}

// Returns whether the new code is still wanted, and removes the nodes that it covers.
static bool apply_covering(struct scan *scan, struct writer *writer, uint32_t *overtaken) {
    while (scan_back(scan)) {
        const enum order order = scan_order(scan);
        if (order == ORDER_UNRELATED)
            continue;
        if (order & ORDER_BELOW)
            return false;
        *overtaken = node_status(scan->node) == NODE_DONE ? scan->handle : *overtaken;
        if (scan->handle >= scan->passed->spared_below)
            node_set_status(scan->node, NODE_COVERED);
        scan_remove(scan, writer);
    }
    return true;
}

static bool apply_cycles(struct scan *scan, uint32_t *equal) {
    while (scan_back(scan)) {
        const enum order order = scan_order(scan);
        if ((order & ORDER_BELOW) && node_status(scan->node) == NODE_DONE) {
            *equal = 0;
            return false;
        }
        *equal = order == ORDER_EQUAL ? scan->handle : *equal;
    }
    return !*equal;
}

static struct list *give_list(struct passed_list *passed, struct writer *writer, struct record *record,
                              uint32_t order) {
    struct slab *slab = &passed->records.slab;
    const bool boxed = order >= BOXED_ORDER;
    const size_t size =
        sizeof(struct list) + ((sizeof(uint64_t) + sizeof(uint32_t)) << order) + boxed * sizeof(uint32_t);
    const uint32_t boxes =
        boxed ? slab_allocate(slab, &writer->cursor, zone_boxes_size(record->frame->form, order)) : 0;
    const uint32_t spare = writer->spare_lists[order];
    const uint32_t handle = spare ? spare : slab_allocate(slab, &writer->cursor, size);
    struct list *list = slab_at(slab, handle);
    writer->spare_lists[order] = spare ? list->next_spare : 0;
    list->order = order;
    list->count = 0;
    if (boxed)
        nodes_of(list)[1U << order] = boxes;
    record->listed = true;
    set_zones(record, handle);
    return list;
}

static void append(const struct passed_list *passed, const struct record *record, struct list *list, uint32_t node) {
    list->sketches[list->count] = signature_sketch(record->frame->form, passed_code(passed, passed_node(passed, node)));
    nodes_of(list)[list->count] = node;
    note_in_boxes(passed, record, list, list->count++, true);
}

static void add_node(struct passed_list *passed, struct writer *writer, struct record *record, uint32_t node) {
    const uint32_t held = record_zones(record);
    struct list *list = list_of(passed, record);
    if (!list && held) {
        list = give_list(passed, writer, record, FIRST_LIST_ORDER);
        append(passed, record, list, held);
    } else if (list && list->count == 1U << list->order) {
        struct list *full = list;
        list = give_list(passed, writer, record, full->order + 1);
        list->count = full->count;
        memcpy(list->sketches, full->sketches, full->count * sizeof *list->sketches);
        memcpy(nodes_of(list), nodes_of(full), full->count * sizeof(uint32_t));
        for (uint32_t index = 0; index < list->count; index++)
            note_in_boxes(passed, record, list, index, true);
        full->next_spare = writer->spare_lists[full->order];
        writer->spare_lists[full->order] = held;
    }
    if (list)
        append(passed, record, list, node);
    else
        set_zones(record, node);
    writer->node_count++;
}

// A code that is not shared lies right behind its node.
static uint32_t create_node(struct passed_list *passed, struct writer *writer, uint32_t record, uint32_t parent,
                            const uint8_t *code, uint32_t size) {
    struct slab *slab = &passed->records.slab;
    struct known_code *known = shared_codes_find(&writer->codes, writer->cursor.pool, slab, code, size);
    const uint32_t shared = known ? known->handle : 0;
    const uint32_t units = (uint32_t)(sizeof(struct node) / SLAB_UNIT) + passed->has_local_zones;
    const uint32_t handle = slab_allocate(slab, &writer->cursor, (size_t)units * SLAB_UNIT + (shared ? 0 : size));
    struct node *node = passed_node(passed, handle);
    *node = (struct node){record, parent, NODE_WAITING, !known, shared ? shared : handle + units};
    if (passed->has_local_zones)
        *node->local_zone = 0;
    if (!shared)
        memcpy(passed_code(passed, node), code, size);
    if (known)
        known->handle = node->code;
    return handle;
}

struct insertion passed_insert(struct passed_list *passed, struct writer *writer, uint32_t record, const uint8_t *code,
                               uint32_t parent) {
    struct insertion insertion = {0};
    struct scan scan = begin_scan(passed, passed_record(passed, record), code);
    if (!(passed->policy == POLICY_CYCLES ? apply_cycles(&scan, &insertion.node)
                                          : apply_covering(&scan, writer, &insertion.overtaken)))
        return insertion;
    insertion.node = create_node(passed, writer, record, parent, code, code_size(scan.record->frame));
    add_node(passed, writer, scan.record, insertion.node);
    return insertion;
}

void passed_replace(struct passed_list *passed, struct writer *writer, struct node *node, const uint8_t *code) {
    struct slab *slab = &passed->records.slab;
    const uint32_t size = code_size(passed_record(passed, node->record)->frame);
    struct known_code *known =
        node->owns_code ? NULL : shared_codes_find(&writer->codes, writer->cursor.pool, slab, code, size);
    if (known && known->handle) {
        node->code = known->handle;
        return;
    }
    node->code = node->owns_code ? node->code : slab_allocate(slab, &writer->cursor, size);
    node->owns_code = !known;
    memcpy(passed_code(passed, node), code, size);
    if (known)
        known->handle = node->code;
}

void passed_finish(struct passed_list *passed, struct writer *writer, uint32_t node) {
    struct node *finished = passed_node(passed, node);
    struct scan scan = begin_scan(passed, passed_record(passed, finished->record), passed_code(passed, finished));
    while (scan_back(&scan)) {
        if (scan.node != finished && (scan_order(&scan) & ORDER_ABOVE) && node_status(scan.node) != NODE_OPEN) {
            node_set_status(scan.node, NODE_DONE);
            scan_remove(&scan, writer);
        }
    }
    node_set_status(finished, NODE_DONE);
}

uint32_t passed_some_node(const struct passed_list *passed, uint32_t record) {
    struct list *list = list_of(passed, passed_record(passed, record));
    if (!list)
        return record_zones(passed_record(passed, record));
    return list->count ? nodes_of(list)[list->count - 1] : 0;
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
