// Remembers the plans of one location by the bits of its footprint.
#ifndef ZONESTEP_STEP_TABLES_PLAN_TABLE_H
#define ZONESTEP_STEP_TABLES_PLAN_TABLE_H

#include "step/plan.h"
#include "step/tables/footprint.h"

struct plan_key {
    uint64_t bits[FOOTPRINT_WORDS / 2];
    uint32_t rules; // whatever else the plans depend on; never 0
};

struct plan_entry {
    uint64_t bits[FOOTPRINT_WORDS / 2];
    uint32_t rules; // 0 for a free place
    uint32_t plan_count;
    const struct plan *plans; // one after another
};

struct plan_table {
    struct plan_entry *entries;
    uint32_t mask, count;
};

// Drops its entries, without releasing them.
void plan_table_empty(struct plan_table *table);

static inline struct plan_key plan_key_make(const struct footprint *footprint, const state_word *state,
                                            uint32_t rules) {
    const uint32_t *words = footprint->words;
    const state_word *masks = footprint->masks;
    struct plan_key key = {{(state[words[0]] & masks[0]) | (uint64_t)(state[words[1]] & masks[1]) << 32, 0}, rules};
    if (masks[2])
        key.bits[1] = (state[words[2]] & masks[2]) | (uint64_t)(state[words[3]] & masks[3]) << 32;
    return key;
}

// The key's entry, or a free one.
static inline struct plan_entry *plan_table_find(const struct plan_table *table, struct plan_key key) {
    const uint64_t sum = key.bits[0] * 0x9E3779B97F4A7C15U + key.bits[1] * 0xC2B2AE3D27D4EB4FU;
    for (uint32_t at = (uint32_t)((sum >> 32) * table->mask >> 32) + key.rules;; at++) {
        struct plan_entry *entry = &table->entries[at & table->mask];
        if ((entry->bits[0] == key.bits[0] && entry->bits[1] == key.bits[1] && entry->rules == key.rules) ||
            !entry->rules)
            return entry;
    }
}

// For a key that was not found. The table takes all its memory from one pool.
void plan_table_add(struct plan_table *table, struct pool *pool, struct plan_key key, struct plan_run plans);

#endif
