#include "engine/diagram/rules/ordering.h"

#include "analysis/dataflow/accesses.h"

#include <stdlib.h>

enum { WORD_BITS = 32, MOST_ROUNDS = 40, ROUNDS_WITHOUT_GAIN = 4, ITEMS_IN_A_STEP = 8, FEWEST_PAIRED = 3 };

// A hub has to do with more processes than this, and with a third of all. It would only draw them over each other.
enum { MOST_NEIGHBOURS = 4 };

// An element that a later variable selects takes a diagram that is exponential in the array. So the scalars that are
// used with a whole array go before it, unless there are more than this.
enum { MOST_SELECTORS = 6 };

// The processes come first, and then the variables as they were declared.
struct item {
    uint32_t slot;
    index_vector users; // processes
    uint32_t partners;  // of a process: how many others it synchronises with, roughly
    bool is_hub, is_listed;
    double place;
    double pull, weight; // sums over its nets
};

struct ordering {
    struct dd_manager *manager;
    struct pool *pool;
    const struct network *network;
    struct access_finder finder;
    VECTOR(struct item) items;
    uint32_t *item_at;       // by bit of the state: the item that starts there, or NONE
    struct interner nets;    // sets of items that should be close
    index_vector *selectors; // by block: items
    index_vector net;        // the one being made
};

static void add_item(struct ordering *ordering, uint32_t slot) {
    if (ordering->network->packing_of[slot] != NONE)
        ordering->item_at[ordering->finder.position[slot]] = ordering->items.count;
    PUSH(ordering->pool, &ordering->items, (struct item){.slot = slot});
}

static void list_items(struct ordering *ordering) {
    const struct network *network = ordering->network;
    const size_t size = (size_t)network->state_words * WORD_BITS * sizeof *ordering->item_at;
    ordering->item_at = memset(pool_take(ordering->pool, size), 0xFF, size);
    ordering->selectors = NEW_ARRAY(ordering->pool, index_vector, network->program.blocks.count);
    FOR_EACH (process, &network->processes)
        add_item(ordering, process->slot);
    FOR_EACH (packing, &network->packings)
        if (ordering->item_at[ordering->finder.position[packing->slot]] == NONE)
            add_item(ordering, packing->slot);
}

static void add_net(struct ordering *ordering, const uint32_t *items, uint32_t count) {
    dd_spend(ordering->manager, 1 + count / ITEMS_IN_A_STEP);
    if (count > 1)
        interner_add(&ordering->nets, items, count * sizeof *items);
}

static uint32_t block_of(const struct ordering *ordering, uint32_t item) {
    return ordering->network->program.slots.items[ordering->items.items[item].slot].block;
}

// The length of the run of elements of one array that starts at an index of the net.
static uint32_t array_length(const struct ordering *ordering, uint32_t index) {
    const uint32_t *net = ordering->net.items;
    uint32_t end = index + 1;
    while (end < ordering->net.count && block_of(ordering, net[end]) == block_of(ordering, net[index]))
        end++;
    return end - index;
}

static void note_selectors(struct ordering *ordering, index_vector *selectors) {
    for (uint32_t i = 1; i < ordering->net.count && selectors->count <= MOST_SELECTORS; i++) {
        const uint32_t item = ordering->net.items[i];
        bool is_new = ordering->network->program.blocks.items[block_of(ordering, item)].count == 1;
        FOR_EACH (known, selectors)
            is_new &= *known != item;
        if (is_new)
            PUSH(ordering->pool, selectors, item);
    }
}

// An edge that may touch the whole of two arrays of one length most likely pairs their elements.
static void note_arrays(struct ordering *ordering) {
    const uint32_t *net = ordering->net.items;
    for (uint32_t one = 0, length = 0; one < ordering->net.count; one += length) {
        length = array_length(ordering, one);
        if (length < FEWEST_PAIRED)
            continue;
        note_selectors(ordering, &ordering->selectors[block_of(ordering, net[one])]);
        uint32_t other = one + length;
        while (other < ordering->net.count && array_length(ordering, other) != length)
            other += array_length(ordering, other);
        for (uint32_t i = 0; other < ordering->net.count && i < length; i++)
            add_net(ordering, (uint32_t[]){net[one + i], net[other + i]}, 2);
    }
}

