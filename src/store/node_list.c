#include "store/node_list.h"

#include "store/zone_boxes.h"

enum { FIRST_ORDER = 1, OWN_PIVOT_ORDER = 5, ARRANGED_ORDER = 9, OPEN_ZONES_WORTH_ARRANGING = 2 << ARRANGED_ORDER };

// Boxes take longer to test than sketches do. So a list of middling length gets them only if its sketches let through
// so many zones for each that it has.
enum { LEAST_BOXED_ORDER = 8, ALWAYS_BOXED_ORDER = 11, OPEN_ZONES_WORTH_BOXES = 16 };

static uint64_t *sketches_of(struct node_list *list) {
    return (uint64_t *)(list->items + ((size_t)1 << list->order));
}

// What follows the sketches. The first two are handles.
struct index {
    uint32_t pivot;    // a stored zone, or what looks like one
    uint32_t boxes;    // or 0
    uint32_t arranged; // the count when some of the list last was
    uint32_t opened;   // zones that the sketches have let through since; it may wrap
};

static struct index *index_of(struct node_list *list) {
    return (struct index *)(sketches_of(list) + ((size_t)1 << list->order));
}

static bool has_boxes(struct node_list *list) {
    return list->order >= LEAST_BOXED_ORDER && index_of(list)->boxes;
}

// For the list that replaces a full one.
static bool needs_boxes(struct node_list *full) {
    if (full->order + 1 < LEAST_BOXED_ORDER)
        return false;
    return full->order + 1 >= ALWAYS_BOXED_ORDER || has_boxes(full) ||
           index_of(full)->opened / OPEN_ZONES_WORTH_BOXES > full->count;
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

void node_list_release(struct list_maker *maker, uint32_t list) {
    struct node_list *spare = slab_word_at(maker->cursor->slab, list);
    spare->next_spare = maker->spares[spare->order];
    maker->spares[spare->order] = list;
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
    if (has_boxes(list))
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

// As a binary counter carries, so each item moves a logarithmic number of times. Zones that come in the order of
// time have small boxes already.
static void arrange_when_due(struct list_maker *maker, struct node_list *list, const struct frame *shape) {
    if (!has_boxes(list) || list->count % (1U << ARRANGED_ORDER) || list->count <= index_of(list)->arranged)
        return;
    if (index_of(list)->opened > OPEN_ZONES_WORTH_ARRANGING)
        arrange(maker, list, shape, list->count & -list->count);
    index_of(list)->arranged = list->count;
    index_of(list)->opened = 0;
}

static uint32_t enlarge(struct list_maker *maker, uint32_t handle, const struct frame *shape) {
    const struct slab *slab = maker->cursor->slab;
    struct node_list *full = slab_word_at(slab, handle);
    const uint32_t order = full->order + 1;
    const uint32_t larger = create_list(maker, order);
    struct node_list *list = slab_word_at(slab, larger);
    const size_t box_words = needs_boxes(full) ? slab_words(zone_boxes_size(shape->form, order)) : 0;
    if (order >= SKETCHED_ORDER)
        *index_of(list) = (struct index){choose_pivot(maker, full, shape), 0, full->count, 0};
    if (box_words)
        index_of(list)->boxes = slab_allocate(maker->cursor, box_words);
    for (uint32_t i = 0; i < full->count; i++)
        push(slab, list, shape, full->items[i]);
    node_list_release(maker, handle);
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
        if (scan->sifted && has_boxes(scan->list))
            scan->sifted = zone_boxes_skip(boxes_of(scan->slab, scan->list, scan->zone->shape), scan->list->count,
                                           scan->sifted, scan->zone->code);
        if (scan->sifted == 0)
            return false;
        const uint32_t count = (scan->sifted - 1) % ZONES_IN_A_BOX + 1;
        scan->sifted -= count;
        scan->open = signature_sift(scan->sketch, sketches_of(scan->list) + scan->sifted, count);
    }
    index_of(scan->list)->opened += (uint32_t)__builtin_popcountll(scan->open);
    return true;
}

void list_scan_remove(const struct list_scan *scan) {
    struct node_list *list = scan->list;
    list->count--;
    list->items[scan->index] = list->items[list->count];
    if (list->order >= SKETCHED_ORDER)
        sketches_of(list)[scan->index] = sketches_of(list)[list->count];
    if (has_boxes(list) && scan->index < list->count)
        zone_boxes_note(boxes_of(scan->slab, list, scan->zone->shape), scan->index,
                        stored_zone_at(scan->slab, list->items[scan->index].zone)->code, false);
}
