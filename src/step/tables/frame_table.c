#include "step/tables/frame_table.h"

#include "analysis/dataflow/accesses.h"
#include "analysis/ranges.h"

#include <stdlib.h>

enum {
    USES_BEFORE_TABLE = 256,
    FIRST_ROOM = 1024,
    MOST_BYTES = 1 << 20,
    FREE_MISSES = 8192, // after these, it must find at least one frame in three
};

struct frame_entry {
    struct frame_parts parts; // none for a free place
    state_word key[];
};

void frame_table_init(struct frame_table *table, struct frames *frames, struct stepper *stepper) {
    *table = (struct frame_table){frames, stepper, .remembers = frames->ceilings && !stepper->network->has_rates};
}

static void add_urgent_edges(struct access_finder *finder, struct accesses accesses) {
    const struct network *network = finder->network;
    FOR_EACH (edge, &network->edges) {
        const struct range channels =
            edge->channel ? range_of_term(&network->program, edge->channel) : (struct range){0, -1};
        bool urgent = false;
        for (int32_t i = max32(channels.low, 0); i <= min32(channels.high, (int32_t)network->channels.count - 1); i++)
            urgent |= network->channels.items[i].urgent;
        if (!urgent)
            continue;
        mask_add_slot(finder, accesses.reads, network->processes.items[edge->process].slot);
        accesses_add_condition(finder, accesses, &edge->guard);
        accesses_add_condition(finder, accesses, &(struct condition){.term = edge->channel});
    }
}

static state_word *find_mask(const struct frame_table *table, struct pool *scratch) {
    const struct network *network = table->stepper->network;
    struct access_finder finder;
    access_finder_init(&finder, scratch, network, &network->program);
    const struct accesses accesses = accesses_create(&finder);
    FOR_EACH (location, &network->locations)
        accesses_add_condition(&finder, accesses, &location->invariant);
    if (network->has_urgent_channels)
        add_urgent_edges(&finder, accesses);
    for (uint32_t index = 0; index < network->processes.count; index++) {
        const struct process *process = &network->processes.items[index];
        if (!table->frames->ceilings->modal[index])
            continue;
        mask_add_slot(&finder, accesses.reads, process->slot);
        FOR_EACH (variable, &process->modes->variables)
            mask_add_slot(&finder, accesses.reads, variable->slot);
    }
    return COPY_ARRAY(table->stepper->pool, accesses.reads, network->state_words);
}

// A number that is the same for locations of one kind.
static uint64_t describe_location(const struct frame_table *table, struct interner *parts, uint32_t index) {
    const struct location *location = &table->stepper->network->locations.items[index];
    const ceiling_vector *ceilings = &table->frames->ceilings->local[index];
    const struct constraints fixed = location->invariant.fixed;
    const uint32_t numbers[] = {
        location->urgency, location->invariant.entry,
        fixed.count ? interner_add(parts, fixed.items, fixed.count * sizeof *fixed.items) : NONE,
        ceilings->count ? interner_add(parts, ceilings->items, ceilings->count * sizeof *ceilings->items) : NONE};
    return interner_add(parts, numbers, sizeof numbers);
}

static void add_process(struct frame_table *table, struct pool *scratch, const struct process *process) {
    const struct network *network = table->stepper->network;
    if (network->packing_of[process->slot] == NONE)
        return;
    const struct packing packing = network->packings.items[network->packing_of[process->slot]];
    state_word *bits = NEW_ARRAY(table->stepper->pool, state_word, packing.mask + 1);
    struct interner parts = {.pool = scratch};
    struct interner kinds = {.pool = scratch};
    for (uint32_t value = 0; value <= packing.mask; value++) {
        const uint32_t location = value + (uint32_t)packing.base;
        if (location - process->first_location >= process->location_count)
            continue;
        const uint64_t description = describe_location(table, &parts, location);
        bits[value] = interner_add(&kinds, &description, sizeof description) << packing.shift;
    }
    if (kinds.keys.count == process->location_count)
        table->mask[packing.word] |= packing.mask << packing.shift;
    if (kinds.keys.count > 1 && !(table->mask[packing.word] >> packing.shift & packing.mask))
        PUSH(table->stepper->pool, &table->kinds,
             (struct location_kinds){packing.word, packing.shift, packing.mask, bits});
}

