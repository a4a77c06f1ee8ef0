// Each process starts as a group of its own, and groups whose invariants read the same thing are joined. All else goes
// on one timeline with whatever has the same groups as its users.
#include "analysis/timelines.h"

#include "analysis/ranges.h"

// Terms, slots and channels that the analysis may look at.
enum { MOST_EFFORT = 4000000 };

// A clock, or a slot that can change.
struct resource {
    timeline_set users; // groups
    uint32_t watcher;   // a process whose location or invariant it is part of, or NONE
    uint32_t timeline;
};

struct survey {
    const struct network *network;
    uint32_t clock_count;
    struct resource *resources; // the clocks, and then one for each packing
    uint32_t groups[MOST_TIMELINES];
    int64_t effort; // left
    timeline_set all;

    void (*touch)(struct survey *survey, struct resource *resource);
    uint32_t process;
    timeline_set touched;
};

static uint32_t group_of(const struct survey *survey, uint32_t process) {
    return survey->groups[process % MOST_TIMELINES];
}

static void note_watcher(struct survey *survey, struct resource *resource) {
    const uint32_t own = group_of(survey, survey->process);
    const uint32_t other = resource->watcher == NONE ? own : group_of(survey, resource->watcher);
    for (uint32_t i = 0; other != own && i < MOST_TIMELINES; i++)
        survey->groups[i] = survey->groups[i] == other ? own : survey->groups[i];
    resource->watcher = survey->process;
}

static void note_user(struct survey *survey, struct resource *resource) {
    resource->users |= timeline_bit(group_of(survey, survey->process));
}

static void note_timeline(struct survey *survey, struct resource *resource) {
    survey->touched |= timeline_bit(resource->timeline);
}

static void touch_slot(struct survey *survey, uint32_t slot) {
    const uint32_t packing = survey->network->packing_of[slot];
    if (packing != NONE)
        survey->touch(survey, &survey->resources[survey->clock_count + packing]);
}

static void touch_slots(void *context, struct range slots) {
    struct survey *survey = context;
    for (int32_t slot = slots.low; slot <= slots.high && survey->effort-- > 0; slot++)
        touch_slot(survey, (uint32_t)slot);
}

static void touch_clocks(struct survey *survey, const struct term *number) {
    const struct range clocks = range_of_term(&survey->network->program, number);
    const int32_t last = min32(clocks.high, (int32_t)survey->clock_count - 1);
    for (int32_t clock = max32(clocks.low, 1); clock <= last && survey->effort-- > 0; clock++)
        survey->touch(survey, &survey->resources[clock]);
}

static void touch_term(struct survey *survey, const struct term *term) {
    if (!term || survey->effort-- <= 0)
        return;
    if (term->kind == TERM_LOAD || term->kind == TERM_ASSIGN || term->kind == TERM_COPY)
        visit_slots_at(&survey->network->program, term->a, term_width(term), touch_slots, survey);
    if (term->kind == TERM_COPY)
        visit_slots_at(&survey->network->program, term->b, term_width(term), touch_slots, survey);
    if (term->kind == TERM_CLOCK_BOUND || term->kind == TERM_CLOCK_SET) {
        touch_clocks(survey, term->a);
        touch_clocks(survey, term->b);
    }
    const struct term *const parts[] = {term->a, term->b, term->c,
                                        term->kind == TERM_CALL ? term->routine->body : NULL};
    for (uint32_t i = 0; i < COUNT_OF(parts); i++)
        touch_term(survey, parts[i]);
}

static void touch_location(struct survey *survey, uint32_t process, const struct term *const terms[], uint32_t count) {
    survey->process = process;
    survey->touched = 0;
    touch_slot(survey, survey->network->processes.items[process].slot);
    for (uint32_t i = 0; i < count; i++)
        touch_term(survey, terms[i]);
}

static void touch_edge(struct survey *survey, const struct edge *edge) {
    const struct term *const terms[] = {edge->guard.term, edge->channel, edge->update};
    touch_location(survey, edge->process, terms, COUNT_OF(terms));
}

