#include "engine/diagram/rules/seats.h"

#include "analysis/ranges.h"

enum { MOST_GUARD_WORK = 50000 };

void seats_init(struct seats *seats, struct rules *rules) {
    const struct network *network = rules->network;
    *seats = (struct seats){rules, NEW_ARRAY(rules->pool, const edge_case_vector *, network->edges.count),
                            NEW_ARRAY(rules->pool, struct seat_row, network->locations.count),
                            NEW_ARRAY(rules->pool, struct seat_row, network->channels.count),
                            NEW_ARRAY(rules->pool, struct seat_row, network->rendezvous.count)};
}

// Adds the cases of a guard within some states.
static void add_edge_cases(struct rules *rules, edge_case_vector *cases, struct edge_case pattern,
                           const case_vector *guards, dd_t within) {
    FOR_EACH (guard, guards) {
        pattern.guard = (struct timed_case){dd_and(rules->manager, guard->states, within), guard->constraints};
        if (pattern.guard.states != DD_FALSE) {
            rules_keep(rules, pattern.guard.states);
            PUSH(rules->pool, cases, pattern);
        }
    }
}

// The values of an edge's channel, and last where there is none.
static word_value_vector channels_of(struct execution *execution, const struct edge *edge) {
    word_value_vector channels = {0};
    execution_begin(execution, DD_TRUE);
    if (edge->channel)
        channels = execution_values(execution, execute(execution, edge->channel), edge->sync_span);
    FOR_EACH (channel, &channels)
        channel->where = dd_and(execution->space.manager, channel->where, execution->alive);
    PUSH(execution->space.pool, &channels,
         (struct word_value){(int32_t)NONE, edge->channel ? execution->fails : DD_TRUE});
    return channels;
}

static bool may_send_urgently(const struct network *network, const struct edge *edge) {
    if (edge->role != ROLE_SEND)
        return false;
    const struct range range = range_of_term(&network->program, edge->channel);
    for (int32_t i = max32(range.low, 0); i <= min32(range.high, (int32_t)network->channels.count - 1); i++)
        if (network->channels.items[i].urgent)
            return true;
    return false;
}

// Where time may pass, and who stays out of a synchronisation, depend on whole guards.
static bool may_defer_guard(const struct rules *rules, const struct edge *edge) {
    term_vector conjuncts = {0};
    uint32_t timed = 0;
    term_flatten(rules->pool, edge->guard.term, TERM_AND, &conjuncts);
    FOR_EACH (conjunct, &conjuncts)
        timed += (*conjunct)->timed;
    RELEASE(rules->pool, &conjuncts);
    return (edge->role == ROLE_INTERNAL || edge->role == ROLE_SEND) && timed == edge->guard.fixed.count &&
           !may_send_urgently(rules->network, edge);
}

// Returns whether the test of the data is deferred.
static bool encode_guard(const struct rules *rules, const struct edge *edge, struct truth *truth) {
    struct condition guard = edge->guard;
    const bool may_defer = may_defer_guard(rules, edge);
    if (may_defer && cases_within(rules->execution, rules->pool, &guard, MOST_GUARD_WORK, truth))
        return false;
    guard.entry = may_defer ? NONE : guard.entry;
    *truth = cases_of_condition(rules->execution, rules->pool, &guard);
    return may_defer;
}

static const edge_case_vector *cases_of_edge(struct seats *seats, uint32_t index) {
    struct rules *rules = seats->rules;
    if (seats->edge_cases[index])
        return seats->edge_cases[index];
    const struct edge *edge = &rules->network->edges.items[index];
    struct truth guard;
    const bool defers = encode_guard(rules, edge, &guard);
    const word_value_vector channels = channels_of(rules->execution, edge);
    edge_case_vector *cases = NEW(rules->pool, edge_case_vector);
    FOR_EACH (channel, &channels) {
        const dd_t within = dd_and(rules->manager, encoding_at_location(rules->encoding, edge->source), channel->where);
        const uint32_t number = (uint32_t)channel->value;
        add_edge_cases(
            rules, cases,
            (struct edge_case){index, number, .faulty = edge->channel && number == NONE, .defers_guard = defers},
            &guard.holds, within);
        add_edge_cases(rules, cases, (struct edge_case){index, number, .faulty = true}, &guard.fails, within);
    }
    return seats->edge_cases[index] = cases;
}

static bool can_join(const struct bundle *bundle, const struct bundle *single, const struct edge_case *added) {
    const struct edge_case *first = &bundle->cases.items[0];
    return !bundle->sets_clocks && !single->sets_clocks && bundle->is_committed == single->is_committed &&
           bundle->cases.count < 1U << CHOICE_BITS && first->channel == added->channel &&
           first->faulty == added->faulty && constraints_equal(first->guard.constraints, added->guard.constraints);
}

// A like bundle is nearly always among the latest.
static struct bundle *bundle_for(struct seats *seats, struct bundle_seat *seat, const struct edge_case *added) {
    enum { BUNDLES_COMPARED = 64 };
    const struct network *network = seats->rules->network;
    const struct edge *edge = added->edge == NONE ? NULL : &network->edges.items[added->edge];
    const struct bundle single = {
        seat->process, .is_committed = edge && network->locations.items[edge->source].urgency == URGENCY_COMMITTED,
        .sets_clocks = edge && edge->update && edge->update->sets_clocks};
    for (uint32_t i = seat->bundles.count; i-- > 0 && seat->bundles.count - i <= BUNDLES_COMPARED;)
        if (can_join(&seat->bundles.items[i], &single, added))
            return &seat->bundles.items[i];
    PUSH(seats->rules->pool, &seat->bundles, single);
    return &LAST(&seat->bundles);
}

