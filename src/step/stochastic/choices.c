#include "step/stochastic/choices.h"

#include "step/describe.h"
#include "step/stochastic/periods.h"

static void run_update(struct race *race, uint32_t entry) {
    if (entry != NONE && machine_run(&race->machine, entry) == OUTCOME_FAULT)
        raise_evaluation_fault(race);
}

void apply_taken(struct race *race) {
    const struct network *network = race->network;
    FOR_EACH (index, &race->taken)
        run_update(race, network->edges.items[*index].update_entry);
    FOR_EACH (index, &race->taken) {
        const struct edge *edge = &network->edges.items[*index];
        if (edge->source != edge->target)
            machine_write(&race->machine, network->processes.items[edge->process].slot, (int32_t)edge->target);
    }
}

static const struct draw *draw_of(const struct race *race, uint32_t edge, uint32_t depth) {
    return &race->model->edges[edge].draws.items[depth];
}

// Selected values after a later branch point can set the members of one alternative apart.
static bool starts_alternative(const struct race *race, uint32_t member, uint32_t depth) {
    const uint32_t *edges = race->members.items;
    if (race->model->edges[edges[member]].draws.count == depth + 1)
        return true;
    for (uint32_t i = 0; i < member; i++)
        if (draw_of(race, edges[i], depth)->alternative == draw_of(race, edges[member], depth)->alternative)
            return false;
    return true;
}

// Fills `numbers` with the running sums of the weights, by member.
static double add_weights(struct race *race, uint32_t depth) {
    double sum = 0;
    race->numbers.count = 0;
    for (uint32_t i = 0; i < race->members.count; i++) {
        const uint32_t edge = race->members.items[i];
        const double weight =
            starts_alternative(race, i, depth) ? evaluate_real(race, draw_of(race, edge, depth)->weight) : 0;
        if (!(weight >= 0 && weight < INFINITY))
            fail_in_run(race->pool, race->network->edges.items[edge].span, "a weight must be finite, and not negative",
                        "a branch of %s has the weight %g", describe_edge(race->pool, race->network, edge), weight);
        sum += weight;
        PUSH(race->pool, &race->numbers, sum);
    }
    return sum;
}

// Weights see the updates before their branch point. Those run here on trial, and later again with the same random
// numbers.
static double add_weights_after_updates(struct race *race, uint32_t depth) {
    const struct philox generator = race->concrete.generator;
    FOR_EACH (edge, &race->taken)
        run_update(race, race->network->edges.items[*edge].update_entry);
    for (uint32_t i = 0; i <= depth; i++)
        run_update(race, draw_of(race, race->members.items[0], i)->lead_in);
    const double sum = add_weights(race, depth);
    machine_undo(&race->machine);
    concrete_undo(&race->concrete);
    race->concrete.generator = generator;
    return sum;
}

static void choose_branch(struct race *race, uint32_t depth) {
    index_vector *members = &race->members;
    bool varies = false;
    FOR_EACH (edge, members)
        varies |= draw_of(race, *edge, depth)->varies;
    const double sum = varies ? add_weights_after_updates(race, depth) : add_weights(race, depth);
    if (sum == 0)
        fail_in_run(race->pool, race->network->edges.items[members->items[0]].span,
                    "give one of them a positive weight", "all the branches after this edge have the weight 0");
    const double place = generator_uniform(&race->generator) * sum;
    uint32_t chosen = 0;
    while (race->numbers.items[chosen] <= place && race->numbers.items[chosen] < sum)
        chosen++;
    const uint32_t alternative = draw_of(race, members->items[chosen], depth)->alternative;
    uint32_t kept = 0;
    FOR_EACH (edge, members)
        if (draw_of(race, *edge, depth)->alternative == alternative)
            members->items[kept++] = *edge;
    members->count = kept;
}

// Fills `members` with one edge of each bundle.
static void list_bundles(struct race *race, const uint32_t *edges, uint32_t count) {
    const struct race_edge *all = race->model->edges;
    race->members.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool is_new = true;
        for (uint32_t j = race->members.count; is_new && all[edges[i]].draws.count && j-- > 0;)
            is_new = all[race->members.items[j]].bundle != all[edges[i]].bundle;
        if (is_new)
            PUSH(race->pool, &race->members, edges[i]);
    }
}

void choose_edge(struct race *race, const uint32_t *edges, uint32_t count) {
    const struct race_edge *all = race->model->edges;
    index_vector *members = &race->members;
    uint32_t chosen = edges[0];
    if (count > 1) {
        list_bundles(race, edges, count);
        chosen = members->items[generator_below(&race->generator, members->count)];
    }
    if (all[chosen].draws.count) {
        members->count = 0;
        for (uint32_t i = 0; i < count; i++)
            if (all[edges[i]].bundle == all[chosen].bundle)
                PUSH(race->pool, members, edges[i]);
        for (uint32_t depth = 0; depth < all[members->items[0]].draws.count; depth++)
            choose_branch(race, depth);
        chosen = members->items[0];
    }
    PUSH(race->pool, &race->taken, chosen);
}

// Fills `receivers` with the edges on which a process can receive now.
static void list_receiving_edges(struct race *race, uint32_t process, uint32_t channel) {
    const struct network *network = race->network;
    race->receivers.count = 0;
    FOR_EACH (edge, &network->locations.items[race_location(race, process)].edges) {
        race->periods.count = 0;
        find_receiving_periods(race, &network->edges.items[*edge], channel);
        if (race->periods.count && periods_include_now(race, 0))
            PUSH(race->pool, &race->receivers, *edge);
    }
}

static void note_ambiguity(struct race *race) {
    FOR_EACH (edge, &race->receivers)
        if (race->model->edges[*edge].bundle != race->model->edges[race->receivers.items[0]].bundle)
            race->ambiguous = race->ambiguous == NONE ? *edge : race->ambiguous;
}

static bool is_committed(const struct race *race, uint32_t process) {
    return race->network->locations.items[race_location(race, process)].urgency == URGENCY_COMMITTED;
}

static bool choose_partner(struct race *race, uint32_t channel, uint32_t sender) {
    const bool needs_committed = race->committed && !is_committed(race, sender);
    index_vector *listeners = &race->listeners;
    while (listeners->count) {
        uint32_t *partner = &listeners->items[generator_below(&race->generator, listeners->count)];
        list_receiving_edges(race, *partner, channel);
        if (race->receivers.count && (!needs_committed || is_committed(race, *partner))) {
            choose_edge(race, race->receivers.items, race->receivers.count);
            return true;
        }
        *partner = listeners->items[--listeners->count];
    }
    return false;
}

bool choose_receivers(struct race *race, uint32_t channel) {
    const uint32_t sender = race->network->edges.items[race->taken.items[0]].process;
    find_listeners(race, channel, sender);
    if (!race->network->channels.items[channel].broadcast)
        return choose_partner(race, channel, sender);
    FOR_EACH (process, &race->listeners) {
        list_receiving_edges(race, *process, channel);
        if (race->receivers.count > 1)
            note_ambiguity(race);
        if (race->receivers.count)
            choose_edge(race, race->receivers.items, race->receivers.count);
    }
    return true;
}
