#include "step/footprint.h"

#include "analysis/ranges.h"

// Terms, slots and combinations of edges that one location may cost.
enum { MOST_EFFORT = 4000 };

struct survey {
    const struct network *network;
    struct footprint *footprint;
    int64_t effort; // left; a footprint that is refused uses it all up
};

static void add_slot(struct survey *survey, uint32_t slot) {
    const struct network *network = survey->network;
    struct footprint *footprint = survey->footprint;
    survey->effort--;
    if (network->packing_of[slot] == NONE)
        return;
    const struct packing *packing = &network->packings.items[network->packing_of[slot]];
    uint32_t at = 0;
    while (at < FOOTPRINT_WORDS && footprint->masks[at] && footprint->words[at] != packing->word)
        at++;
    if (at == FOOTPRINT_WORDS) {
        survey->effort = 0;
        return;
    }
    footprint->words[at] = packing->word;
    footprint->masks[at] |= packing->mask << packing->shift;
}

static void add_slots(void *context, struct range slots) {
    struct survey *survey = context;
    for (int32_t slot = slots.low; slot <= slots.high && survey->effort > 0; slot++)
        add_slot(survey, (uint32_t)slot);
}

static void add_term(struct survey *survey, const struct term *term) {
    if (!term || survey->effort-- <= 0)
        return;
    if (term->kind == TERM_OR && term->a->timed &&
        (term->b->timed || term_may_fail(&survey->network->program, term->b)))
        survey->effort = 0;
    else if (term->kind == TERM_LOAD || term->kind == TERM_COPY)
        visit_slots_at(&survey->network->program, term->kind == TERM_LOAD ? term->a : term->b, term_width(term),
                       add_slots, survey);
    else if (term->kind == TERM_CALL)
        add_term(survey, term->routine->body);
    add_term(survey, term->a);
    add_term(survey, term->b);
    add_term(survey, term->c);
}

static void add_edge(struct survey *survey, uint32_t index) {
    const struct edge *edge = &survey->network->edges.items[index];
    add_slot(survey, survey->network->processes.items[edge->process].slot);
    add_term(survey, edge->guard.term);
    add_term(survey, edge->channel);
    add_term(survey, edge->update);
}

static void add_receivers(struct survey *survey, const struct edge *sender) {
    const struct network *network = survey->network;
    const struct range channels = range_of_term(&network->program, sender->channel);
    const int32_t last = min32(channels.high, (int32_t)network->channels.count - 1);
    for (int32_t index = max32(channels.low, 0); index <= last && survey->effort-- > 0; index++) {
        const struct channel *channel = &network->channels.items[index];
        if (channel->broadcast)
            survey->effort = 0;
        for (uint32_t i = 0; i < channel->receivers.count && survey->effort > 0; i++)
            add_edge(survey, channel->receivers.items[i]);
    }
}

static uint32_t most_edges_at_once(const struct network *network, const struct party *party) {
    uint32_t most = 1;
    for (uint32_t i = 0; i < network->processes.items[party->process].location_count; i++)
        most = (uint32_t)max64(most, party->first[i + 1] - party->first[i]);
    return most;
}

static void add_rendezvous(struct survey *survey, const struct rendezvous *rendezvous) {
    int64_t combinations = 1;
    FOR_EACH (party, &rendezvous->parties) {
        if (party->optional || survey->effort <= 0) {
            survey->effort = 0;
            return;
        }
        combinations = min64(combinations * most_edges_at_once(survey->network, party), MOST_EFFORT);
        for (uint32_t i = 0; i < party_edge_count(survey->network, party); i++)
            add_edge(survey, party->edges[i]);
    }
    survey->effort -= combinations;
}

bool footprint_find(const struct network *network, uint32_t location, struct footprint *footprint) {
    struct survey survey = {network, footprint, MOST_EFFORT};
    *footprint = (struct footprint){0};
    FOR_EACH (index, &network->locations.items[location].initiatives) {
        add_edge(&survey, *index);
        if (network->edges.items[*index].role == ROLE_SEND)
            add_receivers(&survey, &network->edges.items[*index]);
    }
    FOR_EACH (index, &network->locations.items[location].rendezvous)
        add_rendezvous(&survey, &network->rendezvous.items[*index]);
    return survey.effort > 0;
}