static void add_edge(struct ordering *ordering, const struct edge *edge, struct accesses accesses) {
    accesses_clear(&ordering->finder, accesses);
    accesses_add_condition(&ordering->finder, accesses, &edge->guard);
    accesses_add(&ordering->finder, accesses, edge->channel);
    accesses_add(&ordering->finder, accesses, edge->update);
    ordering->net.count = 0;
    PUSH(ordering->pool, &ordering->net, edge->process);
    for (uint32_t word = 0; word < ordering->network->state_words; word++) {
        for (state_word bits = accesses.reads[word] | accesses.writes[word]; bits; bits &= bits - 1) {
            const uint32_t item = ordering->item_at[word * WORD_BITS + (uint32_t)__builtin_ctz(bits)];
            index_vector *users = item == NONE ? NULL : &ordering->items.items[item].users;
            if (users && (!users->count || LAST(users) != edge->process))
                PUSH(ordering->pool, users, edge->process);
            if (users && item != edge->process)
                PUSH(ordering->pool, &ordering->net, item);
        }
    }
    const uint32_t known = ordering->nets.keys.count;
    add_net(ordering, ordering->net.items, ordering->net.count);
    if (ordering->nets.keys.count > known)
        note_arrays(ordering);
}

static void link_processes(struct ordering *ordering, uint32_t one, uint32_t other) {
    const uint32_t known = ordering->nets.keys.count;
    add_net(ordering, (uint32_t[]){one < other ? one : other, one < other ? other : one}, one == other ? 1 : 2);
    ordering->items.items[one].partners += ordering->nets.keys.count - known;
    ordering->items.items[other].partners += ordering->nets.keys.count - known;
}

static void add_synchronisations(struct ordering *ordering) {
    const struct network *network = ordering->network;
    FOR_EACH (edge, &network->edges) {
        if (edge->role != ROLE_SEND || edge->fixed_channel == NONE)
            continue;
        FOR_EACH (receiver, &network->channels.items[edge->fixed_channel].receivers)
            link_processes(ordering, edge->process, network->edges.items[*receiver].process);
    }
    FOR_EACH (rendezvous, &network->rendezvous) {
        for (uint32_t i = 1; i < rendezvous->parties.count; i++)
            link_processes(ordering, rendezvous->parties.items[i - 1].process, rendezvous->parties.items[i].process);
    }
}

// Hubs go first, and any other variable starts among its users. An array with an element for each of them is likely to
// be indexed by the user.
static void place_by_users(struct ordering *ordering) {
    const struct program *program = &ordering->network->program;
    for (uint32_t i = 0; i < ordering->items.count; i++) {
        struct item *item = &ordering->items.items[i];
        const struct block *block = &program->blocks.items[program->slots.items[item->slot].block];
        const uint32_t degree = block->count < FEWEST_PAIRED ? item->users.count + item->partners : 0;
        item->is_hub = degree > MOST_NEIGHBOURS && 3 * degree > ordering->network->processes.count;
        if (item->is_hub) {
            item->place = -1;
        } else if (i < ordering->network->processes.count) {
            item->place = i;
        } else if (block->count >= FEWEST_PAIRED && block->count == item->users.count) {
            const uint32_t user = item->users.items[item->slot - block->first];
            item->place = user;
            add_net(ordering, (uint32_t[]){user, i}, 2);
        } else {
            FOR_EACH (user, &item->users)
                item->place += (double)*user / item->users.count;
        }
    }
}

static void drop_hubs_from_nets(struct ordering *ordering) {
    const struct interner all = ordering->nets;
    ordering->nets = (struct interner){.pool = ordering->pool};
    FOR_EACH (key, &all.keys) {
        const uint32_t *net = key->bytes;
        ordering->net.count = 0;
        for (uint32_t i = 0; i < key->length / sizeof *net; i++)
            if (!ordering->items.items[net[i]].is_hub)
                PUSH(ordering->pool, &ordering->net, net[i]);
        add_net(ordering, ordering->net.items, ordering->net.count);
    }
}

