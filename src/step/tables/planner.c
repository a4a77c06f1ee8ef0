#include "step/tables/planner.h"

enum {
    MOST_TABLE_BYTES = 2 << 20, // larger tables would not stay in the processor's cache
    MOST_TRIE_BYTES = 16 << 20,
    FREE_MISSES = 1024, // after these, a location must be met several times for each miss
    USES_FOR_EACH_MISS = 3,
    MOST_ENTRIES = 4096, // of one location, whose code then likely reads fewer bits than it could

    // The work of making plans, in rounds of the model's loops.
    LEAST_WORK = 16,
    FREE_WORK = 1 << 16,      // that a location may spend on its trie without a return
    COST_OF_NOTING = 2,       // the reads, for each unit of work
    WORK_FOR_EACH_SPARE = 16, // so at worst a trie adds a sixteenth
};

enum keeping { KEPT_IN_TABLE, KEPT_IN_TRIE, NOT_KEPT, NOTHING_TO_KEEP };

// The rules that apply to a process.
enum { RULE_COMMITTED = 1, RULE_TWIN = 2, RULE_COUNT = 4 };

struct site {
    enum keeping keeping[2]; // by whether some process is committed
    struct plan_table table;
    struct footprint footprint;
    uint64_t uses, misses; // of the table
    bool broadcasts;
    int64_t spare_work; // for the trie
    uint32_t roots[RULE_COUNT];
};

struct planned_process {
    uint32_t word, shift, mask; // of its location, less the first
    struct site **sites;
};

void planner_init(struct planner *planner, struct stepper *stepper) {
    const struct network *network = stepper->network;
    *planner = (struct planner){stepper, !network->has_priorities, .trie = {stepper->pool, network}};
    planner->sites = NEW_ARRAY(stepper->pool, struct site *, network->locations.count);
    planner->processes = NEW_ARRAY(stepper->pool, struct planned_process, network->processes.count);
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t slot = network->processes.items[process].slot;
        const struct packing packing = network->packing_of[slot] == NONE
                                           ? (struct packing){.base = network->program.slots.items[slot].initial}
                                           : network->packings.items[network->packing_of[slot]];
        planner->processes[process] =
            (struct planned_process){packing.word, packing.shift, packing.mask, planner->sites + packing.base};
    }
}

static void forget_roots(struct site *site) {
    for (uint32_t i = 0; i < RULE_COUNT; i++)
        site->roots[i] = NONE;
}

static void forget_table(struct site *site) {
    plan_table_empty(&site->table);
}

static void empty_store(const struct planner *planner, struct plan_store *store, void (*forget)(struct site *)) {
    for (uint32_t location = 0; location < planner->stepper->network->locations.count; location++)
        if (planner->sites[location])
            forget(planner->sites[location]);
    pool_destroy(store->pool);
    *store = (struct plan_store){0};
}

void planner_tidy(struct planner *planner) {
    if (planner->for_tables.size > MOST_TABLE_BYTES)
        empty_store(planner, &planner->for_tables, forget_table);
    if (planner->for_trie.size <= MOST_TRIE_BYTES)
        return;
    empty_store(planner, &planner->for_trie, forget_roots);
    read_trie_clear(&planner->trie);
}

static void set_keeping(struct site *site, enum keeping keeping) {
    site->keeping[false] = keeping;
    site->keeping[true] = site->keeping[true] == NOTHING_TO_KEEP ? NOTHING_TO_KEEP : keeping;
}

static struct site *create_site(const struct planner *planner, uint32_t location) {
    const struct network *network = planner->stepper->network;
    const struct location *place = &network->locations.items[location];
    const struct location_survey survey = survey_location(network, location);
    struct site *site = NEW(planner->stepper->pool, struct site);
    *site = (struct site){.footprint = survey.footprint, .broadcasts = survey.broadcasts, .spare_work = FREE_WORK};
    site->keeping[true] = survey.serves_committed ? NOT_KEPT : NOTHING_TO_KEEP;
    if (survey.fits)
        set_keeping(site, place->initiatives.count + place->rendezvous.count ? KEPT_IN_TABLE : NOTHING_TO_KEEP);
    else
        set_keeping(site, survey.few_moves ? KEPT_IN_TRIE : NOT_KEPT);
    forget_table(site);
    forget_roots(site);
    return site;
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
    return (twins && twins[request->process] != NONE ? RULE_TWIN : 0U) + (request->committed ? RULE_COMMITTED : 0U);
}

