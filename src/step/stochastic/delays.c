#include "step/stochastic/delays.h"

#include "step/describe.h"
#include "step/stochastic/periods.h"
#include "step/stochastic/rates.h"

static bool is_process(const struct race *race, uint32_t contender) {
    return contender < race->network->processes.count;
}

static bool is_committed(const struct race *race, uint32_t place) {
    return place < race->network->locations.count && race->network->locations.items[place].urgency == URGENCY_COMMITTED;
}

void place_enter(struct race *race, uint32_t place) {
    const struct race_model *model = race->model;
    const struct race_place *entered = &model->places[place];
    struct link *links = race->links;
    for (uint32_t link = entered->first_link; link < entered->first_link + entered->link_count; link++) {
        const uint32_t cell = model->link_cells.items[link - model->cell_count];
        links[link] = (struct link){cell, links[cell].previous};
        links[links[cell].previous].next = link;
        links[cell].previous = link;
    }
    race->contenders[entered->owner].place = place;
    race->committed += is_committed(race, place);
}

void place_leave(struct race *race, uint32_t place) {
    const struct race_place *left = &race->model->places[place];
    struct link *links = race->links;
    for (uint32_t link = left->first_link; link < left->first_link + left->link_count; link++) {
        links[links[link].previous].next = links[link].next;
        links[links[link].next].previous = links[link].previous;
    }
    race->committed -= is_committed(race, place);
}

// A process that has just crossed the edge of its invariant must not block the steps of others.
uint32_t delays_check_invariants(struct race *race) {
    uint32_t violated = NONE;
    race->new_ratings.count = 0;
    FOR_EACH (process, &race->stale) {
        struct contender *contender = &race->contenders[*process];
        if (!is_process(race, *process))
            continue;
        race->concrete.reads_clock = false;
        contender->next_limit = find_limit(race, *process);
        contender->has_polled_limit = race->concrete.reads_clock;
        const bool has_crossed = contender->has_crossed && contender->place == race_location(race, *process);
        violated = contender->next_limit < 0 && !has_crossed ? *process : violated;
    }
    return violated;
}

static double exit_delay(struct race *race, uint32_t place) {
    const double rate = evaluate_real(race, race->model->places[place].exit_rate);
    if (!(rate >= 0))
        fail_in_run(race->pool, race->network->locations.items[place].exit_rate->span, "a rate must not be negative",
                    "the rate of %s is %g", describe_location(race->pool, race->network, place), rate);
    return rate > 0 ? whole_ticks(generator_exponential(&race->generator) / rate * race->concrete.ticks_in_unit)
                    : INFINITY;
}

// Draws among the ticks from `from` on. An urgent opening counts only if it starts then or later.
static void draw(struct race *race, uint32_t process, double from) {
    struct contender *contender = &race->contenders[process];
    const bool has_rate = race->network->locations.items[contender->place].exit_rate;
    double first = INFINITY;
    double urgent = INFINITY;
    double partners = 0;
    FOR_EACH (opening, &contender->openings) {
        const struct period period = opening->period;
        if (period.faulty || (opening->channel != NONE && race->network->channels.items[opening->channel].urgent)) {
            urgent = period.first >= from && period.first < urgent ? period.first : urgent;
        } else if (period.last >= from) {
            first = period.first < first ? period.first : first;
            partners = opening->partner_limit > partners ? opening->partner_limit : partners;
        }
    }
    first = first > from ? first : from;
    const double last = contender->limit < INFINITY || has_rate ? contender->limit : partners;
    double due = INFINITY;
    if (first <= last && last < INFINITY)
        due = first == last ? first : first + whole_ticks(generator_uniform(&race->generator) * (last - first));
    else if (first < INFINITY && first <= last && has_rate)
        due = first + exit_delay(race, contender->place);
    contender->lacks_rate = first < urgent && last == INFINITY && !has_rate;
    contender->due = urgent < due ? urgent : due;
    const double stop = contender->lacks_rate ? first : contender->limit;
    agenda_set(&race->agenda, process, contender->due < stop ? contender->due : stop);
}

void delays_postpone(struct race *race, uint32_t process) {
    set_membership(race->pool, &race->refused, process, true);
    draw(race, process, race->concrete.now + 1);
}

void delays_expire(struct race *race, uint32_t process) {
    race->contenders[process].limit = race->concrete.now;
    draw(race, process, race->concrete.now);
}

static double first_time_of(struct race *race, uint32_t contender) {
    const struct condition *condition = &race->model->ends[contender - race->network->processes.count];
    double first = INFINITY;
    race->periods.count = 0;
    if (condition->term)
        find_periods(race, condition);
    FOR_EACH (period, &race->periods)
        first = period->first < first ? period->first : first;
    race->contenders[contender].may_fail = false;
    FOR_EACH (period, &race->periods)
        race->contenders[contender].may_fail |= period->faulty;
    return first;
}

uint64_t delays_signature(struct race *race, uint32_t contender) {
    race->concrete.signature = 0;
    if (is_process(race, contender)) {
        find_limit(race, contender);
        find_openings(race, contender, &race->openings);
        race->new_ratings.count = 0;
    } else {
        first_time_of(race, contender);
    }
    return race->concrete.signature;
}

static void renew(struct race *race, uint32_t number) {
    struct contender *contender = &race->contenders[number];
    race->concrete.reads_clock = contender->has_polled_limit;
    if (is_process(race, number))
        find_openings(race, number, &contender->openings);
    else
        contender->due = first_time_of(race, number);
    if (race->concrete.reads_clock != contender->polled)
        set_membership(race->pool, &race->polled, number, race->concrete.reads_clock);
    contender->polled = race->concrete.reads_clock;
    if (contender->polled)
        contender->signature = delays_signature(race, number);
    if (is_process(race, number))
        draw(race, number, race->concrete.now);
    contender->stale = false;
}

static void notify_senders(struct race *race, uint32_t place) {
    FOR_EACH (offer, &race->model->places[place].offers)
        race_notify(race, *offer);
}

static void settle(struct race *race, uint32_t process) {
    struct contender *contender = &race->contenders[process];
    const uint32_t place = race_location(race, process);
    contender->has_crossed = contender->next_limit < 0;
    contender->limit = contender->has_crossed ? race->concrete.now : contender->next_limit;
    notify_senders(race, contender->place);
    if (place == contender->place)
        return;
    place_leave(race, contender->place);
    place_enter(race, place);
    notify_senders(race, place);
}

// The senders that become stale on the way keep their limits.
void delays_renew(struct race *race) {
    if (race->network->has_rates && rates_renew(race))
        delays_check_invariants(race);
    for (uint32_t i = 0, count = race->stale.count; i < count; i++)
        if (is_process(race, race->stale.items[i]))
            settle(race, race->stale.items[i]);
    FOR_EACH (contender, &race->stale)
        renew(race, *contender);
    race->stale.count = 0;
}
