#include "analysis/dataflow/forgetting.h"

#include "analysis/dataflow/accesses.h"
#include "analysis/dataflow/influence.h"
#include "analysis/ranges.h"
#include "analysis/symbolic/executor.h"

enum {
    MOST_WORK = 4000000,
    MOST_CHANNEL_CASES = 256, // values of the variable that picks a sender's channel
};

// Finds the slots whose value a step may read before it writes them.
struct scan {
    struct pool *pool;
    const struct network *network;
    const struct program *program;
    const term_vector *observed;
    const state_word *wanted; // the bits of the slots that it must tell this of
    struct access_finder finder;
    struct accesses accesses;
    struct normals normals;
    struct executor executor;
    bool *reads_wanted;     // by edge: whether its update may
    bool *carried, *handed; // by cell; the second: written by the sender of this step
};

// Running a term symbolically is dear, and most have nothing to do with those slots.
static bool may_read_wanted(struct scan *scan, const struct term *term) {
    accesses_clear(&scan->finder, scan->accesses);
    accesses_add_condition(&scan->finder, scan->accesses, &(struct condition){.term = term});
    return masks_meet(scan->network->state_words, scan->accesses.reads, scan->wanted);
}

static bool exchange_may_read_wanted(struct scan *scan, const struct edge *sender) {
    const struct network *network = scan->network;
    const struct range channels = range_of_term(scan->program, sender->channel);
    for (int32_t i = max32(channels.low, 0); i <= min32(channels.high, (int32_t)network->channels.count - 1); i++) {
        normals_spend(&scan->normals, 1 + network->channels.items[i].receivers.count);
        FOR_EACH (receiver, &network->channels.items[i].receivers)
            if (scan->reads_wanted[*receiver])
                return true;
    }
    return scan->reads_wanted[sender - network->edges.items];
}

static void note_term(struct scan *scan, const struct term *term) {
    if (!may_read_wanted(scan, term))
        return;
    executor_reset(&scan->executor);
    executor_run(&scan->executor, term);
    FOR_EACH (cell, &scan->executor.reads)
        scan->carried[*cell] |= !scan->handed[*cell];
}

// Notes the sender's update and then the receivers', which see what it has written, given that `slot`, unless it is
// NONE, has this value.
static void note_exchange(struct scan *scan, const struct edge *sender, uint32_t slot, int32_t value) {
    const struct network *network = scan->network;
    struct executor *executor = &scan->executor;
    executor_reset(executor);
    if (slot != NONE)
        executor_assume(executor, slot, value);
    const uint32_t since = executor->log.count;
    const alternative_vector channels = normal_alternatives(&scan->normals, executor_run(executor, sender->channel));
    executor_run(executor, sender->update);
    FOR_EACH (cell, &executor->reads)
        scan->carried[*cell] = true;
    const change_vector handed = executor_changes(executor, since);
    FOR_EACH (change, &handed)
        scan->handed[change->cell] = true;
    FOR_EACH (channel, &channels)
        if (channel->value < network->channels.count)
            FOR_EACH (receiver, &network->channels.items[channel->value].receivers)
                note_term(scan, network->edges.items[*receiver].update);
    FOR_EACH (change, &handed)
        scan->handed[change->cell] = false;
}

static void note_edge(struct scan *scan, const struct edge *edge) {
    note_term(scan, edge->guard.term);
    if (edge->role != ROLE_RECEIVE && edge->role != ROLE_SEND)
        note_term(scan, edge->update);
    note_term(scan, edge->channel);
    if (edge->role != ROLE_SEND || !exchange_may_read_wanted(scan, edge))
        return;
    executor_reset(&scan->executor);
    executor_run(&scan->executor, edge->channel);
    const uint32_t slot = scan->executor.reads.count ? LAST(&scan->executor.reads) : NONE;
    const struct range values = slot == NONE ? range_everything() : range_of_slot(scan->program, slot);
    if ((int64_t)values.high - values.low >= MOST_CHANNEL_CASES) {
        note_exchange(scan, edge, NONE, 0);
        return;
    }
    for (int64_t value = values.low; value <= values.high; value++)
        note_exchange(scan, edge, slot, (int32_t)value);
}

static void find_carried(void *argument) {
    struct scan *scan = argument;
    const struct network *network = scan->network;
    normals_init(&scan->normals, scan->pool, MOST_WORK);
    executor_init(&scan->executor, &scan->normals, network, scan->program);
    access_finder_init(&scan->finder, scan->pool, network, scan->program);
    scan->accesses = accesses_create(&scan->finder);
    scan->reads_wanted = NEW_ARRAY(scan->pool, bool, network->edges.count);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        scan->reads_wanted[edge] = may_read_wanted(scan, network->edges.items[edge].update);
    FOR_EACH (term, scan->observed)
        note_term(scan, *term);
    FOR_EACH (location, &network->locations)
        note_term(scan, location->invariant.term);
    FOR_EACH (edge, &network->edges)
        note_edge(scan, edge);
}

