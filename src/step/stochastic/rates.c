#include "step/stochastic/rates.h"

#include "step/stochastic/periods.h"

static struct span span_of(const struct race *race, const struct rating *rating) {
    return race->model->program.origins.items[rating->instruction]->span;
}

static void withdraw(struct race *race, uint32_t process) {
    FOR_EACH (clock, &race->contenders[process].rated) {
        struct rated_clock *rated = &race->rated[*clock];
        uint32_t kept = 0;
        FOR_EACH (rating, &rated->ratings)
            if (rating->process != process)
                rated->ratings.items[kept++] = *rating;
        rated->ratings.count = kept;
        PUSH(race->pool, &race->touched, *clock);
    }
    race->contenders[process].rated.count = 0;
}

static void enter(struct race *race, struct rating rating) {
    if (rating.rate == RATE_REAL) {
        race->concrete.reads_clock = false;
        rating.rate = evaluate_real(race, race->model->rates[rating.instruction]);
        rating.varies = race->concrete.reads_clock;
    }
    if (!isfinite(rating.rate))
        fail_in_run(race->pool, span_of(race, &rating), "test the operands first", "the rate of %s is %g",
                    race->network->clocks.items[rating.clock], rating.rate);
    PUSH(race->pool, &race->rated[rating.clock].ratings, rating);
    PUSH(race->pool, &race->contenders[rating.process].rated, rating.clock);
    PUSH(race->pool, &race->touched, rating.clock);
}

static const struct rating *find_dissent(const struct rated_clock *rated) {
    FOR_EACH (rating, &rated->ratings)
        if (rating->varies != LAST(&rated->ratings).varies ||
            (!rating->varies && rating->rate != LAST(&rated->ratings).rate))
            return rating;
    return NULL;
}

static bool apply(struct race *race, uint32_t clock) {
    struct rated_clock *rated = &race->rated[clock];
    struct clock_line *line = &race->concrete.clocks[clock];
    const bool varies = rated->ratings.count && LAST(&rated->ratings).varies;
    const double rate = varies ? 0 : rated->ratings.count ? LAST(&rated->ratings).rate : 1;
    const bool contested = rated->ratings.count > 1 && find_dissent(rated);
    race->contested += (uint32_t)contested - (uint32_t)rated->contested;
    rated->contested = contested;
    if (rate == line->rate && varies == line->integrated)
        return false;
    if (varies != line->integrated)
        set_membership(race->pool, &race->integrated, clock, varies);
    const double slack = clock_line_slack(line, race->concrete.now);
    *line = (struct clock_line){concrete_clock(&race->concrete, clock), race->concrete.now, rate, slack, varies};
    race_notify(race, race->model->clock_cells + clock);
    return true;
}

bool rates_renew(struct race *race) {
    bool changed = false;
    race->touched.count = 0;
    FOR_EACH (process, &race->stale)
        withdraw(race, *process);
    FOR_EACH (rating, &race->new_ratings)
        enter(race, *rating);
    FOR_EACH (clock, &race->touched)
        changed |= apply(race, *clock);
    return changed;
}

_Noreturn static void report_dissent(const struct race *race, const struct rating *other) {
    const struct network *network = race->network;
    fail_in_run(race->pool, span_of(race, other), "let one process set the rate of a clock",
                "%s and %s give %s different rates", network->processes.items[other->process].name,
                network->processes.items[LAST(&race->rated[other->clock].ratings).process].name,
                network->clocks.items[other->clock]);
}

void rates_check_equations(struct race *race) {
    FOR_EACH (clock, &race->integrated) {
        const struct rating *last = &LAST(&race->rated[*clock].ratings);
        for (const struct rating *other = race->rated[*clock].ratings.items; other < last; other++)
            if (other->varies && evaluate_real(race, race->model->rates[other->instruction]) !=
                                     evaluate_real(race, race->model->rates[last->instruction]))
                report_dissent(race, other);
    }
}

void rates_check(const struct race *race) {
    const struct network *network = race->network;
    for (uint32_t clock = 1; race->contested && clock < network->clocks.count; clock++) {
        const struct rated_clock *rated = &race->rated[clock];
        const struct rating *other = rated->contested ? find_dissent(rated) : NULL;
        if (other)
            report_dissent(race, other);
    }
}
