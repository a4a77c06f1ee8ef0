#include "store/node_list.h"

#include "store/zone_boxes.h"

enum { FIRST_ORDER = 1, OWN_PIVOT_ORDER = 5, BOXED_ORDER = 11, ARRANGED_ORDER = 9 };

static uint64_t *sketches_of(struct node_list *list) {
    return (uint64_t *)(list->items + ((size_t)1 << list->order));
}

// What follows the sketches. The first two are handles.
struct index {
    uint32_t pivot;    // a stored zone, or what looks like one
    uint32_t boxes;    // or 0
    uint32_t arranged; // the count when some of the list last was
};

static struct index *index_of(struct node_list *list) {
    return (struct index *)(sketches_of(list) + ((size_t)1 << list->order));
}

static struct zone_boxes boxes_of(const struct slab *slab, struct node_list *list, const struct frame *shape) {
    return (struct zone_boxes){shape->form, slab_word_at(slab, index_of(list)->boxes), list->order};
}

uint64_t node_list_sketch(const struct slab *slab, struct node_list *list, const struct frame *shape,
                          const uint8_t *code) {
    return signature_sketch(shape->form, code, stored_zone_at(slab, index_of(list)->pivot)->code);
}

static uint32_t create_list(struct list_maker *maker, uint32_t order) {
    const bool sketched = order >= SKETCHED_ORDER;
    const size_t item_size = sizeof(struct listed_node) + sketched * sizeof(uint64_t);
    const size_t size = sizeof(struct node_list) + (item_size << order) + sketched * sizeof(struct index);
    const uint32_t spare = maker->spares[order];
    const uint32_t handle = spare ? spare : slab_allocate(maker->cursor, slab_words(size));
    struct node_list *list = slab_word_at(maker->cursor->slab, handle);
    maker->spares[order] = spare ? list->next_spare : 0;
    list->order = order;
    list->count = 0;
    return handle;
}

// One of its zones will do for a short list.
static uint32_t choose_pivot(struct list_maker *maker, const struct node_list *full, const struct frame *shape) {
    const struct slab *slab = maker->cursor->slab;
    const uint8_t *samples[PIVOT_SAMPLES];
    if (full->order + 1 < OWN_PIVOT_ORDER)
        return LAST(full).zone;
    for (uint32_t i = 0; i < PIVOT_SAMPLES; i++)
        samples[i] = stored_zone_at(slab, full->items[(size_t)i * (full->count - 1) / (PIVOT_SAMPLES - 1)].zone)->code;
    const struct blob *model = blob_at(slab, LAST(full).zone);
    const uint32_t pivot = blob_create(maker->cursor, model->bytes, model->size);
    signature_pivot(shape->form, samples, stored_zone_at(slab, pivot)->code);
    return pivot;
}

static void push(const struct slab *slab, struct node_list *list, const struct frame *shape, struct listed_node item) {
    const uint8_t *code = stored_zone_at(slab, item.zone)->code;
    if (list->order >= SKETCHED_ORDER)
        sketches_of(list)[list->count] = node_list_sketch(slab, list, shape, code);
    if (list->order >= BOXED_ORDER)
        zone_boxes_note(boxes_of(slab, list, shape), list->count, code, true);
    list->items[list->count++] = item;
}

// Appends the last so many items anew, in a better order.
static void arrange(struct list_maker *maker, struct node_list *list, const struct frame *shape, uint32_t count) {
    const struct slab *slab = maker->cursor->slab;
    struct pool *pool = maker->cursor->supply->pool;
    const size_t size = count * sizeof(struct boxed_zone) + 2 * (size_t)shape->form->size;
    struct boxed_zone *zones = pool_take(pool, size);
    struct listed_node *items = COPY_ARRAY(pool, list->items + list->count - count, count);
    for (uint32_t i = 0; i < count; i++)
        zones[i] = (struct boxed_zone){stored_zone_at(slab, items[i].zone)->code, 0, i};
    zone_boxes_arrange(shape->form, zones, count, (uint8_t *)(zones + count));
    list->count -= count;
    for (uint32_t i = 0; i < count; i++)
        push(slab, list, shape, items[zones[i].index]);
    pool_release(pool, items, count * sizeof *items);
    pool_release(pool, zones, size);
}

// As a binary counter carries, so each item moves a logarithmic number of times.
static void arrange_when_due(struct list_maker *maker, struct node_list *list, const struct frame *shape) {
    if (list->order < BOXED_ORDER || list->count % (1U << ARRANGED_ORDER) || list->count <= index_of(list)->arranged)
        return;
    index_of(list)->arranged = list->count;
    arrange(maker, list, shape, list->count & -list->count);
}

static uint32_t enlarge(struct list_maker *maker, uint32_t handle, const struct frame *shape) {
    const struct slab *slab = maker->cursor->slab;
    struct node_list *full = slab_word_at(slab, handle);
    const uint32_t order = full->order + 1;
    const uint32_t larger = create_list(maker, order);
    struct node_list *list = slab_word_at(slab, larger);
    const size_t box_words = order >= BOXED_ORDER ? slab_words(zone_boxes_size(shape->form, order)) : 0;
    if (order >= SKETCHED_ORDER)
        *index_of(list) = (struct index){choose_pivot(maker, full, shape), 0, full->count};
    if (box_words)
        index_of(list)->boxes = slab_allocate(maker->cursor, box_words);
    for (uint32_t i = 0; i < full->count; i++)
        push(slab, list, shape, full->items[i]);
    full->next_spare = maker->spares[full->order];
    maker->spares[full->order] = handle;
    return larger;
}

uint32_t node_list_append(struct list_maker *maker, uint32_t list, const struct frame *shape, struct listed_node item) {
    const struct slab *slab = maker->cursor->slab;
    const struct node_list *held = list ? slab_word_at(slab, list) : NULL;
    if (!held)
        list = create_list(maker, FIRST_ORDER);
    else if (held->count == 1U << held->order)
        list = enlarge(maker, list, shape);
    push(slab, slab_word_at(slab, list), shape, item);
    arrange_when_due(maker, slab_word_at(slab, list), shape);
    return list;
}

bool list_scan_sift(struct list_scan *scan) {
    while (!scan->open) {
        if (scan->sifted && scan->list->order >= BOXED_ORDER)
            scan->sifted = zone_boxes_skip(boxes_of(scan->slab, scan->list, scan->zone->shape), scan->list->count,
                                           scan->sifted, scan->zone->code);
        if (scan->sifted == 0)
            return false;
        const uint32_t count = (scan->sifted - 1) % ZONES_IN_A_BOX + 1;
        scan->sifted -= count;
        scan->open = signature_sift(scan->sketch, sketches_of(scan->list) + scan->sifted, count);
    }
    return true;
}

void list_scan_remove(const struct list_scan *scan) {
    struct node_list *list = scan->list;
    list->count--;
    list->items[scan->index] = list->items[list->count];
    if (list->order >= SKETCHED_ORDER)
        sketches_of(list)[scan->index] = sketches_of(list)[list->count];
    if (list->order >= BOXED_ORDER && scan->index < list->count)
        zone_boxes_note(boxes_of(scan->slab, list, scan->zone->shape), scan->index,
                        stored_zone_at(scan->slab, list->items[scan->index].zone)->code, false);
}