static void add_to_seat(struct seats *seats, struct bundle_seat *seat, struct edge_case added) {
    struct bundle *bundle = bundle_for(seats, seat, &added);
    PUSH(seats->rules->pool, &bundle->cases, added);
    bundle->states = rules_keep(seats->rules, dd_or(seats->rules->manager, bundle->states, added.guard.states));
}

static void add_staying_out(struct seats *seats, struct bundle_seat *seat, uint32_t channel) {
    case_vector taking_part = {0};
    edge_case_vector cases = {0};
    FOR_EACH (bundle, &seat->bundles)
        PUSH(seats->rules->pool, &taking_part,
             (struct timed_case){bundle->states, bundle->cases.items[0].guard.constraints});
    const case_vector rest = cases_complement(rules_space(seats->rules), &taking_part);
    add_edge_cases(seats->rules, &cases, (struct edge_case){NONE, channel, .faulty = false}, &rest, DD_TRUE);
    FOR_EACH (each, &cases)
        add_to_seat(seats, seat, *each);
}

static struct bundle_seat *add_seat(struct seats *seats, struct seat_row *row, uint32_t process) {
    PUSH(seats->rules->pool, &row->seats, (struct bundle_seat){.process = process});
    return &LAST(&row->seats);
}

static void seat_edges(struct seats *seats, struct bundle_seat *seat, const uint32_t *edges, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const edge_case_vector *cases = cases_of_edge(seats, edges[i]);
        FOR_EACH (each, cases)
            add_to_seat(seats, seat, *each);
    }
}

const struct bundle_seat *seats_initiatives(struct seats *seats, uint32_t location) {
    const struct location *source = &seats->rules->network->locations.items[location];
    struct seat_row *row = &seats->initiatives[location];
    if (!row->is_known)
        seat_edges(seats, add_seat(seats, row, source->process), source->initiatives.items, source->initiatives.count);
    row->is_known = true;
    return row->seats.items;
}

// A receiver whose channel cannot be evaluated meets any sender that it might have met.
const struct seat_row *seats_receivers(struct seats *seats, uint32_t channel) {
    const struct network *network = seats->rules->network;
    struct seat_row *row = &seats->receivers[channel];
    if (row->is_known)
        return row;
    FOR_EACH (receiver, &network->channels.items[channel].receivers) {
        const uint32_t process = network->edges.items[*receiver].process;
        const edge_case_vector *cases = cases_of_edge(seats, *receiver);
        if (!row->seats.count || LAST(&row->seats).process != process)
            add_seat(seats, row, process);
        FOR_EACH (each, cases)
            if (each->channel == channel || each->channel == NONE)
                add_to_seat(seats, &LAST(&row->seats), *each);
    }
    for (uint32_t i = 0; network->channels.items[channel].broadcast && i < row->seats.count; i++)
        add_staying_out(seats, &row->seats.items[i], channel);
    row->is_known = true;
    return row;
}

const struct seat_row *seats_parties(struct seats *seats, uint32_t rendezvous) {
    const struct network *network = seats->rules->network;
    struct seat_row *row = &seats->parties[rendezvous];
    if (row->is_known)
        return row;
    FOR_EACH (party, &network->rendezvous.items[rendezvous].parties) {
        struct bundle_seat *seat = add_seat(seats, row, party->process);
        seat_edges(seats, seat, party->edges, party_edge_count(network, party));
        if (party->optional)
            add_staying_out(seats, seat, NONE);
    }
    row->is_known = true;
    return row;
}

static dd_t states_with_receiver(struct seats *seats, uint32_t channel, uint32_t sender) {
    const struct seat_row *row = seats_receivers(seats, channel);
    dd_t states = DD_FALSE;
    FOR_EACH (seat, &row->seats)
        FOR_EACH (bundle, &seat->bundles)
            if (seat->process != sender && !bundle->cases.items[0].faulty)
                states = dd_or(seats->rules->manager, states, bundle->states);
    return states;
}

// Time must not pass by mistake, so an obstacle counts here whether or not it is reached.
dd_t seats_urgent_states(struct seats *seats) {
    const struct rules *rules = seats->rules;
    const struct network *network = rules->network;
    const uint64_t obstacles = rules->execution->obstacle_count;
    dd_t states = DD_FALSE;
    for (uint32_t index = 0; network->has_urgent_channels && index < network->edges.count; index++) {
        const struct edge *edge = &network->edges.items[index];
        const edge_case_vector cases =
            may_send_urgently(network, edge) ? *cases_of_edge(seats, index) : (edge_case_vector){0};
        FOR_EACH (each, &cases) {
            if (each->faulty || !network->channels.items[each->channel].urgent)
                continue;
            const dd_t answered = network->channels.items[each->channel].broadcast
                                      ? DD_TRUE
                                      : states_with_receiver(seats, each->channel, edge->process);
            states = dd_or(rules->manager, states, dd_and(rules->manager, each->guard.states, answered));
        }
    }
    if (rules->execution->obstacle_count > obstacles)
        obstacle_raise(rules->pool, rules->execution->obstacle);
    return states;
}
