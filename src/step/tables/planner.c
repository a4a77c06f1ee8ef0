#include "step/tables/planner.h"

#include <string.h>

enum {
    FIRST_TABLE_SIZE = 64,
    LARGEST_TABLE_SIZE = 1 << 15,
    MOST_KEPT_WORDS = 100000,
    FREE_MISSES = 1024, // after these, a location must be met several times for each miss
    USES_FOR_EACH_MISS = 3,
    MOST_TRIE_WORDS = 1 << 22,

    // The work of making plans, in rounds of the model's loops.
    LEAST_WORK = 16,
    FREE_WORK = 1 << 16,      // that a location may spend on its trie without a return
    COST_OF_NOTING = 2,       // the reads, for each unit of work
    WORK_FOR_EACH_SPARE = 16, // so at worst a trie adds a sixteenth

    COPIED_WORDS = 16, // at a time, which is enough for most plans
};

enum keeping { KEPT_IN_TABLE, KEPT_IN_TRIE, NOT_KEPT, NOTHING_TO_KEEP };

// The rules that apply to a process: whether some process is committed, and whether this one is a twin.
enum { RULE_COUNT = 4 };

struct site {
    struct footprint footprint;
    enum keeping keeping;
    bool broadcasts, serves_committed;
    uint64_t uses, misses; // of the table
    int64_t spare_work;    // for the trie
    uint32_t roots[RULE_COUNT];
};

struct key {
    state_word bits[FOOTPRINT_WORDS];
    uint32_t situation; // the location and the rules that apply, and never 0
};

struct recollection {
    struct key key;
    struct extent plans;
};

