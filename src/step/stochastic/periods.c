#include "step/stochastic/periods.h"

void raise_evaluation_fault(const struct race *race) {
    struct diagnostic fault;
    machine_describe_fault(&race->machine, &fault);
    pool_raise(race->pool, &fault);
}

// Keeps the ticks at which clock `left` minus clock `right` is within the bound. Both ends of an equation round alike.
static inline void narrow(struct concrete *concrete, struct period *period, struct real_constraint constraint) {
    const struct clock_line *left = &concrete->clocks[constraint.left];
    const struct clock_line *right = &concrete->clocks[constraint.right];
    const double rate = left->rate - right->rate;
    double excess = concrete_clock(concrete, constraint.left) - concrete_clock(concrete, constraint.right) -
                    constraint.bound * concrete->ticks_in_unit;
    excess = fabs(excess) <= left->slack + right->slack ? 0 : excess;
    if (left->integrated || right->integrated) {
        concrete->reads_clock = true;
        concrete_sign(concrete, (excess > 0) - (excess < 0));
    } else if (rate != 0 && !isnan(excess)) {
        const double crossing = concrete->now + whole_ticks(-excess / rate);
        if (rate > 0 && crossing - constraint.strict < period->last)
            period->last = crossing - constraint.strict;
        if (rate < 0 && crossing + constraint.strict > period->first)
            period->first = crossing + constraint.strict;
        return;
    }
    if (!(constraint.strict ? excess < 0 : excess <= 0))
        period->last = -1;
}

static void narrow_all(struct concrete *concrete, struct period *period, struct constraints constraints) {
    FOR_EACH (whole, &constraints)
        narrow(concrete, period,
               (struct real_constraint){whole->left, whole->right, bound_is_strict(whole->bound),
                                        (double)bound_value(whole->bound)});
}

static inline bool is_empty(struct period period) {
    return period.first > period.last || period.first == INFINITY;
}

// The usual case is one clock at the rate 1, which never needs rounding.
static inline struct period fixed_period(struct race *race, const struct condition *condition) {
    struct concrete *concrete = &race->concrete;
    struct period period = {concrete->now, INFINITY, false};
    FOR_EACH (whole, &condition->fixed) {
        const struct clock_line *line = &concrete->clocks[whole->left | whole->right];
        if (!race->model->has_whole_clocks || (whole->left && whole->right) || whole->left == whole->right) {
            narrow_all(concrete, &period, (struct constraints){whole, 1});
            continue;
        }
        const double ticks = (double)bound_value(whole->bound) * concrete->ticks_in_unit;
        const double zero = line->since - line->value;
        if (whole->left)
            period.last = earlier(period.last, zero + ticks - bound_is_strict(whole->bound));
        else
            period.first = later(period.first, zero - ticks + bound_is_strict(whole->bound));
    }
    return period;
}

// Runs one alternative of a condition's code.
static inline struct period run_alternative(struct race *race, const struct condition *condition,
                                            struct period period) {
    struct machine *machine = &race->machine;
    machine->constraints.count = machine->rates.count = race->concrete.constraints.count = 0;
    const enum outcome outcome =
        machine_run(machine, condition->ordered_entry == NONE ? condition->entry : condition->ordered_entry);
    if (outcome == OUTCOME_FALSE)
        return (struct period){0, -1, false};
    period.faulty = outcome == OUTCOME_FAULT;
    if (machine->constraints.count)
        narrow_all(&race->concrete, &period,
                   (struct constraints){machine->constraints.items, machine->constraints.count});
    FOR_EACH (constraint, &race->concrete.constraints)
        narrow(&race->concrete, &period, *constraint);
    return period;
}

void find_periods(struct race *race, const struct condition *condition) {
    const struct period fixed = fixed_period(race, condition);
    if (is_empty(fixed))
        return;
    do {
        const struct period period = condition->entry == NONE ? fixed : run_alternative(race, condition, fixed);
        if (!is_empty(period))
            PUSH(race->pool, &race->periods, period);
    } while (machine_next_alternative(&race->machine));
}

bool periods_include_now(struct race *race, uint32_t first) {
    bool holds = false;
    for (uint32_t i = first; i < race->periods.count; i++) {
        if (race->periods.items[i].first == race->concrete.now && race->periods.items[i].faulty)
            raise_evaluation_fault(race);
        holds |= race->periods.items[i].first == race->concrete.now;
    }
    race->periods.count = first;
    return holds;
}

bool holds_now(struct race *race, const struct condition *condition) {
    const uint32_t first = race->periods.count;
    find_periods(race, condition);
    return periods_include_now(race, first);
}

static void note_rates(struct race *race, uint32_t process) {
    FOR_EACH (rate, &race->machine.rates)
        PUSH(race->pool, &race->new_ratings,
             (struct rating){process, rate->clock, rate->instruction, rate->rate, false});
}

// The alternatives of an invariant may follow one another.
static double end_of_periods(const struct race *race) {
    double last = race->concrete.now - 1;
    for (bool grows = true; grows;) {
        grows = false;
        FOR_EACH (period, &race->periods) {
            const bool continues = !period->faulty && period->first <= last + 1 && period->last > last;
            last = continues ? period->last : last;
            grows |= continues && race->periods.count > 1;
        }
    }
    return last < race->concrete.now ? -1 : last;
}

