// Grows a set from its first offer by settling one unbalanced synchronizer at a time. An offer that was tried is
// barred from the later branches, so each set is met once.
#include "read/red/balance.h"

#include "base/text.h"

#include <stdlib.h>

enum { MOST_RENDEZVOUS = 1000000, MOST_ATTEMPTS = 50000000 };

struct search {
    struct builder *builder;
    const offer_vector *offers;
    index_vector *candidates; // by synchronizer, for sends and then for receives
    int64_t *balance;
    bool *barred, *busy; // by offer and by process
    index_vector chosen, bars;
    uint64_t *attempts;
    uint32_t smaller_than; // if not 0, the search only asks whether a smaller set exists
    struct search *inner;  // does that
};

static int32_t amount_of(const struct offer *offer, uint32_t synchronizer) {
    FOR_EACH (surplus, &offer->surpluses)
        if (surplus->synchronizer == synchronizer)
            return surplus->amount;
    return 0;
}

static void count_offer(struct search *search, uint32_t index, int32_t sign) {
    const struct offer *offer = &search->offers->items[index];
    FOR_EACH (surplus, &offer->surpluses)
        search->balance[surplus->synchronizer] += (int64_t)sign * surplus->amount;
    search->busy[offer->process] = sign > 0;
}

static uint32_t unbalanced(const struct search *search) {
    FOR_EACH (index, &search->chosen)
        FOR_EACH (surplus, &search->offers->items[*index].surpluses)
            if (search->balance[surplus->synchronizer] != 0)
                return surplus->synchronizer;
    return NONE;
}

static bool is_available(const struct search *search, uint32_t offer) {
    return !search->barred[offer] && !search->busy[search->offers->items[offer].process];
}

static void warn_of_race(struct search *search, const struct offer *earlier, const struct offer *later) {
    FOR_EACH (name, &later->written)
        FOR_EACH (other, &earlier->written)
            if (string_equal(*name, *other))
                build_warning(search->builder, later->span,
                              "updates run in the order of the processes, so the highest index wins",
                              "this rule and one that it synchronises with may both assign '%s'", *name);
}

static void add_rendezvous(struct search *search) {
    struct network *network = search->builder->network;
    struct rendezvous rendezvous = {0};
    index_vector sorted = search->chosen;
    UNSHARE(network->pool, &sorted);
    sort_indices(sorted.items, sorted.count);
    for (uint32_t i = 0; i < sorted.count; i++) {
        const struct offer *offer = &search->offers->items[sorted.items[i]];
        PUSH(network->pool, &rendezvous.parties, (struct party){.process = offer->process, .event = sorted.items[i]});
        for (uint32_t j = 0; j < i; j++)
            warn_of_race(search, &search->offers->items[sorted.items[j]], offer);
    }
    RELEASE(network->pool, &sorted);
    PUSH(network->pool, &network->rendezvous, rendezvous);
}

static bool try_each(struct search *search, const index_vector *offers, uint32_t synchronizer);

static bool is_minimal(struct search *search) {
    struct search *inner = search->inner;
    inner->smaller_than = search->chosen.count;
    FOR_EACH (offer, &search->chosen)
        inner->barred[*offer] = false;
    const bool has_smaller = search->chosen.count > 2 && try_each(inner, &search->chosen, NONE);
    FOR_EACH (offer, &search->chosen)
        inner->barred[*offer] = true;
    return !has_smaller;
}

// Returns true once a smaller set is found, if that is the question.
static bool extend(struct search *search, uint32_t offer) {
    if (++*search->attempts > MOST_ATTEMPTS || search->builder->network->rendezvous.count > MOST_RENDEZVOUS)
        refuse_at(search->builder->pool, search->offers->items[offer].span, "synchronise fewer processes at once",
                  "the rules can synchronise in more than the limit of %d ways", MOST_RENDEZVOUS);
    PUSH(search->builder->pool, &search->chosen, offer);
    count_offer(search, offer, 1);
    const uint32_t open = unbalanced(search);
    bool found = open == NONE && search->chosen.count < search->smaller_than;
    if (open != NONE)
        found = try_each(search, &search->candidates[2 * open + (search->balance[open] > 0)], open);
    else if (!search->smaller_than && is_minimal(search))
        add_rendezvous(search);
    count_offer(search, offer, -1);
    search->chosen.count--;
    return found;
}

// Stops when the offers that are left could not settle `synchronizer` even all together.
static bool try_each(struct search *search, const index_vector *offers, uint32_t synchronizer) {
    const uint32_t bars = search->bars.count;
    int64_t spare = synchronizer == NONE ? 0 : -llabs(search->balance[synchronizer]);
    bool found = false;
    FOR_EACH (offer, offers)
        spare += is_available(search, *offer) ? abs(amount_of(&search->offers->items[*offer], synchronizer)) : 0;
    for (uint32_t i = 0; i < offers->count && spare >= 0 && !found; i++) {
        const uint32_t offer = offers->items[i];
        if (!is_available(search, offer))
            continue;
        found = extend(search, offer);
        search->barred[offer] = true;
        PUSH(search->builder->pool, &search->bars, offer);
        spare -= abs(amount_of(&search->offers->items[offer], synchronizer));
    }
    while (search->bars.count > bars)
        search->barred[search->bars.items[--search->bars.count]] = false;
    return found;
}

static struct search new_search(struct builder *builder, const offer_vector *offers, uint32_t synchronizer_count) {
    struct pool *pool = builder->pool;
    return (struct search){builder, offers, .balance = NEW_ARRAY(pool, int64_t, synchronizer_count),
                           .barred = NEW_ARRAY(pool, bool, offers->count),
                           .busy = NEW_ARRAY(pool, bool, builder->network->processes.count)};
}

void balance_offers(struct builder *builder, const offer_vector *offers, uint32_t synchronizer_count) {
    struct search outer = new_search(builder, offers, synchronizer_count);
    struct search inner = new_search(builder, offers, synchronizer_count);
    uint64_t attempts = 0;
    index_vector all = {0};
    outer.candidates = inner.candidates = NEW_ARRAY(builder->pool, index_vector, 2 * synchronizer_count);
    outer.attempts = inner.attempts = &attempts;
    outer.inner = &inner;
    for (uint32_t offer = 0; offer < offers->count; offer++) {
        PUSH(builder->pool, &all, offer);
        inner.barred[offer] = true;
        FOR_EACH (surplus, &offers->items[offer].surpluses)
            PUSH(builder->pool, &outer.candidates[2 * surplus->synchronizer + (surplus->amount < 0)], offer);
    }
    try_each(&outer, &all, NONE);
}
