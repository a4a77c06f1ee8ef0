#include "analysis/warnings/warnings.h"

#include "analysis/warnings/review.h"

#include <stdlib.h>
#include <string.h>

static bool has_way_in(const struct review *review, uint32_t location, const bool *initial) {
    return initial[location] || interner_find(&review->usage->entered, &location, sizeof location) != NONE;
}

static void review_locations(const struct review *review) {
    struct network *network = review->network;
    struct tally tally = {.places = {.pool = review->pool}};
    bool *initial = NEW_ARRAY(review->pool, bool, network->locations.count);
    FOR_EACH (start, &network->starts)
        for (uint32_t process = 0; process < network->processes.count; process++)
            initial[state_location(network, start->state, process)] = true;
    for (uint32_t i = 0; i < network->locations.count; i++)
        tally_add(&tally, network->locations.items[i].span, i, has_way_in(review, i, initial));
    for (uint32_t i = 0; i < tally.facts.count; i++) {
        const struct location *location = &network->locations.items[tally.first.items[i]];
        if (!tally.facts.items[i])
            network_warn(network, location->span, "add an edge to it, or remove it",
                         "the location '%s' has no way in: it is not initial, and no edge leads to it from another",
                         location->name);
    }
}

static int compare_positions(const void *first, const void *second) {
    const struct diagnostic *a = first;
    const struct diagnostic *b = second;
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return strcmp(a->message, b->message);
}

void warnings_find(struct network *network, const struct usage *usage) {
    const struct review review = {pool_child(network->pool), network, usage};
    review_guards(&review);
    review_locations(&review);
    review_names(&review);
    pool_destroy(review.pool);
    if (network->warnings.count > 1)
        qsort(network->warnings.items, network->warnings.count, sizeof *network->warnings.items, compare_positions);
}