static int compare_words(const void *a, const void *b) {
    const uint32_t left = ((const struct location_kinds *)a)->word;
    const uint32_t right = ((const struct location_kinds *)b)->word;
    return (left > right) - (left < right);
}

static size_t entry_size(const struct frame_table *table) {
    return sizeof(struct frame_entry) + (table->stepper->network->state_words + 1) / 2 * sizeof(uint64_t);
}

// Starting afresh costs about as many misses as there have been.
static void make_room(struct frame_table *table, uint32_t room) {
    uint8_t *entries = pool_allocate(table->stepper->pool, room * entry_size(table));
    pool_release(table->stepper->pool, table->entries, table->room * entry_size(table));
    table->entries = entries;
    table->room = room;
}

void frame_table_start(struct frame_table *table) {
    if (!table->remembers || table->entries)
        return;
    const struct network *network = table->stepper->network;
    struct pool *scratch = pool_child(table->stepper->pool);
    table->remembers = false; // in case memory runs out
    table->key = NEW_ARRAY(table->stepper->pool, state_word, network->state_words);
    table->mask = find_mask(table, scratch);
    FOR_EACH (process, &network->processes)
        add_process(table, scratch, process);
    pool_destroy(scratch);
    PUSH(table->stepper->pool, &table->kinds, (struct location_kinds){.word = NONE});
    qsort(table->kinds.items, table->kinds.count, sizeof *table->kinds.items, compare_words);
    uint32_t room = FIRST_ROOM;
    while (room > 1 && room * entry_size(table) > MOST_BYTES)
        room /= 2;
    make_room(table, room);
    table->remembers = true;
}

static struct frame_entry *entry_for(struct frame_table *table, const state_word *state) {
    const uint32_t words = table->stepper->network->state_words;
    state_word *key = table->key;
    const struct location_kinds *kinds = table->kinds.items;
    for (uint32_t word = 0; word < words; word++) {
        const state_word own = state[word];
        state_word bits = own & table->mask[word];
        for (; kinds->word == word; kinds++)
            bits |= kinds->bits[own >> kinds->shift & kinds->mask];
        key[word] = bits;
    }
    return (struct frame_entry *)(table->entries +
                                  (state_words_hash(words, key) & (table->room - 1)) * entry_size(table));
}

static void note_miss(struct frame_table *table) {
    table->misses++;
    if (table->misses > FREE_MISSES && table->misses > 2 * table->hits)
        table->remembers = false;
    else if (table->misses == table->room && 4 * entry_size(table) * table->room <= MOST_BYTES)
        make_room(table, 4 * table->room);
}

struct frame_parts frame_table_recall(struct frame_table *table, const state_word *state) {
    if (table->remembers && ++table->uses == USES_BEFORE_TABLE)
        frame_table_start(table);
    table->missed = table->remembers && table->entries ? entry_for(table, state) : NULL;
    if (!table->missed || !state_equal(table->stepper->network, table->missed->key, table->key))
        return (struct frame_parts){0};
    table->hits++;
    return table->missed->parts;
}

enum outcome frame_table_learn(struct frame_table *table, const state_word *state, struct frame_parts *parts) {
    stepper_load(table->stepper, state);
    const enum outcome outcome = frames_find_parts(table->frames, table->stepper, parts);
    if (table->missed && outcome == OUTCOME_TRUE && !table->frames->is_passing) {
        table->missed->parts = *parts;
        memcpy(table->missed->key, table->key, table->stepper->network->state_words * sizeof *state);
        note_miss(table);
    }
    return outcome;
}