static double limit_of_code(struct race *race, uint32_t process, const struct condition *invariant,
                            struct period fixed) {
    bool has_rates = false;
    race->periods.count = 0;
    do {
        const struct period period = run_alternative(race, invariant, fixed);
        if (is_empty(period))
            continue;
        PUSH(race->pool, &race->periods, period);
        if (period.first == race->concrete.now)
            note_rates(race, process);
        has_rates |= race->machine.rates.count > 0;
    } while (machine_next_alternative(&race->machine));
    if (has_rates && race->periods.count > 1)
        refuse_at(race->pool, invariant->term->span, "give each case a location of its own",
                  "clock rates in an invariant with a choice between clock constraints are not supported");
    const double limit = end_of_periods(race);
    periods_include_now(race, 0);
    return limit;
}

double find_limit(struct race *race, uint32_t process) {
    const uint32_t place = race_location(race, process);
    const struct condition *invariant = race->model->places[place].invariant;
    const struct period fixed = fixed_period(race, invariant);
    if (is_empty(fixed) || fixed.first > race->concrete.now)
        return -1;
    const double limit = invariant->entry == NONE ? fixed.last : limit_of_code(race, process, invariant, fixed);
    return race->model->places[place].urgency != URGENCY_NONE && limit >= 0 ? race->concrete.now : limit;
}

static void add_listeners(struct race *race, uint32_t cell, uint32_t sender) {
    for (uint32_t link = race->links[cell].next; link != cell; link = race->links[link].next) {
        const uint32_t process = race->model->link_owners.items[link - race->model->cell_count];
        if (process != sender)
            PUSH(race->pool, &race->listeners, process);
    }
}

void find_listeners(struct race *race, uint32_t channel, uint32_t sender) {
    index_vector *listeners = &race->listeners;
    listeners->count = 0;
    add_listeners(race, listener_cell(race->model, channel, false), sender);
    add_listeners(race, listener_cell(race->model, channel, true), sender);
    if (listeners->count < 2)
        return;
    sort_indices(listeners->items, listeners->count);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < listeners->count; i++)
        if (listeners->items[i] != listeners->items[kept - 1])
            listeners->items[kept++] = listeners->items[i];
    listeners->count = kept;
}

// For an edge whose guard holds in the periods from `first` on. If the index fails, they become faulty.
static uint32_t channel_in_periods(struct race *race, const struct edge *edge, uint32_t first) {
    if (!edge->channel || edge->fixed_channel != NONE)
        return edge->channel ? edge->fixed_channel : NONE;
    if (machine_run(&race->machine, edge->channel_entry) != OUTCOME_FAULT)
        return (uint32_t)race->machine.result;
    for (uint32_t i = first; i < race->periods.count; i++)
        race->periods.items[i].faulty = true;
    return NONE;
}

void find_receiving_periods(struct race *race, const struct edge *edge, uint32_t channel) {
    const uint32_t first = race->periods.count;
    if (edge->role != ROLE_RECEIVE || (edge->fixed_channel != NONE && edge->fixed_channel != channel))
        return;
    find_periods(race, &edge->guard);
    const uint32_t own = race->periods.count > first ? channel_in_periods(race, edge, first) : NONE;
    if (own != NONE && own != channel)
        race->periods.count = first;
}

static inline void add_opening(struct race *race, opening_vector *openings, struct opening opening, double limit) {
    if (!is_empty(opening.period) && opening.period.first <= limit)
        PUSH(race->pool, openings, opening);
}

// A handshake is open while the guards of both sides hold. The race's periods start with the sender's own.
static void add_handshakes(struct race *race, opening_vector *openings, struct opening own, uint32_t process) {
    const struct network *network = race->network;
    const uint32_t first = race->periods.count;
    find_listeners(race, own.channel, process);
    FOR_EACH (partner, &race->listeners) {
        FOR_EACH (edge, &network->locations.items[race_location(race, *partner)].edges)
            find_receiving_periods(race, &network->edges.items[*edge], own.channel);
        for (uint32_t i = first; i < race->periods.count; i++) {
            struct opening both = own;
            both.period.first = later(own.period.first, race->periods.items[i].first);
            both.period.last = earlier(own.period.last, race->periods.items[i].last);
            both.partner_limit = race->contenders[*partner].limit;
            add_opening(race, openings, both, earlier(race->contenders[process].limit, both.partner_limit));
        }
        race->periods.count = first;
    }
}

static void add_openings(struct race *race, uint32_t process, uint32_t index, opening_vector *openings) {
    const struct network *network = race->network;
    const struct edge *edge = &network->edges.items[index];
    race->periods.count = 0;
    find_periods(race, &edge->guard);
    const uint32_t channel = race->periods.count ? channel_in_periods(race, edge, 0) : NONE;
    const bool is_urgent = channel != NONE && network->channels.items[channel].urgent;
    for (uint32_t i = 0; i < race->periods.count; i++) {
        const struct period period = race->periods.items[i];
        const struct opening opening = {period, index, channel, INFINITY, is_urgent || period.faulty};
        if (channel == NONE || period.faulty || network->channels.items[channel].broadcast)
            add_opening(race, openings, opening, race->contenders[process].limit);
        else
            add_handshakes(race, openings, opening, process);
    }
}

void find_openings(struct race *race, uint32_t process, opening_vector *openings) {
    const struct contender *contender = &race->contenders[process];
    openings->count = 0;
    FOR_EACH (start, &race->model->places[contender->place].starts) {
        const enum outcome outcome = !start->is_plain             ? OUTCOME_FAULT
                                     : start->guard.entry == NONE ? OUTCOME_TRUE
                                                                  : machine_run(&race->machine, start->guard.entry);
        if (outcome == OUTCOME_FAULT)
            add_openings(race, process, start->edge, openings);
        else if (outcome == OUTCOME_TRUE)
            add_opening(race, openings,
                        (struct opening){fixed_period(race, &start->guard), start->edge, start->channel, INFINITY,
                                         start->is_urgent},
                        contender->limit);
    }
}