static bool is_outside_state(const struct slot *slot) {
    return slot->meta || slot->real;
}

// Returns NULL if that resists analysis.
static const bool *carried_slots(struct pool *pool, const struct network *network, const struct program *program,
                                 const term_vector *observed, const bool *matters) {
    const uint32_t cells = program->slots.count + network->clocks.count;
    state_word *wanted = NEW_ARRAY(pool, state_word, network->state_words);
    FOR_EACH (packing, &network->packings)
        if (is_outside_state(&program->slots.items[packing->slot]) &&
            matters[program->slots.items[packing->slot].block])
            wanted[packing->word] |= packing->mask << packing->shift;
    struct scan scan = {pool,
                        network,
                        program,
                        observed,
                        wanted,
                        .carried = NEW_ARRAY(pool, bool, cells),
                        .handed = NEW_ARRAY(pool, bool, cells)};
    struct diagnostic fault;
    if (pool_try(pool, find_carried, &scan, &fault))
        return scan.carried;
    if (fault.kind != FAULT_UNSUPPORTED)
        pool_raise(pool, &fault);
    return NULL;
}

static const bool *blocks_that_matter(struct pool *pool, const struct network *network, const struct program *program,
                                      const term_vector *observed) {
    bool *matters = NEW_ARRAY(pool, bool, program->blocks.count);
    FOR_EACH (slot, &program->slots)
        matters[slot->block] |= slot->storage == STORAGE_STATE && !is_outside_state(slot);
    influence_spread(pool, network, program, observed, matters);
    return matters;
}

// `earlier` may be NULL.
static struct forgetting *create_forgetting(struct pool *pool, uint32_t words, const struct forgetting *earlier) {
    struct forgetting *forgetting = NEW(pool, struct forgetting);
    *forgetting = (struct forgetting){words, NEW_ARRAY(pool, state_word, words), NEW_ARRAY(pool, state_word, words)};
    for (uint32_t word = 0; word < words; word++) {
        forgetting->kept[word] = earlier ? earlier->kept[word] : UINT32_MAX;
        forgetting->bits[word] = earlier ? earlier->bits[word] : 0;
    }
    return forgetting;
}

static void add_packing(struct forgetting *forgetting, const struct network *network, const struct packing *packing) {
    forgetting->kept[packing->word] &= ~(packing->mask << packing->shift);
    state_put(network, forgetting->bits, packing->slot, network->program.slots.items[packing->slot].initial);
}

const struct forgetting *forgetting_find(struct pool *pool, const struct network *network,
                                         const struct program *program, const term_vector *observed) {
    bool found = false;
    FOR_EACH (packing, &network->packings)
        found |= is_outside_state(&program->slots.items[packing->slot]);
    if (!found)
        return NULL;
    struct pool *scratch = pool_child(pool);
    const bool *matters = blocks_that_matter(scratch, network, program, observed);
    const bool *carried = carried_slots(scratch, network, program, observed, matters);
    struct forgetting *forgetting = create_forgetting(pool, network->state_words, NULL);
    found = false;
    FOR_EACH (packing, &network->packings) {
        const struct slot *slot = &program->slots.items[packing->slot];
        if (!is_outside_state(slot) || (matters[slot->block] && (!carried || carried[packing->slot])))
            continue;
        add_packing(forgetting, network, packing);
        found = true;
    }
    pool_destroy(scratch);
    return found ? forgetting : NULL;
}

const struct forgetting *forgetting_slice(struct pool *pool, const struct network *network,
                                          const struct program *program, const term_vector *observed,
                                          const struct forgetting *earlier, const state_word *unread,
                                          name_vector *names) {
    bool *matters = NEW_ARRAY(pool, bool, program->blocks.count);
    FOR_EACH (process, &network->processes)
        matters[program->slots.items[process->slot].block] = true;
    influence_spread(pool, network, program, observed, matters);
    struct forgetting *forgetting = create_forgetting(pool, network->state_words, earlier);
    uint32_t named = NONE;
    FOR_EACH (packing, &network->packings) {
        const struct slot *slot = &program->slots.items[packing->slot];
        if (matters[slot->block] || !((forgetting->kept[packing->word] & ~unread[packing->word]) >> packing->shift & 1))
            continue;
        add_packing(forgetting, network, packing);
        if (slot->block != named)
            PUSH(pool, names, block_name(pool, program, slot->block));
        named = slot->block;
    }
    return named == NONE ? NULL : forgetting;
}

bool forgetting_equal(const struct forgetting *a, const struct forgetting *b) {
    return a && b ? memcmp(a->kept, b->kept, a->word_count * sizeof *a->kept) == 0 : a == b;
}
