#include "step/stochastic/delays.h"

#include "step/describe.h"
#include "step/stochastic/periods.h"
#include "step/stochastic/rates.h"

// A guard that opens where an invariant on an integrated clock ends may be seen to do so a little earlier.
enum { TICKS_TO_CROSS = 16 };

static bool is_process(const struct race *race, uint32_t contender) {
    return contender < race->network->processes.count;
}

inline void place_enter(struct race *race, uint32_t place) {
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
    race->committed += entered->urgency == URGENCY_COMMITTED;
}

inline void place_leave(struct race *race, uint32_t place) {
    const struct race_place *left = &race->model->places[place];
    struct link *links = race->links;
    for (uint32_t link = left->first_link; link < left->first_link + left->link_count; link++) {
        links[links[link].previous].next = links[link].next;
        links[links[link].next].previous = links[link].previous;
    }
    race->committed -= left->urgency == URGENCY_COMMITTED;
}

static inline bool keeps_limit(const struct race *race, const struct contender *contender) {
    const struct condition *invariant = race->model->places[contender->place].invariant;
    return !contender->has_moved && invariant->entry == NONE &&
           (invariant->fixed.count == 0 || (race->model->has_whole_clocks && race->concrete.journal.count == 0));
}

// A process that has just crossed the edge of its invariant must not block the steps of others.
uint32_t delays_check_invariants(struct race *race) {
    uint32_t violated = NONE;
    race->new_ratings.count = 0;
    FOR_EACH (process, &race->stale) {
        struct contender *contender = &race->contenders[*process];
        if (!is_process(race, *process))
            continue;
        contender->next_limit = contender->limit;
        if (keeps_limit(race, contender))
            continue;
        race->concrete.reads_clock = false;
        contender->next_limit = find_limit(race, *process);
        contender->has_polled_limit = race->concrete.reads_clock;
        const bool has_crossed = contender->has_crossed && contender->place == race_location(race, *process);
        violated = contender->next_limit < 0 && !has_crossed ? *process : violated;
    }
    return violated;
}

static inline double exit_rate(struct race *race, uint32_t place) {
    race->concrete.reads_running_clock = false;
    const double rate = evaluate_real(race, race->model->places[place].exit_rate);
    if (race->concrete.reads_running_clock)
        refuse_at(race->pool, race->network->locations.items[place].exit_rate->span,
                  "copy the clock into a double on an edge, and use that",
                  "an exponential rate that reads a running clock is not supported");
    if (!(rate >= 0))
        fail_in_run(race->pool, race->network->locations.items[place].exit_rate->span, "a rate must not be negative",
                    "the rate of %s is %g", describe_location(race->pool, race->network, place), rate);
    return rate;
}

// An exponential delay, however short, comes after what is urgent.
static inline double draw_from(struct race *race, struct spread spread) {
    if (spread.rate > 0)
        return spread.first + later(1, whole_ticks(generator_exponential(&race->generator) *
                                                   (race->concrete.ticks_in_unit / spread.rate)));
    if (spread.first >= spread.last || spread.last == INFINITY)
        return spread.first == spread.last ? spread.first : INFINITY;
    return spread.first + whole_ticks(generator_uniform(&race->generator) * (spread.last - spread.first));
}

// Draws among the ticks from `from` on. An urgent opening counts only if it starts then or later. A time that was drawn
// from the same spread, and has not come yet, is as good as a new one.
static inline void draw(struct race *race, uint32_t process, double from, bool may_keep) {
    struct contender *contender = &race->contenders[process];
    const bool has_rate = race->model->places[contender->place].has_rate;
    double first = INFINITY;
    double urgent = INFINITY;
    double partners = 0;
    FOR_EACH (opening, &contender->openings) {
        if (opening->is_urgent && opening->period.first >= from) {
            urgent = earlier(urgent, opening->period.first);
        } else if (!opening->is_urgent && opening->period.last >= from) {
            first = earlier(first, opening->period.first);
            partners = later(partners, opening->partner_limit);
        }
    }
    const struct spread spread = {
        later(first, from), contender->limit < INFINITY || has_rate ? contender->limit : partners,
        has_rate && contender->limit == INFINITY && first < INFINITY ? exit_rate(race, contender->place) : 0};
    const struct spread old = contender->spread;
    if (!may_keep || later(old.first, from) != spread.first || old.last != spread.last || old.rate != spread.rate)
        contender->drawn = draw_from(race, spread);
    contender->spread = spread;
    contender->lacks_rate = spread.first < urgent && spread.last == INFINITY && !has_rate;
    contender->due = earlier(urgent, contender->drawn);
    const double undrawn = spread.first + (contender->has_polled_limit ? TICKS_TO_CROSS : 0);
    agenda_set(&race->agenda, process, earlier(contender->due, contender->lacks_rate ? undrawn : contender->limit));
}

void delays_postpone(struct race *race, uint32_t process) {
    set_membership(race->pool, &race->refused, process, true);
    draw(race, process, race->concrete.now + 1, false);
}

void delays_expire(struct race *race, uint32_t process) {
    race->contenders[process].limit = race->concrete.now;
    draw(race, process, race->concrete.now, false);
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

static inline void renew(struct race *race, uint32_t number) {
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
        draw(race, number, race->concrete.now, !contender->has_moved && !race->refused.count);
    contender->stale = contender->has_moved = false;
}

static inline void notify_senders(struct race *race, uint32_t place) {
    FOR_EACH (offer, &race->model->places[place].offers)
        race_notify(race, *offer);
}

static inline void settle(struct race *race, uint32_t process) {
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
