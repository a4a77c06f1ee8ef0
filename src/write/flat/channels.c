#include "write/flat/channels.h"

#include "write/lower/addresses.h"
#include "write/lower/lower.h"

enum { SENDING, RECEIVING, MOST_SYNCS = 500000 };

static uint32_t event_of(struct flat *flat, struct channel_events *channels, uint32_t channel,
                         const struct edge *edge) {
    struct pool *pool = flat->pool;
    const uint32_t index = interner_add(&channels->keys, &channel, sizeof channel);
    const char *name = flat->network->channels.items[channel].name;
    if (index == channels->uses.count) {
        const uint32_t sending = flat_add_event(flat, string_format(pool, "%s.send", name));
        const uint32_t receiving = flat_add_event(flat, string_format(pool, "%s.receive", name));
        PUSH(pool, &channels->uses, (struct channel_use){channel, .events = {sending, receiving}});
    }
    const uint32_t side = edge->role == ROLE_SEND ? SENDING : RECEIVING;
    index_vector *processes = &channels->uses.items[index].processes[side];
    if (processes->count == 0 || LAST(processes) != edge->process)
        PUSH(pool, processes, edge->process);
    return channels->uses.items[index].events[side];
}

// A sender whose index is out of range is an error by itself, and a receiver once somebody sends.
void channels_add_edge(struct flat *flat, struct channel_events *channels, const struct edge *edge,
                       struct flat_edge copy) {
    struct pool *pool = flat->pool;
    const struct expression *guard = copy.guard;
    const struct expression *channel = lower_condition(&flat->variables, &flat->network->program, edge->channel);
    const address_case_vector cases = address_cases(&flat->variables, (struct address){channel, 0, edge->sync_span});
    const struct expression *failure = make_constant(pool, 0);
    FOR_EACH (one, &cases)
        if (one->address == NONE)
            failure = make_or(pool, failure, make_and(pool, one->condition, flat->variables.error));
    if (edge->role == ROLE_SEND)
        flat_add_edge(flat, edge->process,
                      (struct flat_edge){copy.source, copy.source, NONE, .guard = make_and(pool, guard, failure),
                                         .span = copy.span});
    FOR_EACH (one, &cases) {
        if (one->address == NONE)
            continue;
        copy.guard =
            make_and(pool, guard, edge->role == ROLE_SEND ? one->condition : make_or(pool, failure, one->condition));
        copy.event = event_of(flat, channels, one->address, edge);
        flat_add_edge(flat, edge->process, copy);
    }
}

static struct flat_sync *new_sync(struct flat *flat, const struct channel_use *use, uint32_t sender) {
    if (flat->syncs.count == MOST_SYNCS)
        refuse_at(flat->pool, declaration_of(flat->network, flat->network->channels.items[use->channel].name),
                  "make the model smaller", "the copy would have more than the limit of %d synchronisations",
                  MOST_SYNCS);
    return flat_add_sync(flat, sender, use->events[SENDING]);
}

static void add_sender(struct flat *flat, const struct channel_use *use, uint32_t sender) {
    const struct channel *channel = &flat->network->channels.items[use->channel];
    struct flat_sync *broadcast = channel->broadcast ? new_sync(flat, use, sender) : NULL;
    const struct expression *is_heard = make_constant(flat->pool, channel->broadcast);
    FOR_EACH (receiver, &use->processes[RECEIVING]) {
        if (*receiver == sender)
            continue;
        struct flat_sync *sync = broadcast ? broadcast : new_sync(flat, use, sender);
        flat_add_party(flat, sync, *receiver, use->events[RECEIVING], channel->broadcast);
        if (channel->urgent && !broadcast)
            is_heard = make_or(flat->pool, is_heard, flat_ready(flat, &LAST(&sync->parties)));
    }
    if (!channel->urgent)
        return;
    const struct flat_party party = {sender, use->events[SENDING], false};
    flat->urgent = make_or(flat->pool, flat->urgent, make_and(flat->pool, flat_ready(flat, &party), is_heard));
    flat->urgent_span = declaration_of(flat->network, channel->name);
}

void channels_synchronise(struct flat *flat, const struct channel_events *channels) {
    FOR_EACH (use, &channels->uses)
        FOR_EACH (sender, &use->processes[SENDING])
            add_sender(flat, use, *sender);
}