// Returns whether all are free of faults.
static bool draft_plans(struct planner *planner) {
    planner->draft.count = 0;
    return plans_add(planner->stepper, planner->timings, &planner->draft);
}

static void plan_afresh(struct planner *planner, const struct request *request, struct plan_list *plans) {
    stepper_load(planner->stepper, request->state);
    stepper_enumerate_process(planner->stepper, request->filter, request->process, request->committed);
    draft_plans(planner);
    plan_list_add_copies(plans, planner->stepper->pool, &planner->draft);
}

static uint32_t work_since(const struct planner *planner, uint64_t rounds) {
    return LEAST_WORK + (uint32_t)min64((int64_t)(planner->stepper->machine.rounds - rounds), INT32_MAX);
}

static uint32_t keep_draft(struct planner *planner, struct plan_store *store, uint32_t work) {
    const size_t size = planner->draft.count * sizeof *planner->draft.items;
    if (!store->pool)
        store->words.pool = store->pool = pool_child(planner->stepper->pool);
    RESERVE(planner->stepper->pool, &planner->draft, 1);
    RESERVE(store->pool, &store->runs, 1);
    const uint32_t number = interner_add(&store->words, planner->draft.items, size);
    if (number == store->runs.count) {
        const struct plan_run run = {store->words.keys.items[number].bytes, plans_count(&planner->draft)};
        PUSH(store->pool, &store->runs, (struct kept_plans){run, work});
        store->size += size + sizeof(struct kept_plans) + sizeof(struct interned);
    }
    return number;
}

// For any zone. A fault may take long to meet, and perhaps no zone allows that move, so nothing is kept after one.
// Returns their number in the store.
static uint32_t plan_to_keep(struct planner *planner, struct site *site, const struct request *request,
                             struct plan_store *store) {
    struct stepper *stepper = planner->stepper;
    const uint64_t rounds = stepper->machine.rounds;
    stepper_load(stepper, request->state);
    stepper_enumerate_process(stepper, &(struct move_filter){.twins = request->filter->twins}, request->process,
                              request->committed);
    if (!draft_plans(planner))
        set_keeping(site, NOT_KEPT);
    site->misses++;
    return keep_draft(planner, store, work_since(planner, rounds));
}

static struct plan_run add_to_table(struct planner *planner, struct site *site, const struct request *request) {
    struct plan_store *store = &planner->for_tables;
    const uint32_t made = plan_to_keep(planner, site, request, store);
    plan_table_add(&site->table, store->pool, plan_key_make(&site->footprint, request->state, 1 + rules_of(request)),
                   store->runs.items[made].run);
    store->size += 4 * sizeof(struct plan_entry);
    if (site->keeping[false] == KEPT_IN_TABLE && site->misses >= FREE_MISSES &&
        (site->misses * USES_FOR_EACH_MISS >= site->uses || site->table.count > MOST_ENTRIES))
        set_keeping(site, KEPT_IN_TRIE);
    return store->runs.items[made].run;
}

static struct plan_run add_to_trie(struct planner *planner, struct site *site, const struct request *request) {
    struct machine *machine = &planner->stepper->machine;
    struct plan_store *store = &planner->for_trie;
    const uint64_t rounds = machine->rounds;
    const uint32_t tests = planner->trie.tests.count;
    read_log_begin(&machine->reads, machine->pool, machine->program);
    const uint32_t made = plan_to_keep(planner, site, request, store);
    machine->reads.active = false;
    site->spare_work -= (int64_t)work_since(planner, rounds) * COST_OF_NOTING;
    read_trie_add(&planner->trie, &site->roots[rules_of(request)], request->state, &machine->reads.slots, made);
    store->size += (planner->trie.tests.count - tests) * sizeof(struct bit_test) + 2 * sizeof(struct trie_branch);
    return store->runs.items[made].run;
}

