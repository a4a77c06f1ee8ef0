#include "step/stochastic/flow.h"

#include "step/stochastic/delays.h"
#include "step/stochastic/periods.h"
#include "step/stochastic/rates.h"

// Dormand and Prince's pair of orders 5 and 4. The last stage is at the solution.
enum { STAGES = 7 };
static const double stage_times[STAGES] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
static const double stage_weights[STAGES][STAGES - 1] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
};
static const double error_weights[STAGES] = {71.0 / 57600,      0,          -71.0 / 16695, 71.0 / 1920,
                                             -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

// Of one stride, in units of the clocks.
static const double relative_tolerance = 1e-8, absolute_tolerance = 1e-10;

// A rate that jumps or is random would make the strides ever shorter. This is their least share of the longest.
static const double shortest_share = 1e-4;

struct stride {
    struct race *race;
    double start;
    uint32_t count;  // of integrated clocks
    double *initial; // their values at the start
    double *slopes;  // by stage and then by clock
};

static struct clock_line *line_of(const struct stride *stride, uint32_t i) {
    return &stride->race->concrete.clocks[stride->race->integrated.items[i]];
}

static void find_slopes(const struct stride *stride, uint32_t stage) {
    struct race *race = stride->race;
    for (uint32_t i = 0; i < stride->count; i++) {
        const struct rating *rating = &LAST(&race->rated[race->integrated.items[i]].ratings);
        stride->slopes[stage * stride->count + i] = evaluate_real(race, race->model->rates[rating->instruction]);
    }
}

static double weighted_slope(const struct stride *stride, const double *weights, uint32_t stages, uint32_t i) {
    double sum = 0;
    for (uint32_t stage = 0; stage < stages; stage++)
        sum += weights[stage] * stride->slopes[stage * stride->count + i];
    return sum;
}

// Puts the clocks where they are so long after the start. Returns the error, as a share of the tolerance.
static double integrate(const struct stride *stride, double length) {
    struct concrete *concrete = &stride->race->concrete;
    double error = 0;
    for (uint32_t stage = 1; stride->count && stage < STAGES; stage++) {
        concrete->now = stride->start + stage_times[stage] * length;
        for (uint32_t i = 0; i < stride->count; i++)
            line_of(stride, i)->value =
                stride->initial[i] + length * weighted_slope(stride, stage_weights[stage], stage, i);
        find_slopes(stride, stage);
    }
    concrete->now = stride->start + length;
    for (uint32_t i = 0; i < stride->count; i++) {
        struct clock_line *line = line_of(stride, i);
        const double allowed = absolute_tolerance * concrete->ticks_in_unit + relative_tolerance * fabs(line->value);
        const double share = fabs(length * weighted_slope(stride, error_weights, STAGES, i)) / allowed;
        error = share <= error ? error : isnan(share) ? INFINITY : share;
        line->slack = fabs(stride->slopes[(STAGES - 1) * stride->count + i]);
    }
    return error;
}

static void check_finite(const struct stride *stride) {
    const struct race *race = stride->race;
    for (uint32_t i = 0; i < stride->count; i++) {
        const uint32_t clock = race->integrated.items[i];
        if (!isfinite(line_of(stride, i)->value))
            fail_in_run(race->pool,
                        race->model->program.origins.items[LAST(&race->rated[clock].ratings).instruction]->span,
                        "look for a division by zero, or growth without bound",
                        "the equation of %s has no finite solution here", race->network->clocks.items[clock]);
    }
}

// Returns the length that it took.
static double take_accurate_stride(const struct stride *stride, double longest) {
    struct race *race = stride->race;
    const double shortest = fmax(1, floor(race->longest_stride * shortest_share));
    for (;;) {
        const double length = fmin(longest, fmax(shortest, floor(race->stride)));
        const double error = integrate(stride, length);
        const double factor = fmin(5, fmax(0.2, 0.9 * pow(error, -0.2)));
        race->stride = length == longest && factor > 1 ? fmax(race->stride, length) : length * factor;
        if (error <= 1 || length <= shortest)
            return length;
    }
}

static bool has_changed(struct race *race, uint32_t contender) {
    return delays_signature(race, contender) != race->contenders[contender].signature;
}

static bool any_has_changed(struct race *race) {
    FOR_EACH (contender, &race->polled)
        if (has_changed(race, *contender))
            return true;
    return false;
}

// Leaves the clocks at the first tick with a change.
static double find_change(const struct stride *stride, double changed) {
    for (double same = 0, middle = 0; (middle = floor((same + changed) / 2)) > same;) {
        integrate(stride, middle);
        *(any_has_changed(stride->race) ? &changed : &same) = middle;
    }
    integrate(stride, changed);
    return changed;
}

// A process whose invariant has just become false, and that could have moved a tick ago; or NONE.
static uint32_t find_overdue(struct race *race) {
    const double before = race->concrete.now - 1;
    FOR_EACH (process, &race->polled) {
        if (*process >= race->network->processes.count || find_limit(race, *process) >= 0)
            continue;
        FOR_EACH (opening, &race->contenders[*process].openings)
            if (opening->period.first <= before && before <= opening->period.last)
                return *process;
    }
    return NONE;
}

static void heed_change(const struct stride *stride, double length) {
    struct race *race = stride->race;
    const uint32_t overdue = find_overdue(race);
    if (overdue != NONE) {
        integrate(stride, length - 1);
        delays_expire(race, overdue);
        return;
    }
    FOR_EACH (contender, &race->polled)
        if (has_changed(race, *contender))
            race_mark(race, *contender);
    delays_check_invariants(race);
    delays_renew(race);
}

static void take_stride(struct race *race, double tick) {
    const uint32_t count = race->integrated.count;
    RESERVE(race->pool, &race->numbers, (size_t)(STAGES + 1) * count + 1);
    const struct stride stride = {race, race->concrete.now, count, race->numbers.items, race->numbers.items + count};
    const double longest = fmin(tick - stride.start, race->longest_stride);
    for (uint32_t i = 0; i < count; i++)
        stride.initial[i] = line_of(&stride, i)->value;
    find_slopes(&stride, 0);
    const double length = count ? take_accurate_stride(&stride, longest) : longest;
    race->concrete.now = stride.start + length;
    check_finite(&stride);
    rates_check_equations(race);
    if (any_has_changed(race))
        heed_change(&stride, find_change(&stride, length));
}

void flow_towards(struct race *race, double tick) {
    if (race->contested)
        rates_check(race);
    if (flow_has_strides(race))
        take_stride(race, tick);
    else
        race->concrete.now = tick;
}
