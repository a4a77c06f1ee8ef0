#include "step/tables/plan_table.h"

enum { FIRST_ROOM = 4, PLACES_FOR_EACH_ENTRY = 3 };

// Nothing is ever written to it, as a table grows before its first entry.
static struct plan_entry no_entry;

void plan_table_empty(struct plan_table *table) {
    *table = (struct plan_table){&no_entry, 0, 0};
}

static void grow(struct plan_table *table, struct pool *pool) {
    const uint32_t room = table->mask ? 2 * (table->mask + 1) : FIRST_ROOM;
    const struct plan_table larger = {NEW_ARRAY(pool, struct plan_entry, room), room - 1, table->count};
    for (const struct plan_entry *entry = table->entries; entry <= table->entries + table->mask; entry++)
        if (entry->rules)
            *plan_table_find(&larger, (struct plan_key){{entry->bits[0], entry->bits[1]}, entry->rules}) = *entry;
    if (table->mask)
        pool_release(pool, table->entries, (table->mask + 1) * sizeof *table->entries);
    *table = larger;
}

void plan_table_add(struct plan_table *table, struct pool *pool, struct plan_key key, struct plan_run plans) {
    if (PLACES_FOR_EACH_ENTRY * table->count >= table->mask)
        grow(table, pool);
    *plan_table_find(table, key) = (struct plan_entry){{key.bits[0], key.bits[1]}, key.rules, plans.count, plans.first};
    table->count++;
}
