#include "step/tables/footprint.h"

#include "analysis/ranges.h"

enum {
    MOST_TERMS = 4000,        // and slots, in a footprint
    MOST_COMBINATIONS = 4000, // of edges, in the moves of one location
};

struct survey {
    const struct network *network;
    struct location_survey *findings;
    int64_t terms, edges; // left; a refusal uses them all up
};

static void add_slot(struct survey *survey, uint32_t slot) {
    const struct network *network = survey->network;
    struct footprint *footprint = &survey->findings->footprint;
    survey->terms--;
    if (network->packing_of[slot] == NONE)
        return;
    const struct packing *packing = &network->packings.items[network->packing_of[slot]];
    uint32_t at = 0;
    while (at < FOOTPRINT_WORDS && footprint->masks[at] && footprint->words[at] != packing->word)
        at++;
    if (at == FOOTPRINT_WORDS) {
        survey->terms = 0;
        return;
    }
    footprint->words[at] = packing->word;
    footprint->masks[at] |= packing->mask << packing->shift;
}

static void add_slots(void *context, struct range slots) {
    struct survey *survey = context;
    for (int32_t slot = slots.low; slot <= slots.high && survey->terms > 0; slot++)
        add_slot(survey, (uint32_t)slot);
}

static void add_term(struct survey *survey, const struct term *term) {
    if (!term || survey->terms-- <= 0)
        return;
    if (term->kind == TERM_LOAD || term->kind == TERM_COPY)
        visit_slots_at(&survey->network->program, term->kind == TERM_LOAD ? term->a : term->b, term_width(term),
                       add_slots, survey);
    else if (term->kind == TERM_CALL)
        add_term(survey, term->routine->body);
    add_term(survey, term->a);
    add_term(survey, term->b);
    add_term(survey, term->c);
}

// Whether a guard holds in several ways, which only a zone can tell apart.
static bool has_alternatives(const struct program *program, const struct term *term) {
    if (!term || !term->timed)
        return false;
    return (term->kind == TERM_OR && term->a->timed && (term->b->timed || term_may_fail(program, term->b))) ||
           has_alternatives(program, term->a) || has_alternatives(program, term->b) ||
           has_alternatives(program, term->c);
}

// The clock guard of an optional edge splits the move in which it is absent.
static void add_edge(struct survey *survey, uint32_t index, bool optional) {
    const struct edge *edge = &survey->network->edges.items[index];
    const bool timed = edge->guard.fixed.count || (edge->guard.term && edge->guard.term->timed);
    const bool splits = optional ? timed : has_alternatives(&survey->network->program, edge->guard.term);
    survey->findings->serves_committed |= survey->network->locations.items[edge->source].urgency == URGENCY_COMMITTED;
    survey->edges = splits ? 0 : survey->edges - 1;
    add_slot(survey, survey->network->processes.items[edge->process].slot);
    add_term(survey, edge->guard.term);
    add_term(survey, edge->channel);
    add_term(survey, edge->update);
}

// An upper bound, from the receivers' order: by process.
static int64_t broadcast_combinations(const struct network *network, const struct channel *channel) {
    const struct edge *edges = network->edges.items;
    const uint32_t *receivers = channel->receivers.items;
    int64_t combinations = 1;
    for (uint32_t i = 0, most = 1, first = 0; i < channel->receivers.count && combinations < MOST_COMBINATIONS; i++) {
        uint32_t rivals = 0;
        for (uint32_t j = first; j <= i; j++)
            rivals += edges[receivers[j]].source == edges[receivers[i]].source;
        most = (uint32_t)max64(most, rivals);
        if (i + 1 == channel->receivers.count || edges[receivers[i + 1]].process != edges[receivers[i]].process) {
            combinations *= most;
            most = 1;
            first = i + 1;
        }
    }
    return combinations;
}

static void add_receivers(struct survey *survey, const struct edge *sender) {
    const struct network *network = survey->network;
    const struct range channels = range_of_term(&network->program, sender->channel);
    const int32_t last = min32(channels.high, (int32_t)network->channels.count - 1);
    for (int32_t index = max32(channels.low, 0); index <= last && survey->edges-- > 0; index++) {
        const struct channel *channel = &network->channels.items[index];
        for (uint32_t i = 0; i < channel->receivers.count && survey->edges > 0; i++)
            add_edge(survey, channel->receivers.items[i], channel->broadcast);
        survey->findings->broadcasts |= channel->broadcast;
        if (channel->broadcast && survey->edges > 0)
            survey->edges -= broadcast_combinations(network, channel);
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
        if (survey->edges <= 0)
            return;
        combinations = min64(combinations * most_edges_at_once(survey->network, party), MOST_COMBINATIONS);
        add_slot(survey, survey->network->processes.items[party->process].slot);
        for (uint32_t i = 0; i < party_edge_count(survey->network, party); i++)
            add_edge(survey, party->edges[i], party->optional);
    }
    survey->edges -= combinations;
}

struct location_survey survey_location(const struct network *network, uint32_t location) {
    struct location_survey findings = {0};
    struct survey survey = {network, &findings, MOST_TERMS, MOST_COMBINATIONS};
    FOR_EACH (index, &network->locations.items[location].initiatives) {
        add_edge(&survey, *index, false);
        if (network->edges.items[*index].role == ROLE_SEND)
            add_receivers(&survey, &network->edges.items[*index]);
    }
    FOR_EACH (index, &network->locations.items[location].rendezvous)
        add_rendezvous(&survey, &network->rendezvous.items[*index]);
    findings.few_moves = survey.edges > 0;
    findings.serves_committed |= !findings.few_moves;
    findings.fits = findings.few_moves && survey.terms > 0;
    return findings;
}