// Returns how many timelines there are. Past the limit they are shared, which only costs independence.
static uint32_t assign_timelines(struct pool *pool, struct survey *survey, uint32_t resource_count) {
    const struct network *network = survey->network;
    survey->touch = note_watcher;
    FOR_EACH (location, &network->locations)
        touch_location(survey, location->process, &location->invariant.term, 1);
    survey->touch = note_user;
    FOR_EACH (edge, &network->edges)
        touch_edge(survey, edge);
    struct interner owners = {.pool = pool};
    for (struct resource *resource = survey->resources; resource != survey->resources + resource_count; resource++) {
        const timeline_set owner =
            resource->watcher == NONE ? resource->users : timeline_bit(group_of(survey, resource->watcher));
        resource->timeline = owner ? interner_add(&owners, &owner, sizeof owner) % MOST_TIMELINES : 0;
    }
    return (uint32_t)min64(owners.keys.count, MOST_TIMELINES);
}

// A move says nothing of an absent edge whose guard is false throughout the ordinary zone, so it holds only there.
static timeline_set absence_of(const struct survey *survey, uint32_t edge, const timeline_set *of_edge) {
    return survey->network->edges.items[edge].guard.term->timed ? survey->all : of_edge[edge];
}

static timeline_set broadcast_receivers(struct survey *survey, const struct edge *sender, const timeline_set *of_edge) {
    const struct network *network = survey->network;
    const struct range channels = range_of_term(&network->program, sender->channel);
    const int32_t last = min32(channels.high, (int32_t)network->channels.count - 1);
    timeline_set touched = 0;
    for (int32_t index = max32(channels.low, 0); index <= last && survey->effort-- > 0; index++) {
        const struct channel *channel = &network->channels.items[index];
        for (uint32_t i = 0; channel->broadcast && i < channel->receivers.count && survey->effort-- > 0; i++)
            touched |= absence_of(survey, channel->receivers.items[i], of_edge);
    }
    return touched;
}

static void add_optional_parties(const struct survey *survey, const struct rendezvous *rendezvous,
                                 timeline_set *of_edge) {
    const struct network *network = survey->network;
    timeline_set touched = 0;
    FOR_EACH (party, &rendezvous->parties)
        for (uint32_t i = 0; party->optional && i < party_edge_count(network, party); i++)
            touched |= absence_of(survey, party->edges[i], of_edge);
    FOR_EACH (party, &rendezvous->parties)
        for (uint32_t i = 0; touched && i < party_edge_count(network, party); i++)
            of_edge[party->edges[i]] |= touched;
}

static const timeline_set *timelines_of_edges(struct pool *pool, struct survey *survey) {
    const struct network *network = survey->network;
    timeline_set *of_edge = NEW_ARRAY(pool, timeline_set, network->edges.count);
    survey->touch = note_timeline;
    for (uint32_t edge = 0; edge < network->edges.count; edge++) {
        touch_edge(survey, &network->edges.items[edge]);
        of_edge[edge] = survey->touched;
    }
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        if (network->edges.items[edge].role == ROLE_SEND)
            of_edge[edge] |= broadcast_receivers(survey, &network->edges.items[edge], of_edge);
    FOR_EACH (rendezvous, &network->rendezvous)
        add_optional_parties(survey, rendezvous, of_edge);
    return of_edge;
}

static bool one_timeline_has_every_edge(const struct network *network, const timeline_set *of_edge) {
    timeline_set common = ~(timeline_set)0;
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        common &= of_edge[edge];
    return common;
}

const struct timelines *timelines_find(struct pool *pool, const struct network *network, uint32_t clock_count) {
    if (network->has_priorities || network->has_urgent_channels || network->has_rates)
        return NULL;
    const uint32_t resource_count = clock_count + network->packings.count;
    struct survey survey = {network, clock_count, NEW_ARRAY(pool, struct resource, resource_count),
                            .effort = MOST_EFFORT};
    for (uint32_t i = 0; i < resource_count; i++)
        survey.resources[i].watcher = NONE;
    for (uint32_t i = 0; i < MOST_TIMELINES; i++)
        survey.groups[i] = i;
    const uint32_t count = assign_timelines(pool, &survey, resource_count);
    if (count < 2)
        return NULL;
    survey.all = ~(timeline_set)0 >> (MOST_TIMELINES - count);
    const timeline_set *of_edge = timelines_of_edges(pool, &survey);
    if (survey.effort <= 0 || one_timeline_has_every_edge(network, of_edge))
        return NULL;
    uint8_t *of_clock = NEW_ARRAY(pool, uint8_t, clock_count);
    for (uint32_t clock = 0; clock < clock_count; clock++)
        of_clock[clock] = (uint8_t)survey.resources[clock].timeline;
    const struct timelines found = {count, survey.all, of_clock, of_edge};
    return pool_copy(pool, &found, sizeof found);
}