void planner_init(struct planner *planner, struct stepper *stepper) {
    const struct network *network = stepper->network;
    *planner = (struct planner){stepper, !network->has_priorities, .table_size = FIRST_TABLE_SIZE,
                                .trie = {stepper->pool, network}};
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

static void forget_roots(struct site *site) {
    for (uint32_t i = 0; site && i < RULE_COUNT; i++)
        site->roots[i] = NONE;
}

static struct site *create_site(struct planner *planner, uint32_t location) {
    const struct network *network = planner->stepper->network;
    const struct location *place = &network->locations.items[location];
    const struct location_survey survey = survey_location(network, location);
    struct site *site = NEW(planner->stepper->pool, struct site);
    *site = (struct site){survey.footprint, survey.few_moves ? KEPT_IN_TRIE : NOT_KEPT, survey.broadcasts,
                          survey.serves_committed, .spare_work = FREE_WORK};
    if (survey.fits)
        site->keeping = place->initiatives.count + place->rendezvous.count ? KEPT_IN_TABLE : NOTHING_TO_KEEP;
    forget_roots(site);
    return planner->sites[location] = site;
}

// What one process can start in one state.
struct request {
    const state_word *state;
    const struct move_filter *filter;
    uint32_t process;
    bool committed;
};

static inline uint32_t rules_of(const struct request *request) {
    const uint32_t *twins = request->filter->twins;
    return (twins && twins[request->process] != NONE ? 2U : 0U) + request->committed;
}

// Every plan is copied, and one that the zone rules out is overwritten, as that is hard to predict.
static inline void recall(struct planner *planner, const index_vector *kept, struct extent known,
                          const struct move_filter *filter, index_vector *plans) {
    RESERVE(planner->stepper->pool, plans, known.end - known.first + COPIED_WORDS);
    for (uint32_t offset = known.first; offset < known.end;) {
        const struct plan *plan = plan_at(kept, offset);
        const struct constraints guard = plan_guard(plan);
        bool admitted = true;
        for (uint32_t i = 0; i < guard.count; i++)
            admitted &= move_filter_zone_admits(filter, guard.items[i]);
        for (uint32_t word = 0; word < plan->words; word += COPIED_WORDS)
            memcpy(plans->items + plans->count + word, kept->items + offset + word,
                   COPIED_WORDS * sizeof *plans->items);
        plans->count += admitted ? plan->words : 0;
        offset += plan->words;
    }
}

static void plan_afresh(struct planner *planner, const struct request *request, index_vector *plans) {
    stepper_load(planner->stepper, request->state);
    stepper_enumerate_process(planner->stepper, request->filter, request->process, request->committed);
    plans_add(planner->stepper, plans);
}

// For any zone. A fault may take long to meet, and perhaps no zone allows that move, so nothing is kept after one.
static struct extent plan_to_keep(struct planner *planner, struct site *site, const struct request *request,
                                  index_vector *kept) {
    struct stepper *stepper = planner->stepper;
    const uint32_t first = kept->count;
    stepper_load(stepper, request->state);
    stepper_enumerate_process(stepper, &(struct move_filter){.twins = request->filter->twins}, request->process,
                              request->committed);
    if (!plans_add(stepper, kept))
        site->keeping = NOT_KEPT;
    RESERVE(stepper->pool, kept, COPIED_WORDS);
    site->misses++;
    return (struct extent){first, kept->count};
}

static inline void plan_by_table(struct planner *planner, struct site *site, uint32_t location,
                                 const struct request *request, index_vector *plans) {
    struct key key = {.situation = RULE_COUNT * (location + 1) + rules_of(request)};
    for (uint32_t i = 0; i < FOOTPRINT_WORDS; i++)
        key.bits[i] = request->state[site->footprint.words[i]] & site->footprint.masks[i];
    struct recollection *place = find_place(planner->table, planner->table_size, &key);
    site->uses++;
    if (!place->key.situation) {
        *place = (struct recollection){key, plan_to_keep(planner, site, request, &planner->kept)};
        planner->table_count++;
        if (site->keeping == KEPT_IN_TABLE && site->misses >= FREE_MISSES &&
            site->misses * USES_FOR_EACH_MISS >= site->uses)
            site->keeping = KEPT_IN_TRIE;
    }
    recall(planner, &planner->kept, place->plans, request->filter, plans);
}

static uint32_t work_since(const struct planner *planner, uint64_t rounds) {
    return LEAST_WORK + (uint32_t)min64((int64_t)(planner->stepper->machine.rounds - rounds), INT32_MAX);
}

// The word after the plans says how much work they were.
static struct extent add_to_trie(struct planner *planner, struct site *site, const struct request *request) {
    struct machine *machine = &planner->stepper->machine;
    if (planner->trie.tests.count * sizeof(struct bit_test) / sizeof(uint32_t) + planner->kept_by_trie.count >
        MOST_TRIE_WORDS) {
        read_trie_clear(&planner->trie);
        planner->kept_by_trie.count = 0;
        for (uint32_t location = 0; location < planner->stepper->network->locations.count; location++)
            forget_roots(planner->sites[location]);
    }
    const uint64_t rounds = machine->rounds;
    read_log_begin(&machine->reads, machine->pool, machine->program);
    const struct extent known = plan_to_keep(planner, site, request, &planner->kept_by_trie);
    machine->reads.active = false;
    const uint32_t work = work_since(planner, rounds);
    PUSH(machine->pool, &planner->kept_by_trie, work);
    site->spare_work -= (int64_t)work * COST_OF_NOTING;
    read_trie_add(&planner->trie, &site->roots[rules_of(request)], request->state, &machine->reads.slots, known);
    return known;
}

// The work that a trie saves pays for its further entries.
static void plan_by_trie(struct planner *planner, struct site *site, const struct request *request,
                         index_vector *plans) {
    const uint64_t rounds = planner->stepper->machine.rounds;
    struct extent known;
    if (read_trie_find(&planner->trie, site->roots[rules_of(request)], request->state, &known)) {
        site->spare_work += planner->kept_by_trie.items[known.end];
    } else if (site->spare_work > 0) {
        known = add_to_trie(planner, site, request);
    } else {
        plan_afresh(planner, request, plans);
        site->spare_work += work_since(planner, rounds) / WORK_FOR_EACH_SPARE;
        return;
    }
    recall(planner, &planner->kept_by_trie, known, request->filter, plans);
}

// Which broadcasts mirror others depends on all the twins, and they are no part of a key.
static inline void plan_process(struct planner *planner, const struct request *request, index_vector *plans) {
    const struct packing *packing = &planner->locations[request->process];
    const uint32_t location = (uint32_t)packing_value(packing, request->state[packing->word]);
    struct site *site = planner->sites[location] ? planner->sites[location] : create_site(planner, location);
    if (site->keeping == NOTHING_TO_KEEP || (request->committed && !site->serves_committed))
        return;
    if (site->keeping == NOT_KEPT || (site->broadcasts && request->filter->twins_aligned))
        plan_afresh(planner, request, plans);
    else if (site->keeping == KEPT_IN_TABLE)
        plan_by_table(planner, site, location, request, plans);
    else
        plan_by_trie(planner, site, request, plans);
}

static void plan_all_afresh(const struct planner *planner, const state_word *state, const struct move_filter *filter,
                            index_vector *plans) {
    stepper_load(planner->stepper, state);
    stepper_enumerate(planner->stepper, filter);
    if (planner->thin)
        planner->thin(planner->context, planner->stepper);
    plans_add(planner->stepper, plans);
}

static void plan_processes(struct planner *planner, struct request request, uint32_t end, index_vector *plans) {
    make_room(planner);
    for (; request.process < end; request.process++)
        plan_process(planner, &request, plans);
}

void planner_run(struct planner *planner, const state_word *state, bool committed, const struct move_filter *filter,
                 index_vector *plans) {
    if (planner->remembers && !planner->thin)
        plan_processes(planner, (struct request){state, filter, 0, committed},
                       planner->stepper->network->processes.count, plans);
    else
        plan_all_afresh(planner, state, filter, plans);
}

uint32_t planner_run_part(struct planner *planner, uint32_t part, const state_word *state, bool committed,
                          const struct move_filter *filter, index_vector *plans) {
    const uint32_t count = planner->stepper->network->processes.count;
    if (!planner->remembers) {
        plan_all_afresh(planner, state, filter, plans);
        return 0;
    }
    plan_processes(planner, (struct request){state, filter, part, committed}, (uint32_t)min64(part + 1, count), plans);
    return part + 1 < count ? part + 1 : 0;
}
