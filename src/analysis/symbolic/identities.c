// Finds the variables whose values are only copied and tested for equality, so that they can be renamed.
#include "analysis/symbolic/outline.h"

#include <ctype.h>
#include <string.h>

struct partition {
    const struct outline *outline;
    struct normals *normals;
    uint32_t *parents;
    bool *rigid; // by class: its numbers mean something
};

static uint32_t class_of(struct partition *partition, uint32_t form) {
    uint32_t *parents = partition->parents;
    for (; parents[form] != form; form = parents[form])
        parents[form] = parents[parents[form]];
    return form;
}

static void unite(struct partition *partition, uint32_t a, uint32_t b) {
    if (normal_is_constant(partition->normals, a) || normal_is_constant(partition->normals, b))
        return;
    a = class_of(partition, a);
    b = class_of(partition, b);
    partition->parents[a] = b;
    partition->rigid[b] |= partition->rigid[a];
}

static void make_rigid(struct partition *partition, uint32_t form) {
    partition->rigid[class_of(partition, form)] = true;
}

static void note_form(struct partition *partition, uint32_t form) {
    const struct normal *normal = normal_at(partition->normals, form);
    if (normal->kind == NORMAL_EQUAL || normal->kind == NORMAL_WRITE) {
        unite(partition, normal->items[0], normal->items[1]);
        make_rigid(partition, form);
    } else if (normal->kind == NORMAL_CASE) {
        make_rigid(partition, normal->items[0]);
    } else if (normal->kind == NORMAL_CASES) {
        FOR_EACH (item, normal)
            unite(partition, form, normal_at(partition->normals, *item)->items[1]);
    } else if (normal->kind == NORMAL_OLD) {
        unite(partition, form, normal->items[0]);
    } else if (normal->kind != NORMAL_SLOT) {
        make_rigid(partition, form);
        FOR_EACH (item, normal)
            make_rigid(partition, *item);
    }
}

// Each process's copy of a variable must share the identities of the others. Going by their names can only make a
// class too large, which is sound.
static void unite_namesakes(struct partition *partition, const bool *live) {
    struct pool *pool = partition->normals->pool;
    struct interner stems = {.pool = pool};
    uint32_t *latest = NEW_ARRAY(pool, uint32_t, partition->outline->root + 1); // by stem
    VECTOR(char) stem = {0};
    for (uint32_t form = 0; form <= partition->outline->root; form++) {
        const struct normal *normal = normal_at(partition->normals, form);
        const char *name = live[form] && normal->kind == NORMAL_SLOT
                               ? partition->outline->network->program.slots.items[normal->value].name
                               : NULL;
        if (!name)
            continue;
        stem.count = 0;
        PUSH(pool, &stem, '.');
        for (name = strrchr(name, '.') ? strrchr(name, '.') + 1 : name; *name; name++)
            if (!isdigit((uint8_t)*name))
                PUSH(pool, &stem, *name);
        const uint32_t index = interner_add(&stems, stem.items, stem.count);
        if (latest[index])
            unite(partition, form, latest[index]);
        latest[index] = form;
    }
}

// The new form of an operand that holds a value of the same class as `peer`.
static uint32_t renamed_value(struct partition *partition, const uint32_t *renamed, uint32_t operand, uint32_t peer) {
    struct normals *normals = partition->normals;
    const uint32_t class = class_of(partition, peer);
    if (!normal_is_constant(normals, operand) || partition->rigid[class])
        return renamed[operand];
    return NORMAL_OF(normals, NORMAL_IDENTITY, normal_at(normals, operand)->value,
                     normal_constant(normals, (int32_t) class));
}

static uint32_t renamed_operand(struct partition *partition, const uint32_t *renamed, uint32_t form, uint32_t index) {
    const struct normal *normal = normal_at(partition->normals, form);
    const uint32_t operand = normal->items[index];
    if (normal->kind == NORMAL_EQUAL || normal->kind == NORMAL_WRITE)
        return renamed_value(partition, renamed, operand, normal->items[1 - index]);
    if (normal->kind != NORMAL_CASES)
        return renamed[operand];
    const struct normal *item = normal_at(partition->normals, operand);
    return NORMAL_OF(partition->normals, NORMAL_CASE, 0, renamed[item->items[0]],
                     renamed_value(partition, renamed, item->items[1], form));
}

struct outline outline_with_identities(const struct outline *outline) {
    struct normals *normals = outline->normals;
    struct pool *pool = normals->pool;
    const uint32_t count = outline->root + 1;
    const bool *live = outline_live_forms(outline);
    struct partition partition = {outline, normals, NEW_ARRAY(pool, uint32_t, count), NEW_ARRAY(pool, bool, count)};
    for (uint32_t form = 0; form < count; form++) {
        partition.parents[form] = form;
        if (live[form])
            note_form(&partition, form);
    }
    unite_namesakes(&partition, live);

    uint32_t *renamed = NEW_ARRAY(pool, uint32_t, count);
    index_vector items = {0};
    for (uint32_t form = 0; form < count; form++) {
        const struct normal *normal = normal_at(normals, form);
        partition.parents[form] = class_of(&partition, form);
        items.count = 0;
        for (uint32_t i = 0; live[form] && i < normal->count; i++)
            PUSH(pool, &items, renamed_operand(&partition, renamed, form, i));
        if (live[form])
            renamed[form] =
                normal_make(normals, normal->kind, normal->value, items.items, items.count, range_everything());
    }
    uint32_t *edges = NEW_ARRAY(pool, uint32_t, outline->network->edges.count);
    for (uint32_t edge = 0; edge < outline->network->edges.count; edge++)
        edges[edge] = outline->edges[edge] == NONE ? NONE : renamed[outline->edges[edge]];
    return (struct outline){normals, outline->network, renamed[outline->root], edges, partition.parents, count};
}