// The work that a trie saves pays for its further entries.
static struct plan_run plan_by_trie(struct planner *planner, struct site *site, const struct request *request,
                                    struct plan_list *plans) {
    const uint64_t rounds = planner->stepper->machine.rounds;
    const uint32_t known = read_trie_find(&planner->trie, site->roots[rules_of(request)], request->state);
    if (known != NONE) {
        site->spare_work += planner->for_trie.runs.items[known].work;
        return planner->for_trie.runs.items[known].run;
    }
    if (site->spare_work > 0 && planner->for_trie.size <= MOST_TRIE_BYTES)
        return add_to_trie(planner, site, request);
    plan_afresh(planner, request, plans);
    site->spare_work += work_since(planner, rounds) / WORK_FOR_EACH_SPARE;
    return (struct plan_run){0};
}

// For plans that no table has. Appends them, or else returns some that the zone may rule out. Which broadcasts mirror
// others depends on all the twins, and they are no part of a key.
__attribute__((noinline)) static struct plan_run
plan_otherwise(struct planner *planner, struct site *site, const struct request *request, struct plan_list *plans) {
    const enum keeping keeping = site->broadcasts && request->filter->twins_aligned ? NOT_KEPT : site->keeping[false];
    if (keeping == KEPT_IN_TRIE)
        return plan_by_trie(planner, site, request, plans);
    if (keeping == KEPT_IN_TABLE && planner->for_tables.size <= MOST_TABLE_BYTES)
        return add_to_table(planner, site, request);
    plan_afresh(planner, request, plans);
    return (struct plan_run){0};
}

static inline void list_admitted(struct pool *pool, struct plan_run run, const struct move_filter *filter,
                                 struct plan_list *plans) {
    RESERVE(pool, plans, run.count);
    const struct plan **next = plans->items + plans->count;
    for (const struct plan *plan = run.first; run.count > 0; run.count--, plan = plan_after(plan)) {
        const struct constraints guard = plan_guard(plan);
        bool admitted = true;
        for (uint32_t i = 0; i < guard.count; i++)
            admitted &= move_filter_zone_admits(filter, guard.items[i]);
        *next = plan;
        next += admitted;
    }
    plans->count = (uint32_t)(next - plans->items);
}

static void plan_processes(struct planner *planner, struct request request, uint32_t end, struct plan_list *plans) {
    const struct move_filter filter = *request.filter;
    for (; request.process < end; request.process++) {
        const struct planned_process *process = &planner->processes[request.process];
        struct site **place = &process->sites[request.state[process->word] >> process->shift & process->mask];
        struct site *site = *place ? *place : (*place = create_site(planner, (uint32_t)(place - planner->sites)));
        const enum keeping keeping = site->keeping[request.committed];
        const struct plan_entry *entry = NULL;
        if (keeping == NOTHING_TO_KEEP)
            continue;
        if (keeping == KEPT_IN_TABLE && !(filter.twins_aligned && site->broadcasts)) {
            entry =
                plan_table_find(&site->table, plan_key_make(&site->footprint, request.state, 1 + rules_of(&request)));
            site->uses++;
        }
        const struct plan_run run =
            entry && entry->rules
                ? (struct plan_run){entry->plans, entry->plan_count}
                : plan_otherwise(planner, site,
                                 &(struct request){request.state, request.filter, request.process, request.committed},
                                 plans);
        if (run.count)
            list_admitted(planner->stepper->pool, run, &filter, plans);
    }
}

static void plan_all_afresh(struct planner *planner, const state_word *state, const struct move_filter *filter,
                            struct plan_list *plans) {
    stepper_load(planner->stepper, state);
    stepper_enumerate(planner->stepper, filter);
    if (planner->thin)
        planner->thin(planner->context, planner->stepper);
    draft_plans(planner);
    plan_list_add_copies(plans, planner->stepper->pool, &planner->draft);
}

void planner_run(struct planner *planner, const state_word *state, bool committed, const struct move_filter *filter,
                 struct plan_list *plans) {
    if (planner->remembers && !planner->thin)
        plan_processes(planner, (struct request){state, filter, 0, committed},
                       planner->stepper->network->processes.count, plans);
    else
        plan_all_afresh(planner, state, filter, plans);
}

uint32_t planner_run_part(struct planner *planner, uint32_t part, const state_word *state, bool committed,
                          const struct move_filter *filter, struct plan_list *plans) {
    const uint32_t count = planner->stepper->network->processes.count;
    if (!planner->remembers) {
        plan_all_afresh(planner, state, filter, plans);
        return 0;
    }
    plan_processes(planner, (struct request){state, filter, part, committed}, (uint32_t)min64(part + 1, count), plans);
    return part + 1 < count ? part + 1 : 0;
}