static int compare_places(const void *a, const void *b) {
    const struct item *first = *(const struct item *const *)a;
    const struct item *second = *(const struct item *const *)b;
    if (first->place != second->place)
        return first->place < second->place ? -1 : 1;
    return first < second ? -1 : 1;
}

// Makes the places 0, 1, 2, ...
static void rank_items(struct ordering *ordering, struct item **sorted) {
    dd_spend(ordering->manager, ordering->items.count);
    qsort((void *)sorted, ordering->items.count, sizeof *sorted, compare_places);
    for (uint32_t i = 0; i < ordering->items.count; i++)
        sorted[i]->place = i;
}

// Lets each net pull its items towards its centre, the small ones harder. Returns their weighted spans.
static double measure_pulls(struct ordering *ordering) {
    struct item *items = ordering->items.items;
    double spans = 0;
    FOR_EACH (item, &ordering->items)
        item->pull = item->weight = 0;
    FOR_EACH (key, &ordering->nets.keys) {
        const uint32_t *net = key->bytes;
        const uint32_t count = key->length / sizeof *net;
        const double weight = 1.0 / (count - 1);
        double sum = 0;
        double first = ordering->items.count;
        double last = 0;
        dd_spend(ordering->manager, 1 + count / ITEMS_IN_A_STEP);
        for (uint32_t i = 0; i < count; i++) {
            sum += items[net[i]].place;
            first = items[net[i]].place < first ? items[net[i]].place : first;
            last = items[net[i]].place > last ? items[net[i]].place : last;
        }
        for (uint32_t i = 0; i < count; i++) {
            items[net[i]].pull += weight * sum / count;
            items[net[i]].weight += weight;
        }
        spans += weight * (last - first);
    }
    return spans;
}

// Returns the items in the best order that was met.
static struct item **relax(struct ordering *ordering) {
    const uint32_t count = ordering->items.count;
    struct item **sorted = NEW_ARRAY(ordering->pool, struct item *, count);
    struct item **best = NEW_ARRAY(ordering->pool, struct item *, count);
    double least = 0;
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = &ordering->items.items[i];
    for (uint32_t round = 0, best_round = 0; round < MOST_ROUNDS && round <= best_round + ROUNDS_WITHOUT_GAIN;
         round++) {
        rank_items(ordering, sorted);
        const double spans = measure_pulls(ordering);
        if (round == 0 || spans < least) {
            memcpy((void *)best, (void *)sorted, count * sizeof *best);
            least = spans;
            best_round = round;
        }
        FOR_EACH (item, &ordering->items)
            item->place = item->weight > 0 ? item->pull / item->weight : item->place;
    }
    return best;
}

// A location decides what its process does with its own variables, so it goes before them.
static void list_item(struct ordering *ordering, uint32_t index, index_vector *slots) {
    struct item *item = &ordering->items.items[index];
    const index_vector *selectors = &ordering->selectors[block_of(ordering, index)];
    if (item->is_listed)
        return;
    item->is_listed = true;
    if (index >= ordering->network->processes.count && item->users.count == 1)
        list_item(ordering, item->users.items[0], slots);
    for (uint32_t i = 0; selectors->count <= MOST_SELECTORS && i < selectors->count; i++)
        list_item(ordering, selectors->items[i], slots);
    PUSH(ordering->manager->pool, slots, item->slot);
}

index_vector order_slots(struct dd_manager *manager, const struct network *network) {
    struct pool *pool = pool_child(manager->pool);
    struct ordering ordering = {manager, pool, network, .nets = {.pool = pool}};
    access_finder_init(&ordering.finder, pool, network, &network->program);
    list_items(&ordering);
    const struct accesses accesses = accesses_create(&ordering.finder);
    FOR_EACH (edge, &network->edges)
        add_edge(&ordering, edge, accesses);
    add_synchronisations(&ordering);
    place_by_users(&ordering);
    drop_hubs_from_nets(&ordering);
    struct item *const *sorted = relax(&ordering);
    index_vector slots = {0};
    for (uint32_t i = 0; i < ordering.items.count; i++)
        list_item(&ordering, (uint32_t)(sorted[i] - ordering.items.items), &slots);
    pool_destroy(pool);
    return slots;
}
