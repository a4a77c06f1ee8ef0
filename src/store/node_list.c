#include "store/node_list.h"

#include "store/zone_boxes.h"

enum { FIRST_ORDER = 1, BOXED_ORDER = 8 };

static uint64_t *sketches_of(struct node_list *list) {
    return (uint64_t *)(list->items + ((size_t)1 << list->order));
}

static uint32_t *boxes_handle(struct node_list *list) {
    return (uint32_t *)(sketches_of(list) + ((size_t)1 << list->order));
}

static struct zone_boxes boxes_of(const struct slab *slab, struct node_list *list, const struct frame *shape) {
    return (struct zone_boxes){shape->form, slab_word_at(slab, *boxes_handle(list)), list->order};
}

static uint32_t create_list(struct list_maker *maker, const struct frame *shape, uint32_t order) {
    const bool boxed = order >= BOXED_ORDER;
    const size_t item_size = sizeof(struct listed_node) + (order >= SKETCHED_ORDER) * sizeof(uint64_t);
    const size_t size = sizeof(struct node_list) + (item_size << order) + boxed * sizeof(uint32_t);
    const uint32_t boxes = boxed ? slab_allocate(maker->cursor, slab_words(zone_boxes_size(shape->form, order))) : 0;
    const uint32_t spare = maker->spares[order];
    const uint32_t handle = spare ? spare : slab_allocate(maker->cursor, slab_words(size));
    struct node_list *list = slab_word_at(maker->cursor->slab, handle);
    maker->spares[order] = spare ? list->next_spare : 0;
    list->order = order;
    list->count = 0;
    if (boxed)
        *boxes_handle(list) = boxes;
    return handle;
}

// `sketch` may be NULL.
static void push(const struct slab *slab, struct node_list *list, const struct frame *shape, struct listed_node item,
                 const uint64_t *sketch) {
    const uint8_t *code = stored_zone_at(slab, item.zone)->code;
    if (list->order >= SKETCHED_ORDER)
        sketches_of(list)[list->count] = sketch ? *sketch : signature_sketch(shape->form, code);
    if (list->order >= BOXED_ORDER)
        zone_boxes_note(boxes_of(slab, list, shape), list->count, code, true);
    list->items[list->count++] = item;
}

static uint32_t enlarge(struct list_maker *maker, uint32_t handle, const struct frame *shape) {
    const struct slab *slab = maker->cursor->slab;
    struct node_list *full = slab_word_at(slab, handle);
    const uint32_t larger = create_list(maker, shape, full->order + 1);
    for (uint32_t i = 0; i < full->count; i++)
        push(slab, slab_word_at(slab, larger), shape, full->items[i],
             full->order >= SKETCHED_ORDER ? &sketches_of(full)[i] : NULL);
    full->next_spare = maker->spares[full->order];
    maker->spares[full->order] = handle;
    return larger;
}

uint32_t node_list_append(struct list_maker *maker, uint32_t list, const struct frame *shape, struct listed_node item) {
    const struct slab *slab = maker->cursor->slab;
    const struct node_list *held = list ? slab_word_at(slab, list) : NULL;
    if (!held)
        list = create_list(maker, shape, FIRST_ORDER);
    else if (held->count == 1U << held->order)
        list = enlarge(maker, list, shape);
    push(slab, slab_word_at(slab, list), shape, item, NULL);
    return list;
}

bool list_scan_sift(struct list_scan *scan) {
    while (!scan->open) {
        if (scan->sifted && scan->list->order >= BOXED_ORDER)
            scan->sifted =
                zone_boxes_skip(boxes_of(scan->slab, scan->list, scan->zone->shape), scan->sifted, scan->zone->code);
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
