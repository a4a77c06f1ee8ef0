// Variables, clocks and channels that serve nothing. An array counts as one.
#include "analysis/ranges.h"
#include "analysis/warnings/review.h"
#include "base/text.h"

enum use { USE_MENTIONED = 1, USE_SENT = 2, USE_RECEIVED = 4 };

// The channels that a term can stand for, of which one in each array is enough.
static struct range channels_of(const struct program *program, const struct term *term) {
    while (term->kind == TERM_INDEX)
        term = term->a;
    return range_of_term(program, term);
}

static const uint8_t *find_channel_uses(const struct review *review) {
    const struct network *network = review->network;
    uint8_t *uses = NEW_ARRAY(review->pool, uint8_t, network->channels.count);
    FOR_EACH (edge, &network->edges) {
        const struct range range =
            edge->channel ? channels_of(&network->program, edge->channel) : (struct range){0, -1};
        for (int32_t i = max32(range.low, 0); i <= min32(range.high, (int32_t)network->channels.count - 1); i++)
            uses[i] |= edge->role == ROLE_SEND ? USE_SENT : USE_RECEIVED;
    }
    return uses;
}

static void warn_of_channel(struct network *network, const struct declared *declared, const char *name, uint32_t uses) {
    if ((uses & USE_RECEIVED) && !(uses & USE_SENT))
        network_warn(
            network, declared->name,
            "the edges that receive on it can never fire; add a sender, or look for one that the system leaves out",
            "nobody sends on the channel '%s'", name);
    else if ((uses & USE_SENT) && !(uses & USE_RECEIVED) && !type_base(declared->type)->broadcast)
        network_warn(network, declared->name,
                     "the edges that send on it can never fire; add a receiver, or declare it 'broadcast'",
                     "nobody receives on the channel '%s'", name);
}

static void warn_of_unused(struct network *network, const struct declared *declared, const char *name) {
    const enum numbering numbering = numbering_of(declared->type);
    if (numbering == NUMBERING_CHANNELS)
        network_warn(network, declared->name, "remove it", "nobody sends or receives on the channel '%s'", name);
    else if (numbering == NUMBERING_CLOCKS)
        network_warn(network, declared->name, "test it in a guard or an invariant, or remove it if no query needs it",
                     "the model never reads the clock '%s'", name);
    else
        network_warn(network, declared->name, declared->is_local ? "remove it" : "remove it if no query needs it",
                     "the model never uses the variable '%s'", name);
}

void review_names(const struct review *review) {
    const struct usage *usage = review->usage;
    const uint8_t *channel_uses = find_channel_uses(review);
    struct tally tally = {.places = {.pool = review->pool}};
    for (uint32_t i = 0; i < usage->declarations.count; i++) {
        const struct declared *declared = &usage->declarations.items[i];
        uint32_t uses = usage_is_mentioned(usage, declared) || type_base(declared->type)->hybrid ? USE_MENTIONED : 0;
        for (uint32_t j = 0; numbering_of(declared->type) == NUMBERING_CHANNELS && j < declared->type->size; j++)
            uses |= channel_uses[declared->first + j];
        tally_add(&tally, declared->name, i, uses);
    }
    for (uint32_t i = 0; i < tally.facts.count; i++) {
        const struct declared *declared = &usage->declarations.items[tally.first.items[i]];
        const char *name = span_text(review->pool, declared->name);
        if (tally.facts.items[i])
            warn_of_channel(review->network, declared, name, tally.facts.items[i]);
        else if (interner_find(&usage->excused, name, strlen(name)) == NONE)
            warn_of_unused(review->network, declared, name);
    }
}
