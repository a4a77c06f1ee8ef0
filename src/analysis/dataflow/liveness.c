#include "analysis/dataflow/liveness.h"

#include "analysis/dataflow/accesses.h"
#include "analysis/ranges.h"

// Of masks, over all edges, locations and uses of channels: a few hundredths of a second.
enum { MOST_WORDS = 8000000 };

// What the receivers on a channel do to shared variables.
struct reception {
    state_word *before, *after; // read before the sender's update, and after it
    state_word *kills;          // of them all
};

struct analysis {
    struct access_finder finder;
    const struct network *network;
    uint32_t words;           // of a state; the clocks are left out
    struct accesses *guards;  // by edge, with its channel; in the end, all that the edge reads
    struct accesses *updates; // by edge
    state_word *shared;       // what more than one process touches
    struct reception *receptions;
    struct liveness result;
};

static struct range channels_of(const struct network *network, const struct edge *edge) {
    const struct range range = range_of_term(&network->program, edge->channel);
    return (struct range){max32(range.low, 0), min32(range.high, (int32_t)network->channels.count - 1)};
}

static bool is_too_large(const struct network *network) {
    int64_t masks = 6 * (int64_t)network->edges.count + network->locations.count;
    FOR_EACH (edge, &network->edges)
        if (edge->channel)
            masks += 3 * ((int64_t)channels_of(network, edge).high - channels_of(network, edge).low + 1);
    return masks * (network->state_words + network->clocks.count / 32 + 1) > MOST_WORDS;
}

static state_word *live_at(const struct analysis *analysis, uint32_t location) {
    return analysis->result.live + (size_t)location * analysis->words;
}

static void scan_edge(struct analysis *analysis, uint32_t index, state_word *touched) {
    struct access_finder *finder = &analysis->finder;
    const struct edge *edge = &analysis->network->edges.items[index];
    const struct accesses guard = analysis->guards[index] = accesses_create(finder);
    const struct accesses update = analysis->updates[index] = accesses_create(finder);
    pool_poll(finder->pool);
    accesses_add_condition(finder, guard, &edge->guard);
    accesses_add_condition(finder, guard, &(struct condition){.term = edge->channel});
    accesses_add(finder, update, edge->update);
    mask_unite(analysis->words, touched, guard.reads);
    mask_unite(analysis->words, touched, update.reads);
    mask_unite(analysis->words, touched, update.writes);
}

static void scan_processes(struct analysis *analysis) {
    const struct network *network = analysis->network;
    state_word *earlier = mask_create(&analysis->finder);
    state_word *touched = mask_create(&analysis->finder);
    const struct accesses invariant = accesses_create(&analysis->finder);
    FOR_EACH (process, &network->processes) {
        memset(touched, 0, analysis->words * sizeof *touched);
        for (uint32_t edge = 0; edge < process->edge_count; edge++)
            scan_edge(analysis, process->first_edge + edge, touched);
        for (uint32_t at = process->first_location; at < process->first_location + process->location_count; at++) {
            accesses_clear(&analysis->finder, invariant);
            accesses_add_condition(&analysis->finder, invariant, &network->locations.items[at].invariant);
            mask_unite(analysis->words, live_at(analysis, at), invariant.reads);
        }
        for (uint32_t word = 0; word < analysis->words; word++)
            analysis->shared[word] |= touched[word] & earlier[word];
        mask_unite(analysis->words, earlier, touched);
    }
}

static const struct reception *reception_on(struct analysis *analysis, uint32_t channel) {
    struct reception *reception = &analysis->receptions[channel];
    if (reception->before)
        return reception;
    const struct access_finder *finder = &analysis->finder;
    *reception = (struct reception){mask_create(finder), mask_create(finder), mask_create(finder)};
    if (!analysis->network->channels.items[channel].broadcast)
        memset(reception->kills, 0xFF, analysis->words * sizeof(state_word));
    FOR_EACH (receiver, &analysis->network->channels.items[channel].receivers) {
        mask_unite(analysis->words, reception->before, analysis->guards[*receiver].reads);
        mask_unite(analysis->words, reception->after, analysis->updates[*receiver].reads);
        mask_intersect(analysis->words, reception->kills, analysis->updates[*receiver].kills);
    }
    mask_intersect(analysis->words, reception->before, analysis->shared);
    mask_intersect(analysis->words, reception->after, analysis->shared);
    return reception;
}

static void add_receptions(struct analysis *analysis, uint32_t sender, state_word *common_kills) {
    const struct range channels = channels_of(analysis->network, &analysis->network->edges.items[sender]);
    const struct accesses update = analysis->updates[sender];
    memset(common_kills, channels.low <= channels.high ? 0xFF : 0, analysis->words * sizeof *common_kills);
    for (int32_t channel = channels.low; channel <= channels.high; channel++) {
        const struct reception *reception = reception_on(analysis, (uint32_t)channel);
        mask_unite(analysis->words, analysis->guards[sender].reads, reception->before);
        if (analysis->finder.reads_old_values)
            mask_unite(analysis->words, update.reads, reception->after);
        mask_unite_except(analysis->words, update.reads, reception->after, update.kills);
        mask_intersect(analysis->words, common_kills, reception->kills);
    }
    mask_unite(analysis->words, update.kills, common_kills);
}

