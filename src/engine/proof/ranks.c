// Tarjan's algorithm, on the graph of zones. It finishes a component after all that it leads to, and that is its rank.
#include "engine/proof/ranks.h"

struct link {
    uint32_t target;
    bool ranked;
    demands_t met;
};

struct zone_node {
    uint32_t state;
    uint32_t number, lowest; // 0 until it is visited
    uint32_t component;      // 0 until it is finished
    uint32_t first_link, link_count, next_link;
    demands_t met_by_resting;
};

struct ranker {
    struct pool *pool;
    struct invariant_search *search;
    uint32_t *first_node; // by state
    struct zone_node *nodes;
    VECTOR(struct link) links;
    index_vector places, path, open;
    uint32_t visited, finished;
};

static struct listed_zone *zone_of(const struct ranker *ranker, uint32_t node) {
    const uint32_t state = ranker->nodes[node].state;
    return &ranker->search->induction.certificate->states.items[state].zones.items[node - ranker->first_node[state]];
}

static void add_links(struct induction *induction, struct obligation obligation) {
    struct ranker *ranker = induction->context;
    ranker->places.count = 0;
    invariant_search_covers(ranker->search, obligation, &ranker->places);
    FOR_EACH (place, &ranker->places)
        PUSH(ranker->pool, &ranker->links,
             (struct link){ranker->first_node[obligation.state] + *place, obligation.ranked, obligation.met});
}

static uint32_t lacks(struct induction *induction, struct interned key) {
    (void)key;
    pool_fail(induction->scratch.pool, FAULT_INTERNAL, "the states of a certificate are not closed under steps");
}

static void enter(struct ranker *ranker, uint32_t index) {
    struct zone_node *node = &ranker->nodes[index];
    node->number = node->lowest = ++ranker->visited;
    node->first_link = node->next_link = ranker->links.count;
    node->met_by_resting = induction_follow(&ranker->search->induction, node->state, zone_of(ranker, index)->zone);
    node->link_count = ranker->links.count - node->first_link;
    PUSH(ranker->pool, &ranker->path, index);
    PUSH(ranker->pool, &ranker->open, index);
}

static void close_component(struct ranker *ranker, uint32_t root) {
    const struct induction *induction = &ranker->search->induction;
    const uint32_t end = ranker->open.count;
    const uint32_t component = ++ranker->finished;
    do
        ranker->nodes[ranker->open.items[--ranker->open.count]].component = component;
    while (ranker->open.items[ranker->open.count] != root);
    demands_t met = 0;
    for (uint32_t i = ranker->open.count; i < end; i++) {
        const struct zone_node *node = &ranker->nodes[ranker->open.items[i]];
        met |= node->met_by_resting;
        for (const struct link *link = ranker->links.items + node->first_link;
             link < ranker->links.items + node->first_link + node->link_count; link++)
            met |= link->ranked && ranker->nodes[link->target].component == component ? link->met : 0;
    }
    const uint32_t part = induction_part_of(induction, ranker->nodes[root].state);
    const uint32_t count = induction_demand_count(&induction->claim.parts.items[part]);
    uint32_t missed = 0;
    while (missed < count && (met >> missed & 1U))
        missed++;
    if (missed == count)
        pool_fail(ranker->pool, FAULT_UNDECIDED, "the zones allow a run that never responds");
    for (uint32_t i = ranker->open.count; induction->certificate->rankings.items[part].used && i < end; i++)
        zone_of(ranker, ranker->open.items[i])->rank = component * count + missed;
}

static void advance(struct ranker *ranker) {
    const uint32_t index = LAST(&ranker->path);
    struct zone_node *node = &ranker->nodes[index];
    if (node->next_link == node->first_link + node->link_count) {
        if (node->lowest == node->number)
            close_component(ranker, index);
        ranker->path.count--;
        return;
    }
    const uint32_t next = ranker->links.items[node->next_link].target;
    if (!ranker->nodes[next].number) { // the link is looked at again on the way back
        enter(ranker, next);
        return;
    }
    if (!ranker->nodes[next].component && ranker->nodes[next].lowest < node->lowest)
        node->lowest = ranker->nodes[next].lowest;
    node->next_link++;
}

static void drop_unvisited(const struct ranker *ranker) {
    const struct certificate *certificate = ranker->search->induction.certificate;
    const struct zone_node *node = ranker->nodes;
    FOR_EACH (state, &certificate->states) {
        uint32_t kept = 0;
        FOR_EACH (listed, &state->zones)
            if (node++->number)
                state->zones.items[kept++] = *listed;
        state->zones.count = kept;
    }
}

void ranks_assign(struct invariant_search *search) {
    struct induction *induction = &search->induction;
    const struct certificate *certificate = induction->certificate;
    struct pool *pool = pool_child(induction->scratch.pool);
    struct ranker ranker = {pool, search, .first_node = NEW_ARRAY(pool, uint32_t, certificate->states.count + 1)};
    for (uint32_t state = 0; state < certificate->states.count; state++)
        ranker.first_node[state + 1] = ranker.first_node[state] + certificate->states.items[state].zones.count;
    ranker.nodes = NEW_ARRAY(pool, struct zone_node, ranker.first_node[certificate->states.count]);
    for (uint32_t state = 0; state < certificate->states.count; state++)
        for (uint32_t node = ranker.first_node[state]; node < ranker.first_node[state + 1]; node++)
            ranker.nodes[node].state = state;
    induction->lacks = lacks;
    induction->oblige = add_links;
    induction->context = &ranker;
    induction_start(induction);
    for (uint32_t i = 0, starts = ranker.links.count; i < starts; i++) {
        if (!ranker.nodes[ranker.links.items[i].target].number)
            enter(&ranker, ranker.links.items[i].target);
        while (ranker.path.count)
            advance(&ranker);
    }
    drop_unvisited(&ranker);
    pool_destroy(pool);
}
