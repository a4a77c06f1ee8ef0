#include "step/planner.h"

#include <string.h>

enum {
    FIRST_TABLE_SIZE = 64,
    LARGEST_TABLE_SIZE = 1 << 15,
    MOST_KEPT_WORDS = 100000,
    FREE_MISSES = 1024, // after these, a location must be met several times for each miss
    USES_FOR_EACH_MISS = 3,
    COPIED_WORDS = 16, // at a time, which is enough for most plans
};

struct site {
    struct footprint footprint;
    bool tabled, idle; // the second: no move starts there
    uint64_t uses, misses;
};

struct key {
    state_word bits[FOOTPRINT_WORDS];
    uint32_t situation; // the location and the rules that apply, and never 0
};

struct recollection {
    struct key key;
    uint32_t first, end; // in `kept`
};

void planner_init(struct planner *planner, struct stepper *stepper) {
    const struct network *network = stepper->network;
    *planner = (struct planner){stepper, !network->has_priorities, .table_size = FIRST_TABLE_SIZE};
    planner->locations = NEW_ARRAY(stepper->pool, struct packing, network->processes.count);
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t slot = network->processes.items[process].slot;
        planner->locations[process] = network->packing_of[slot] == NONE
                                          ? (struct packing){.base = network->program.slots.items[slot].initial}
                                          : network->packings.items[network->packing_of[slot]];
    }
    planner->sites = NEW_ARRAY(stepper->pool, struct site *, network->locations.count);
    planner->table = NEW_ARRAY(stepper->pool, struct recollection, FIRST_TABLE_SIZE);
}

static inline struct recollection *find_place(struct recollection *table, uint32_t size, const struct key *key) {
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t hash = key->situation;
    for (uint32_t i = 0; i < FOOTPRINT_WORDS; i += 2)
        hash = (hash * golden >> 32) + ((uint64_t)key->bits[i + 1] << 32 | key->bits[i]);
    for (uint32_t at = (uint32_t)(hash * golden >> 48);; at++) {
        struct recollection *place = &table[at & (size - 1)];
        uint32_t difference = place->key.situation ^ key->situation;
        for (uint32_t i = 0; i < FOOTPRINT_WORDS; i++)
            difference |= place->key.bits[i] ^ key->bits[i];
        if (!difference || !place->key.situation)
            return place;
    }
}

// Leaves room for an entry from each process. A table that would be too large to stay in the cache starts afresh.
static void make_room(struct planner *planner) {
    struct pool *pool = planner->stepper->pool;
    const uint32_t needed = 2 * (planner->table_count + planner->stepper->network->processes.count);
    if (needed > LARGEST_TABLE_SIZE || planner->kept.count > MOST_KEPT_WORDS) {
        memset(planner->table, 0, planner->table_size * sizeof *planner->table);
        planner->table_count = planner->kept.count = 0;
    }
    while (planner->table_size < min64(needed, LARGEST_TABLE_SIZE)) {
        struct recollection *table = NEW_ARRAY(pool, struct recollection, 2 * planner->table_size);
        for (uint32_t i = 0; i < planner->table_size; i++)
            if (planner->table[i].key.situation)
                *find_place(table, 2 * planner->table_size, &planner->table[i].key) = planner->table[i];
        pool_release(pool, planner->table, planner->table_size * sizeof *table);
        planner->table = table;
        planner->table_size *= 2;
    }
}

static struct site *site_of(struct planner *planner, uint32_t location) {
    if (!planner->sites[location]) {
        struct site *site = NEW(planner->stepper->pool, struct site);
        const struct location *place = &planner->stepper->network->locations.items[location];
        site->idle = place->initiatives.count + place->rendezvous.count == 0;
        site->tabled = footprint_find(planner->stepper->network, location, &site->footprint);
        planner->sites[location] = site;
    }
    return planner->sites[location];
}

// Every plan is copied, and one that the zone rules out is overwritten, as that is hard to predict.
static void recall(struct planner *planner, const struct recollection *known, const struct move_filter *filter,
                   index_vector *plans) {
    RESERVE(planner->stepper->pool, plans, known->end - known->first + COPIED_WORDS);
    for (uint32_t offset = known->first; offset < known->end;) {
        const struct plan *plan = plan_at(&planner->kept, offset);
        const struct constraints guard = plan_guard(plan);
        bool admitted = true;
        for (uint32_t i = 0; i < guard.count; i++)
            admitted &= move_filter_zone_admits(filter, guard.items[i]);
        for (uint32_t word = 0; word < plan->words; word += COPIED_WORDS)
            memcpy(plans->items + plans->count + word, planner->kept.items + offset + word,
                   COPIED_WORDS * sizeof *plans->items);
        plans->count += admitted ? plan->words : 0;
        offset += plan->words;
    }
}

// A fault may take long to meet, and perhaps no zone allows that move, so the location is not tabled any further.
static void memorise(struct planner *planner, struct site *site, struct recollection *place, const struct key *key) {
    const uint32_t first = planner->kept.count;
    site->tabled = plans_add(planner->stepper, &planner->kept) &&
                   (++site->misses < FREE_MISSES || site->misses * USES_FOR_EACH_MISS < site->uses);
    RESERVE(planner->stepper->pool, &planner->kept, COPIED_WORDS);
    *place = (struct recollection){*key, first, planner->kept.count};
    planner->table_count++;
}

static void plan_process(struct planner *planner, const state_word *state, uint32_t process, bool committed,
                         const struct move_filter *filter, index_vector *plans) {
    struct stepper *stepper = planner->stepper;
    const struct packing *packing = &planner->locations[process];
    const uint32_t location = (uint32_t)packing_value(packing, state[packing->word]);
    struct site *site = site_of(planner, location);
    if (site->idle)
        return;
    if (!site->tabled) {
        stepper_load(stepper, state);
        stepper_enumerate_process(stepper, filter, process, committed);
        plans_add(stepper, plans);
        return;
    }
    const bool is_twin = filter->twins && filter->twins[process] != NONE;
    struct key key = {.situation = 4 * (location + 1) + 2 * is_twin + committed};
    for (uint32_t i = 0; i < FOOTPRINT_WORDS; i++)
        key.bits[i] = state[site->footprint.words[i]] & site->footprint.masks[i];
    struct recollection *place = find_place(planner->table, planner->table_size, &key);
    site->uses++;
    if (!place->key.situation) {
        stepper_load(stepper, state);
        stepper_enumerate_process(stepper, &(struct move_filter){.twins = filter->twins}, process, committed);
        memorise(planner, site, place, &key);
    }
    recall(planner, place, filter, plans);
}

void planner_run(struct planner *planner, const state_word *state, bool committed, const struct move_filter *filter,
                 index_vector *plans) {
    struct stepper *stepper = planner->stepper;

    if (planner->remembers) {
        make_room(planner);
        for (uint32_t process = 0; process < stepper->network->processes.count; process++)
            plan_process(planner, state, process, committed, filter, plans);
    } else {
        stepper_load(stepper, state);
        stepper_enumerate(stepper, filter);
        plans_add(stepper, plans);
    }
}