static void move_reads_to_senders(struct analysis *analysis) {
    const struct network *network = analysis->network;
    state_word *scratch = mask_create(&analysis->finder);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        if (network->edges.items[edge].role == ROLE_SEND)
            add_receptions(analysis, edge, scratch);
    for (uint32_t edge = 0; edge < network->edges.count; edge++) {
        state_word *reads = analysis->guards[edge].reads;
        mask_unite(analysis->words, reads, analysis->updates[edge].reads);
        for (uint32_t word = 0; network->edges.items[edge].role == ROLE_RECEIVE && word < analysis->words; word++)
            reads[word] &= ~analysis->shared[word];
    }
}

// Sweeping in both directions settles a chain of locations at once, in whichever order it was written.
static void solve(struct analysis *analysis, const struct process *process) {
    const struct edge *edges = analysis->network->edges.items;
    for (uint32_t edge = process->first_edge; edge < process->first_edge + process->edge_count; edge++)
        mask_unite(analysis->words, live_at(analysis, edges[edge].source), analysis->guards[edge].reads);
    bool changed = true;
    for (bool backward = true; changed; backward = !backward) {
        changed = false;
        pool_poll(analysis->finder.pool);
        for (uint32_t i = 0; i < process->edge_count; i++) {
            const uint32_t edge = process->first_edge + (backward ? process->edge_count - 1 - i : i);
            changed |= mask_unite_except(analysis->words, live_at(analysis, edges[edge].source),
                                         live_at(analysis, edges[edge].target), analysis->updates[edge].kills);
        }
    }
}

// A variable that some process keeps live everywhere is never dead.
static void list_variables(struct analysis *analysis, const state_word *observed) {
    const struct network *network = analysis->network;
    struct liveness *result = &analysis->result;
    state_word *everywhere = mask_create(&analysis->finder);
    FOR_EACH (packing, &network->packings) {
        result->variables[packing->word] |= packing->mask << packing->shift;
        state_put(network, result->initial, packing->slot, network->program.slots.items[packing->slot].initial);
    }
    FOR_EACH (process, &network->processes) {
        memset(everywhere, 0xFF, analysis->words * sizeof *everywhere);
        for (uint32_t i = 0; i < process->location_count; i++)
            mask_intersect(analysis->words, everywhere, live_at(analysis, process->first_location + i));
        mask_add_slot(&analysis->finder, everywhere, process->slot);
        for (uint32_t word = 0; word < analysis->words; word++)
            result->variables[word] &= ~everywhere[word] & ~(observed ? observed[word] : 0);
    }
}

// Returns whether any edge has something to reset.
static bool index_words(struct analysis *analysis, struct pool *pool) {
    const struct network *network = analysis->network;
    struct liveness *result = &analysis->result;
    bool found = false;
    for (uint32_t location = 0; location < network->locations.count; location++) {
        const uint32_t process = network->locations.items[location].process;
        for (uint32_t word = 0; word < analysis->words; word++) {
            index_vector *readers = &result->readers[word];
            if ((live_at(analysis, location)[word] & result->variables[word]) &&
                (readers->count == 0 || LAST(readers) != process))
                PUSH(pool, readers, process);
        }
    }
    for (uint32_t edge = 0; edge < network->edges.count; edge++) {
        const state_word *before = live_at(analysis, network->edges.items[edge].source);
        const state_word *after = live_at(analysis, network->edges.items[edge].target);
        for (uint32_t word = 0; word < analysis->words; word++)
            if ((before[word] | analysis->updates[edge].writes[word]) & ~after[word] & result->variables[word])
                PUSH(pool, &result->words[edge], word);
        found |= result->words[edge].count > 0;
    }
    return found;
}

const struct liveness *liveness_find(struct pool *pool, const struct network *network, const state_word *observed) {
    if (network->variables.count == 0 || is_too_large(network))
        return NULL;
    const uint32_t words = network->state_words;
    struct pool *scratch = pool_child(pool);
    struct analysis analysis = {
        .network = network,
        .words = words,
        .guards = NEW_ARRAY(scratch, struct accesses, network->edges.count),
        .updates = NEW_ARRAY(scratch, struct accesses, network->edges.count),
        .shared = NEW_ARRAY(scratch, state_word, words),
        .receptions = NEW_ARRAY(scratch, struct reception, network->channels.count),
        .result = {network, NEW_ARRAY(pool, state_word, words), NEW_ARRAY(pool, state_word, words),
                   NEW_ARRAY(pool, state_word, (size_t)words * network->locations.count),
                   NEW_ARRAY(pool, index_vector, words), NEW_ARRAY(pool, index_vector, network->edges.count)},
    };
    access_finder_init(&analysis.finder, scratch, network, &network->program);
    scan_processes(&analysis);
    move_reads_to_senders(&analysis);
    FOR_EACH (process, &network->processes)
        solve(&analysis, process);
    list_variables(&analysis, observed);
    const bool found = index_words(&analysis, pool);
    pool_destroy(scratch);
    return found ? pool_copy(pool, &analysis.result, sizeof analysis.result) : NULL;
}

void reset_dead_variables(const struct liveness *liveness, const uint32_t *edges, uint32_t count, state_word *state) {
    const struct network *network = liveness->network;
    for (uint32_t i = 0; i < count; i++) {
        FOR_EACH (word, &liveness->words[edges[i]]) {
            state_word dead = liveness->variables[*word];
            if (!((state[*word] ^ liveness->initial[*word]) & dead))
                continue;
            FOR_EACH (process, &liveness->readers[*word])
                dead &=
                    ~liveness->live[(size_t)state_location(network, state, *process) * network->state_words + *word];
            state[*word] = (state[*word] & ~dead) | (liveness->initial[*word] & dead);
        }
    }
}
